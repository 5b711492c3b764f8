/** "Verify with Lean": the only command that runs the project's code. */

import * as vscode from "vscode";
import { counted } from "./changing";
import { type Remedy, tell } from "./notifications";
import { pickProject } from "./pickers";
import type { Verified } from "./protocol";
import type { Session } from "./server/session";

export async function verify(session: Session): Promise<void> {
  // The command is hidden without trust, but a key binding or another extension can still call it.
  if (!vscode.workspace.isTrusted) {
    throw new Error(
      "Verifying builds the project, which runs its code. Trust the workspace first.",
    );
  }
  const { root, name } = (await pickProject(session)) ?? {};
  if (!root || !name) return;
  const folder = vscode.Uri.parse(root).path;
  for (const document of vscode.workspace.textDocuments) {
    const { path } = document.uri;
    if (document.isDirty && path.startsWith(`${folder}/`) && path.endsWith(".lean")) {
      await document.save(); // Lean reads the disk
    }
  }
  const location = vscode.ProgressLocation.Notification;
  const options = { location, title: `Verifying ${name} with Lean`, cancellable: true };
  const result = await vscode.window.withProgress(options, async (progress, token) => {
    try {
      return await session.verify(root, token, (message) => {
        progress.report({ message: message.replaceAll("](", "] (") });
      });
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    }
  });
  if (result) tell("information", summary(result), ...remedies(root, result));
}

function summary({ lean, spans, verified, problems }: Verified): string {
  const read = lean
    ? `Lean ${lean} has read ${verified} of ${counted(spans, "linked span")}.`
    : "The project's Lake settings changed meanwhile, so Lean's answers are not used.";
  return `${read} span finds ${problems ? counted(problems, "problem") : "no problem"}.`;
}

function remedies(root: string, { problems, canPin }: Verified): Remedy[] {
  const show: Remedy = ["Show Problems", "workbench.actions.view.problems"];
  const pin: Remedy = ["Record Lean's Answers", "span.pin", { root }];
  return [...(problems ? [show] : []), ...(canPin ? [pin] : [])];
}
