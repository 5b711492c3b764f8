/** Asking which project, which paper object and which declaration. */

import * as vscode from "vscode";
import { iconOf } from "./alignmentView";
import { keepingUp } from "./keepingUp";
import { type Choice, choicesFor } from "./overview";
import type { Action, Project, Subject } from "./protocol";
import type { Session } from "./server/session";

const PROMPTS: Record<Action, [question: string, none: string]> = {
  link: ["Link which paper object?", "The paper has no statement to link."],
  openBoth: ["Open which paper object?", "Nothing is linked yet."],
  review: ["Review which change?", "No accepted statement has changed."],
  accept: ["Accept what?", "There is nothing to accept."],
  unlink: ["Unlink which paper object?", "Nothing is linked yet."],
};

export async function pickProject(session: Session): Promise<Project | undefined> {
  const projects = await session.request("span/overview", {});
  if (!projects.length) throw new Error("span found no paper with a statement here.");
  if (projects.length === 1) return projects[0];
  const items = projects.map((project) => ({ label: project.name, project }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "Which project?" }))?.project;
}

/** Offers the rows that an action applies to, those that need attention first. */
export async function pickRow(session: Session, action: Action): Promise<Choice | undefined> {
  const projects = await session.request("span/overview", {});
  const items = projects.flatMap((project) =>
    // A change has a row of its own, so the spans that it touches are not offered too.
    choicesFor(action, project)
      .filter(({ row }) => action !== "review" || row.shown)
      .map(({ root, row }) => ({
        root,
        row,
        label: row.title,
        description: [projects.length > 1 && project.name, row.label, row.summary]
          .filter(Boolean)
          .join(" · "),
        iconPath: iconOf(row),
      })),
  );
  items.sort((a, b) => Number(b.row.attention) - Number(a.row.attention));
  const [placeHolder, none] = PROMPTS[action];
  if (items.length)
    return vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true });
  void vscode.window.showInformationMessage(none);
  return undefined;
}

type Option = vscode.QuickPickItem & { names?: string[] };

const NOT_FORMALIZED: Option = { label: "$(circle-slash) Record as not formalized", names: [] };

/** The names to link: none for "not formalized". The server searches and ranks. */
export function pickDeclaration(
  session: Session,
  subject: Subject,
  { row }: Choice,
): Promise<string[] | undefined> {
  const picker = vscode.window.createQuickPick<Option>();
  picker.title = `Link ${row.title}`;
  picker.placeholder = "Search the Lean declarations by name";
  const search = async () => {
    picker.busy = true;
    const query = picker.value;
    const candidates = await session.request("span/candidates", { ...subject, query });
    const options = candidates.map(({ name, kind, statement, why }) => ({
      label: name,
      description: why ? `${kind} · ${why}` : kind,
      detail: statement,
      alwaysShow: true,
      names: [name],
    }));
    // After the likely ones, where it is in sight.
    const likely = candidates.filter((candidate) => candidate.why).length;
    picker.items =
      row.mark === "unlinked"
        ? (options as Option[]).toSpliced(likely, 0, NOT_FORMALIZED)
        : options;
    picker.busy = false;
  };
  return new Promise<string[] | undefined>((resolve, reject) => {
    const update = keepingUp(search, reject);
    picker.onDidChangeValue(update);
    picker.onDidAccept(() => {
      const names = picker.selectedItems[0]?.names;
      if (names) resolve(names);
    });
    picker.onDidHide(() => {
      resolve(undefined);
    });
    picker.show();
    update();
  }).finally(() => {
    picker.dispose();
  });
}
