/** The server's latest overview, which the view, the status bar and the pickers share. */

import * as vscode from "vscode";
import { keepingUp } from "./keepingUp";
import type { Project } from "./protocol";
import type { Session } from "./server/session";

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
