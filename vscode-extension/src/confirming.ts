/** Asking the user to agree to something that they have to read first. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

const MOST_LINES = 25;
const DIALOG_COLUMNS = 60;

/** The system's dialogs do not scroll, so a long text is shown in an editor. */
export async function agrees(question: string, detail: string, answer: string): Promise<boolean> {
  const heights = detail.split("\n").map((line) => Math.ceil((line.length || 1) / DIALOG_COLUMNS));
  if (heights.reduce((sum, height) => sum + height) <= MOST_LINES) {
    const options = { modal: true, detail };
    return (await vscode.window.showInformationMessage(question, options, answer)) === answer;
  }
  const scheme = `span-${randomUUID()}`;
  const provider = vscode.workspace.registerTextDocumentContentProvider(scheme, {
    provideTextDocumentContent: () => `${question}\n\n${detail}\n`,
  });
  try {
    await vscode.window.showTextDocument(
      vscode.Uri.from({ scheme, path: `/${answer}.span-review` }),
    );
    // A notification would make a link of [this](command:…) in a file's name.
    const text = question.replaceAll("](", "] (");
    return (await vscode.window.showInformationMessage(text, answer, "Cancel")) === answer;
  } finally {
    const tabs = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input }) => input instanceof vscode.TabInputText && input.uri.scheme === scheme);
    await vscode.window.tabGroups.close(tabs);
    provider.dispose();
  }
}
