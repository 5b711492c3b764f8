/** The language client, as span sets it up. */

import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  type ErrorHandler,
  LanguageClient,
} from "vscode-languageclient/node";
import { hoverStyle } from "../hoverStyle";
import { SAVE } from "../protocol";

/** By name, since a `.lean` file has no language unless the Lean extension is installed. */
const DOCUMENTS = ["**/*.{tex,ltx,sty,cls,lean,lea}", "**/span.{yaml,lock}"].map((pattern) => ({
  scheme: "file",
  pattern,
}));

/** The extension's commands that the server may put in a hover, a lens or a quick fix. */
const COMMANDS = ["span.link", "span.review", "span.showReport"];

function settings() {
  const own = vscode.workspace.getConfiguration("span");
  const typeset = own.get<boolean>("typesetHovers", true) ? hoverStyle() : null;
  return { codeLens: own.get("codeLens", true), typeset };
}

async function save({ uris }: { uris: string[] }): Promise<null> {
  const paths = uris.map((uri) => vscode.Uri.parse(uri).fsPath);
  for (const document of vscode.workspace.textDocuments) {
    if (document.isDirty && paths.includes(document.uri.fsPath)) await document.save();
  }
  return null;
}

/** Only logs its errors. The session gives one notification, which says what to do. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** The client restarts a server that crashes, and calls `giveUp` when that happens too often. */
export function createClient(
  command: string,
  log: vscode.LogOutputChannel,
  giveUp: () => void,
): LanguageClient {
  const errorHandler: ErrorHandler = {
    error: (...args) => standard.error(...args),
    closed: async () => {
      // A server that does not even start will do no better the next time.
      const action = client.isRunning()
        ? (await standard.closed()).action
        : CloseAction.DoNotRestart;
      if (action === CloseAction.DoNotRestart) giveUp();
      return { action, handled: true };
    },
  };
  const client: LanguageClient = new QuietClient(
    "span",
    "span",
    // Not in the workspace, where Windows would look for the programs that the server runs.
    { command, args: ["lsp"], options: { cwd: homedir() } },
    {
      documentSelector: DOCUMENTS,
      outputChannel: log,
      initializationOptions: () => ({
        clientCommands: true,
        commands: COMMANDS,
        save: true,
        ...settings(),
      }),
      markdown: { supportHtml: true, isTrusted: { enabledCommands: ["span.showReport"] } },
      initializationFailedHandler: () => false,
      errorHandler,
    },
  );
  const standard: ErrorHandler = client.createDefaultErrorHandler();
  client.onRequest(SAVE, save);
  return client;
}

export function sendSettings(client: LanguageClient): Promise<void> {
  const type = DidChangeConfigurationNotification.type;
  return client.sendNotification(type, { settings: { span: settings() } });
}
