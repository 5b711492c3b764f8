/** Opening the ends of a span. */

import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient";

/** Puts the cursor at the start of a range. */
export async function open(
  { uri, range }: Location,
  options: vscode.TextDocumentShowOptions = {},
): Promise<void> {
  const start = new vscode.Position(range.start.line, range.start.character);
  const selection = new vscode.Range(start, start);
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { ...options, selection });
}

/** Opens in the other editor group, so that going back and forth never needs a third. */
export function openBeside(uri: string, range: Range): Promise<void> {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const others = all.filter((group) => group !== activeTabGroup).map((group) => group.viewColumn);
  return open({ uri, range }, { viewColumn: others[0] ?? vscode.ViewColumn.Beside });
}

export async function openBoth(paper: Location, lean: Location): Promise<void> {
  await open(paper, { viewColumn: vscode.ViewColumn.One });
  await open(lean, { viewColumn: vscode.ViewColumn.Two });
}
