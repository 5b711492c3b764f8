/** The server's latest overview, which the view, the status bar and the pickers share. */

import * as vscode from "vscode";
import { keepingUp } from "./keepingUp";
import type { Action, Project, Row } from "./protocol";
import type { Session } from "./server/session";

/** A row of a project: what the commands act on. */
export interface Choice {
  root: string;
  row: Row;
}

/** The rows that an action applies to. */
export function choicesFor(action: Action, { root, sections }: Project): Choice[] {
  return sections
    .flatMap((section) => section.rows)
    .filter((row) => row.actions.includes(action))
    .map((row) => ({ root, row }));
}

/** The rows of the changes that wait for review. */
export function causesOf({ sections }: Project): Row[] {
  return sections.flatMap((section) => section.rows).filter((row) => row.shown);
}

export class Overview {
  /** Undefined until the server has read the projects. */
  projects: Project[] | undefined;
  /** Whether `projects` came with their tasks. */
  hasTasks = false;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private tasks = false;
  private readonly update: () => void;

  constructor(session: Session, log: vscode.LogOutputChannel) {
    const refresh = async () => {
      const [running, tasks] = [session.state === "running", this.tasks];
      const projects = running ? await session.request("span/overview", { tasks }) : undefined;
      const isSame = JSON.stringify(projects) === JSON.stringify(this.projects);
      if (isSame && tasks === this.hasTasks) return;
      [this.projects, this.hasTasks] = [projects, tasks];
      this.changed.fire();
    };
    this.update = keepingUp(refresh, (error) => {
      log.error(String(error));
    });
    session.onDidChange(this.update);
  }

  /** Tasks cost the server time after each edit, so they are asked for only while shown. */
  wantTasks(wanted: boolean): void {
    this.tasks = wanted;
    this.update();
  }
}
