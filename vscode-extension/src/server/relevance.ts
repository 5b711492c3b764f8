/** Whether there is anything here for span to do. */

import * as vscode from "vscode";

/** The files whose appearance can change the answer. */
export const SOURCES = "**/{*.tex,*.lean,span.yaml}";

/** Whether some workspace folder has a ledger, or both a paper and Lean of its own. */
export async function hasProject(): Promise<boolean> {
  for (const folder of vscode.workspace.workspaceFolders ?? []) {
    const has = async (name: string) => {
      const pattern = new vscode.RelativePattern(folder, `**/${name}`);
      const others = "**/{.lake,lake-packages,.git,.venv,node_modules}/**";
      return (await vscode.workspace.findFiles(pattern, others, 1)).length > 0;
    };
    if (((await has("*.lean")) && (await has("*.tex"))) || (await has("span.yaml"))) return true;
  }
  return false;
}
