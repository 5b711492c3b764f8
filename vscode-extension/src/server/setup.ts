/** Getting a server to run, as the user sees it: the offer to install, and each failure. */

import * as vscode from "vscode";
import { type Remedy, SHOW_LOG, tell } from "../notifications";
import { type Found, locate, searchFolders, type Surroundings } from "./locate";
import { PrivateCopy } from "./privateCopy";

const SET_PATH: Remedy = ["Set Path", "workbench.action.openSettings", "span.path"];

export class Setup {
  private readonly privateCopy: PrivateCopy;
  private readonly log: (line: string) => void;

  constructor(context: vscode.ExtensionContext, channel: vscode.LogOutputChannel) {
    const storage = context.globalStorageUri.fsPath;
    this.privateCopy = new PrivateCopy(context.asAbsolutePath("dist/server"), storage);
    this.log = (line) => {
      channel.info(line);
    };
  }

  /** The server, or why there is none. The user has been told, unless it is only outdated. */
  async find(): Promise<Found | "missing" | "outdated" | "failed"> {
    const search = await locate(this.surroundings(), this.log);
    if (search.outcome === "found") return search;
    if (search.outcome === "bad-setting") {
      tell("error", `${search.problem} Correct the span.path setting, or clear it.`, SET_PATH);
      return "failed";
    }
    if (this.privateCopy.isOutdated()) return "outdated";
    const offer = [
      "span needs its server. Install a private copy? Its libraries come from PyPI.",
      ...search.passedOver.slice(0, 1),
      ...(vscode.workspace.isTrusted ? [] : ["To use the workspace's own, trust the workspace."]),
    ];
    tell("information", offer.join(" "), ["Install", "span.install"], SET_PATH);
    return "missing";
  }

  /** Whether it worked. If not, the user has been told what to do. */
  async install(): Promise<boolean> {
    const abort = new AbortController();
    const title = "Installing span's server…";
    try {
      await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Notification, title, cancellable: true },
        (_progress, token) => {
          token.onCancellationRequested(() => {
            abort.abort();
          });
          const folders = searchFolders(this.surroundings());
          return this.privateCopy.install(folders, this.log, abort.signal);
        },
      );
      return true;
    } catch (error) {
      if (!abort.signal.aborted) {
        const message = `span's server was not installed. ${(error as Error).message}`;
        tell("error", message, ["Try Again", "span.install"], SHOW_LOG);
      }
      return false;
    }
  }

  private surroundings(): Surroundings {
    return {
      // VS Code withholds the workspace's value while the workspace is untrusted.
      setting: vscode.workspace.getConfiguration("span").get("path", "").trim(),
      folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
      trusted: vscode.workspace.isTrusted,
      searchPath: process.env.PATH ?? "",
      privateCopy: this.privateCopy.command(),
    };
  }
}
