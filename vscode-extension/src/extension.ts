/** Puts the parts together. What span knows about LaTeX and Lean is all in the server. */

import * as vscode from "vscode";
import { AlignmentView } from "./alignmentView";
import { registerCommands } from "./commands";
import { offerImports } from "./importing";
import { keepingUp } from "./keepingUp";
import { Overview } from "./overview";
import { ReportPanels } from "./reportPanel";
import { Reviews } from "./review";
import { SOURCES } from "./server/relevance";
import { Session } from "./server/session";
import { Setup } from "./server/setup";
import { showStatus } from "./statusBar";

/** The settings that the server is told of, directly or as the look of a hover. */
const SENT = ["span", "editor.fontSize", "workbench.colorTheme", "workbench.colorCustomizations"];

let session: Session | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("span", { log: true });
  session = new Session(new Setup(context, log), log);
  const overview = new Overview(session, log);
  const view = new AlignmentView(overview);
  const reviews = new Reviews(session);
  const reports = new ReportPanels(session, log);
  context.subscriptions.push(
    log,
    view,
    reviews.register(),
    showStatus(session, overview),
    registerCommands({ session, view, reviews, reports, log }),
    offerImports(session, overview, context.workspaceState, log),
    followWorkspace(session),
  );
  void session.followWorkspace();
}

export async function deactivate(): Promise<void> {
  await session?.stop();
}

function followWorkspace(session: Session): vscode.Disposable {
  const sources = vscode.workspace.createFileSystemWatcher(SOURCES, false, true, true);
  const look = keepingUp(() => session.followWorkspace(), console.error);
  return vscode.Disposable.from(
    sources,
    sources.onDidCreate(() => {
      if (session.state === "idle") look();
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(look),
    vscode.workspace.onDidGrantWorkspaceTrust(() => session.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("span.path")) await session.restart();
      else if (SENT.some((name) => change.affectsConfiguration(name))) await session.sendSettings();
    }),
    vscode.window.onDidChangeActiveColorTheme(() => session.sendSettings()),
  );
}
