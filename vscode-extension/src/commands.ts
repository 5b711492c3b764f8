/** What each command does. One that is not given a row, as from the palette, asks for it. */

import * as vscode from "vscode";
import type { AlignmentView } from "./alignmentView";
import { accept, link, newLinks, unlink } from "./changing";
import { importLinks } from "./importing";
import { open, openBeside, openBoth } from "./navigation";
import { causesOf, type Choice, choicesFor } from "./overview";
import { pickDeclaration, pickProject, pickRow } from "./pickers";
import type { Action, Change, Project, Row, Subject } from "./protocol";
import type { ReportPanels } from "./reportPanel";
import type { Reviews } from "./review";
import { tell } from "./notifications";
import type { Session } from "./server/session";
import { verify } from "./verifying";

interface Parts {
  session: Session;
  view: AlignmentView;
  reviews: Reviews;
  reports: ReportPanels;
  log: vscode.LogOutputChannel;
}

export function registerCommands({
  session,
  view,
  reviews,
  reports,
  log,
}: Parts): vscode.Disposable {
  const chosen = async (action: Action, given?: Partial<Choice>) =>
    given?.row ? (given as Choice) : pickRow(session, action);

  const projectAt = async (root: string) =>
    (await session.request("span/overview", {})).find((project) => project.root === root);

  const rowOf = async (root: string, label: string) => {
    const project = await projectAt(root);
    return project && choicesFor("link", project).find(({ row }) => row.label === label);
  };

  const acceptAll = (rowsOf: (project: Project) => Row[], none: string) => async () => {
    const project = await pickProject(session);
    if (!project) return;
    if (rowsOf(project).length) await accept(session, project, rowsOf(project));
    else void vscode.window.showInformationMessage(none);
  };

  const commands: Record<string, (...args: never[]) => unknown> = {
    install: () => session.install(),
    restart: () => session.restart(),
    showLog: () => {
      log.show();
    },
    showAttention: () => {
      view.filter("attention");
    },
    showNext: () => {
      view.filter("next");
    },
    showAll: () => {
      view.filter("all");
    },
    // A hover gives the entry.
    showReport: async (given?: { root: string; entry?: string }) => {
      const project = await (given?.entry ? projectAt(given.root) : pickProject(session));
      if (project) reports.show(project, given?.entry);
    },
    open,
    openBeside,
    openBoth: async (given?: Partial<Choice>) => {
      const { row } = (await chosen("openBoth", given)) ?? {};
      if (row?.paper && row.lean) await openBoth(row.paper, row.lean);
    },
    // A lens gives a label, and a quick fix the names too.
    link: async (given?: Partial<Choice & Subject & { names: string[] }>) => {
      // A row of the view has a `label` too, which is its title.
      const { root, label, names } = given?.row ? {} : (given ?? {});
      if (root && label && names) return link(session, { root, label }, names);
      const choice = root && label ? await rowOf(root, label) : await chosen("link", given);
      if (!choice?.row.label) return;
      // The statement is then in sight below the picker.
      if (choice.row.paper) await open(choice.row.paper, { preserveFocus: true });
      const subject = { root: choice.root, label: choice.row.label };
      const picked = await pickDeclaration(session, subject, choice);
      if (picked) await link(session, subject, picked);
    },
    unlink: async (given?: Partial<Choice>) => {
      const { root, row } = (await chosen("unlink", given)) ?? {};
      if (root && row?.label) await unlink(session, { root, label: row.label });
    },
    undo: async (given?: { root: string; title: string }) => {
      const root = given?.title ? given.root : (await pickProject(session))?.root;
      if (!root) return;
      const title = await session.execute("span.server.undo", { root, title: given?.title });
      vscode.window.setStatusBarMessage(`Undone: ${title}`, 5000);
    },
    accept: async (given?: Partial<Choice>, selection?: Partial<Choice>[]) => {
      const choices = selection ?? [await chosen("accept", given)];
      for (const project of await session.request("span/overview", {})) {
        const rows = choices.flatMap((choice) =>
          choice?.root === project.root && choice.row?.actions.includes("accept") ? choice.row : [],
        );
        // What the dialog lists must be what is sent, and the view's rows may be older.
        const current = choicesFor("accept", project)
          .map(({ row }) => row)
          .filter((now) => rows.some((row) => isSame(row, now)));
        if (current.length) await accept(session, project, current);
      }
    },
    acceptNew: acceptAll(newLinks, "There is no new link to accept."),
    acceptChanges: acceptAll(causesOf, "No accepted statement has changed."),
    // A quick fix gives the change.
    review: async (given?: Partial<Choice & Change>) => {
      const choice = given?.cause ? undefined : await chosen("review", given);
      const [root, cause] = [choice?.root ?? given?.root, given?.cause ?? choice?.row.causes[0]];
      if (root && cause) await reviews.show({ root, cause });
    },
    acceptReviewed: (uri: vscode.Uri) => reviews.answer(uri, { accept: true }),
    acceptAndNext: (uri: vscode.Uri) => reviews.answer(uri, { accept: true, next: true }),
    nextChange: (uri: vscode.Uri) => reviews.answer(uri, { next: true }),
    // The offer at the first start gives the project.
    import: async (given?: { root?: string }) => {
      const root = given?.root ?? (await pickProject(session))?.root;
      if (root) await importLinks(session, root);
    },
    pin: (project: { root: string }) => session.execute("span.server.pin", project),
    verify: () => verify(session),
  };
  return vscode.Disposable.from(
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`span.${name}`, async (...args: never[]) => {
        try {
          await run(...args);
        } catch (error) {
          tell("error", (error as Error).message);
        }
      }),
    ),
  );
}

function isSame(one: Row, other: Row): boolean {
  return one.label === other.label && (one.label !== null || one.causes[0] === other.causes[0]);
}
