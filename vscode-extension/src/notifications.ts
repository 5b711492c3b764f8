/** Notifications whose buttons run commands. */

import * as vscode from "vscode";

/** A button, and the command that it runs. */
export type Remedy = [title: string, command: string, ...args: unknown[]];

export const SHOW_LOG: Remedy = ["Show Log", "span.showLog"];

/** Returns at once: a notification may stay unanswered for ever. */
export function tell(level: "information" | "error", message: string, ...remedies: Remedy[]): void {
  // A message may quote a label or a path, and VS Code would make a link of [this](command:…).
  const text = message.replaceAll("](", "] (");
  const titles = remedies.map(([title]) => title);
  const answer =
    level === "error"
      ? vscode.window.showErrorMessage(text, ...titles)
      : vscode.window.showInformationMessage(text, ...titles);
  void answer.then((chosen) => {
    const [, command, ...args] = remedies.find(([title]) => title === chosen) ?? [];
    if (command) void vscode.commands.executeCommand(command, ...args);
  });
}
