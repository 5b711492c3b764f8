/** The coverage in the status bar, or what keeps the server from giving it. */

import * as vscode from "vscode";
import type { Overview } from "./overview";
import type { Project } from "./protocol";
import type { Session, State } from "./server/session";

type Display = [text: string, tooltip: string, command: string];

const WITHOUT_RESULTS: Record<Exclude<State, "idle">, Display> = {
  starting: ["$(loading~spin) span", "Starting the server", "span.showLog"],
  installing: ["$(loading~spin) span", "Installing the server", "span.showLog"],
  running: ["$(loading~spin) span", "Reading the paper and the Lean", "span.showLog"],
  missing: ["$(cloud-download) span: install", "Install span's server", "span.install"],
  failed: ["$(error) span: stopped", "Start span's server again", "span.restart"],
};

function coverage(projects: Project[]): Display {
  const total = (count: "objects" | "unlabelled" | "linked" | "problems") =>
    projects.reduce((sum, project) => sum + project[count], 0);
  const problems = total("problems") ? ` $(warning) ${total("problems")}` : "";
  const lines = projects.map(
    ({ name, linked, objects, unlabelled, problems }) =>
      `${name}: ${linked} of ${objects + unlabelled} paper objects linked to Lean, ` +
      (unlabelled ? `${unlabelled} with no label, ` : "") +
      (problems === 1 ? "1 problem" : `${problems || "no"} problems`),
  );
  const text = `span: ${total("linked")}/${total("objects") + total("unlabelled")} linked${problems}`;
  return [text, lines.join("\n"), "span.alignment.focus"];
}

export function showStatus(session: Session, overview: Overview): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("coverage", vscode.StatusBarAlignment.Left);
  item.name = "span";
  const update = () => {
    if (session.state === "idle") {
      item.hide();
      return;
    }
    const projects = session.state === "running" ? overview.projects : undefined;
    [item.text, item.tooltip, item.command] = projects
      ? coverage(projects)
      : WITHOUT_RESULTS[session.state];
    item.show();
  };
  return vscode.Disposable.from(item, session.onDidChange(update), overview.onDidChange(update));
}
