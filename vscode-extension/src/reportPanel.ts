/** The report page in a panel, one for each project. It follows edits, and opens sources. */

import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import { keepingUp } from "./keepingUp";
import { openBeside } from "./navigation";
import type { Project } from "./protocol";
import type { Session } from "./server/session";

/** Milliseconds without an edit. A large report would hold up the checks while the user types. */
const PAUSE = 1000;

interface OpenMessage {
  type: string;
  path: string;
  line: number;
  column: number;
}

export class ReportPanels {
  private readonly panels = new Map<string, vscode.WebviewPanel>();
  /** The entry to show in each panel, once its page has loaded. */
  private readonly entries = new Map<string, string>();

  constructor(
    private readonly session: Session,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  show({ root, name }: Project, entry?: string): void {
    const shown = this.panels.get(root);
    // A hidden panel loads its page again when it is revealed.
    if (entry && shown?.visible) void shown.webview.postMessage({ type: "reveal", entry });
    else if (entry) this.entries.set(root, entry);
    if (shown) {
      shown.reveal();
      return;
    }
    const panel = vscode.window.createWebviewPanel(
      "span.report",
      `Report: ${name}`,
      entry ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
      { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [] },
    );
    this.panels.set(root, panel);
    panel.webview.html = notice("Making the report…");
    // The page's security policy allows only the script and the style that bear the nonce.
    // One nonce for the panel's life, so that a page that has not changed is not loaded again.
    const nonce = randomBytes(16).toString("hex");
    const isShown = () => this.panels.get(root) === panel && panel.visible;
    const render = async () => {
      if (!isShown() || this.session.state !== "running") return;
      const page = await this.session.request("span/report", { root, nonce });
      if (isShown()) panel.webview.html = page;
    };
    const update = keepingUp(render, (error) => {
      this.log.error(String(error));
      if (isShown())
        panel.webview.html = notice("span could not make the report. Its log says why.");
    });
    let pause: NodeJS.Timeout | undefined;
    const following = this.session.onDidChange(() => {
      clearTimeout(pause);
      pause = setTimeout(update, PAUSE);
    });
    panel.onDidChangeViewState(update);
    panel.webview.onDidReceiveMessage(async (message: OpenMessage) => {
      const wanted = message.type === "ready" && this.entries.get(root);
      if (!wanted) return openSource(root, message);
      this.entries.delete(root);
      await panel.webview.postMessage({ type: "reveal", entry: wanted });
    });
    panel.onDidDispose(() => {
      this.panels.delete(root);
      this.entries.delete(root);
      following.dispose();
    });
    update();
  }
}

function notice(text: string): string {
  return `<meta http-equiv="Content-Security-Policy" content="default-src 'none'"><p>${text}</p>`;
}

async function openSource(root: string, { type, path, line, column }: OpenMessage): Promise<void> {
  if (type !== "open") return;
  const start = { line: line - 1, character: column - 1 };
  const uri = vscode.Uri.joinPath(vscode.Uri.parse(root), path);
  await openBeside(uri.toString(), { start, end: start });
}
