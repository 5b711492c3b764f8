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

export class Overview {
  /** Undefined until the server has read the projects. */
  projects: Project[] | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(session: Session, log: vscode.LogOutputChannel) {
    const refresh = async () => {
      const running = session.state === "running";
      const projects = running ? await session.request("span/overview", {}) : undefined;
      if (JSON.stringify(projects) === JSON.stringify(this.projects)) return;
      this.projects = projects;
      this.changed.fire();
    };
    session.onDidChange(
      keepingUp(refresh, (error) => {
        log.error(String(error));
      }),
    );
  }
}
