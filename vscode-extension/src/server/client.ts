/** The language client, as span sets it up. */

import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  type ErrorHandler,
  LanguageClient,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";

/** By name, since a `.lean` file has no language unless the Lean extension is installed. */
export const DOCUMENTS = ["**/*.{tex,ltx,sty,cls,lean,lea}", "**/span.{yaml,lock}"].map(
  (pattern) => ({ scheme: "file", pattern }),
);

const settings = () => ({
  codeLens: vscode.workspace.getConfiguration("span").get("codeLens", true),
});

/** The client restarts a server that crashes, and calls `giveUp` when that happens too often. */
export function createClient(
  command: string,
  log: vscode.LogOutputChannel,
  giveUp: () => void,
): LanguageClient {
  const errorHandler: ErrorHandler = {
    error: (...args) => standard.error(...args),
    closed: async () => {
      const { action } = await standard.closed();
      if (action === CloseAction.DoNotRestart) giveUp();
      return { action, handled: true };
    },
  };
  const client = new LanguageClient(
    "span",
    "span",
    // Not in the workspace, where Windows would look for the programs that the server runs.
    { command, args: ["lsp"], options: { cwd: homedir() } },
    {
      documentSelector: DOCUMENTS,
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: () => ({ clientCommands: true, ...settings() }),
      errorHandler,
    },
  );
  const standard: ErrorHandler = client.createDefaultErrorHandler();
  return client;
}

export function sendSettings(client: LanguageClient): Promise<void> {
  const type = DidChangeConfigurationNotification.type;
  return client.sendNotification(type, { settings: { span: settings() } });
}
