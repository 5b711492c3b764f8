/** Review of a change: what was accepted against what is there now, in the diff editor. */

import * as vscode from "vscode";
import { causesOf } from "./overview";
import type { Change, Shown } from "./protocol";
import type { Session } from "./server/session";

const SCHEME = "span-review";
type Version = "accepted" | "current";

function uriOf({ root, cause }: Change, version: Version): vscode.Uri {
  const query = new URLSearchParams({ root, cause, version }).toString();
  return vscode.Uri.from({ scheme: SCHEME, path: `/${version}.${SCHEME}`, query });
}

function parse(uri: vscode.Uri): [Change, Version] {
  const query = new URLSearchParams(uri.query);
  const change = { root: query.get("root") ?? "", cause: query.get("cause") ?? "" };
  return [change, query.get("version") === "accepted" ? "accepted" : "current"];
}

const idOf = (change: Change) => uriOf(change, "current").toString();

export class Reviews implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  /** What each review last showed. Accept takes that and no later text. */
  private readonly shown = new Map<string, Shown | undefined>();

  constructor(private readonly session: Session) {}

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      this.session.onDidChange(() => {
        for (const { uri } of vscode.workspace.textDocuments) {
          if (uri.scheme === SCHEME) this.changed.fire(uri);
        }
      }),
    );
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    if (this.session.state !== "running") return "span's server is not running.";
    const [change, version] = parse(uri);
    const review = await this.session.request("span/review", change);
    if (version === "current") this.shown.set(idOf(change), review?.shown);
    return review?.[version] ?? "This change is no longer pending.";
  }

  async show(change: Change): Promise<void> {
    const review = await this.session.request("span/review", change);
    const title = `${review?.title ?? change.cause}: accepted ↔ now`;
    const sides = [uriOf(change, "accepted"), uriOf(change, "current")];
    await vscode.commands.executeCommand("vscode.diff", ...sides, title);
  }

  /** Takes the answer to the review in a diff editor, and closes it. */
  async answer(uri: vscode.Uri, { accept = false, next = false }): Promise<void> {
    const [change] = parse(uri);
    const shown = this.shown.get(idOf(change));
    if (accept && !shown) throw new Error("The review shows no change, so nothing was accepted.");
    const following = next ? await this.after(change) : undefined;
    if (accept && shown) {
      await this.session.execute("span.server.acceptChanges", { root: change.root, shown });
    }
    if (following) await this.show(following);
    else if (next) void vscode.window.showInformationMessage("There is no other change to review.");
    if (!accept && !following) return;
    const tabs = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(
        ({ input }) =>
          input instanceof vscode.TabInputTextDiff && input.modified.toString() === idOf(change),
      );
    await vscode.window.tabGroups.close(tabs);
  }

  /** After the last change comes the first, which may have been skipped. */
  private async after({ root, cause }: Change): Promise<Change | undefined> {
    const projects = await this.session.request("span/overview", {});
    const rows = projects.filter((project) => project.root === root).flatMap(causesOf);
    const place = rows.findIndex(({ shown }) => shown && cause in shown);
    const [key] = [...rows.slice(place + 1), ...rows.slice(0, Math.max(place, 0))][0]?.causes ?? [];
    return key === undefined ? undefined : { root, cause: key };
  }
}
