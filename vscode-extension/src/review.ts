/** Review of a change: the accepted span against the current one, in the diff editor. */

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import { choicesFor, type Overview } from "./overview";
import type { Subject } from "./protocol";
import { DOCUMENTS } from "./server/client";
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

export class Reviews implements vscode.TextDocumentContentProvider, vscode.CodeActionProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly session: Session,
    private readonly overview: Overview,
  ) {}

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.languages.registerCodeActionsProvider(DOCUMENTS, this, {
        providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
      }),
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

  /** Offers the review on each line where drift is underlined, ahead of accepting it unseen. */
  provideCodeActions(
    document: vscode.TextDocument,
    selection: vscode.Range,
    context: vscode.CodeActionContext,
  ): vscode.CodeAction[] {
    const isHere = ({ uri, range }: Location) =>
      range.start.line <= selection.end.line &&
      range.end.line >= selection.start.line &&
      vscode.Uri.parse(uri).fsPath === document.uri.fsPath;
    return (this.overview.projects ?? [])
      .flatMap((project) => choicesFor("review", project))
      .filter(({ row }) => row.changes.some(isHere))
      .map((choice) => {
        const title = `Review the change to ${choice.row.title}`;
        const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
        action.command = { title, command: "span.review", arguments: [choice] };
        action.diagnostics = context.diagnostics.filter(({ source }) => source === "span");
        action.isPreferred = true;
        return action;
      });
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
