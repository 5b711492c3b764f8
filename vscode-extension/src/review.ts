/** Review of a change: the accepted span against the current one, in the diff editor. */

import * as vscode from "vscode";
import type { Subject } from "./protocol";
import type { Session } from "./server/session";

const SCHEME = "span-review";
type Version = "accepted" | "current";

function uriOf({ root, label }: Subject, version: Version): vscode.Uri {
  const query = new URLSearchParams({ root, label, version }).toString();
  return vscode.Uri.from({ scheme: SCHEME, path: `/${version}.${SCHEME}`, query });
}

function parse(uri: vscode.Uri): [Subject, Version] {
  const query = new URLSearchParams(uri.query);
  const subject = { root: query.get("root") ?? "", label: query.get("label") ?? "" };
  return [subject, query.get("version") === "accepted" ? "accepted" : "current"];
}

export class Reviews implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly session: Session) {}

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      // What is shown follows edits, so that Accept records what the user has seen.
      this.session.onDidChange(() => {
        for (const { uri } of vscode.workspace.textDocuments) {
          if (uri.scheme === SCHEME) this.changed.fire(uri);
        }
      }),
    );
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    if (this.session.state !== "running") return "span's server is not running.";
    const [subject, version] = parse(uri);
    const review = await this.session.request("span/review", subject);
    return review?.[version] ?? `${subject.label} has no accepted statement.`;
  }

  async show(subject: Subject): Promise<void> {
    const review = await this.session.request("span/review", subject);
    const title = `${review?.title ?? subject.label}: accepted ↔ now`;
    const sides = [uriOf(subject, "accepted"), uriOf(subject, "current")];
    await vscode.commands.executeCommand("vscode.diff", ...sides, title);
  }

  /** Accepts the span that a diff editor shows, and closes the editor. */
  async accept(uri: vscode.Uri): Promise<void> {
    const [subject] = parse(uri);
    await this.session.execute("span.server.accept", {
      root: subject.root,
      labels: [subject.label],
    });
    const shown = uriOf(subject, "current").toString();
    const tabs = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(
        ({ input }) =>
          input instanceof vscode.TabInputTextDiff && input.modified.toString() === shown,
      );
    await vscode.window.tabGroups.close(tabs);
  }
}
