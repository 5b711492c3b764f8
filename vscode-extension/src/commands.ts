/** What each command does. One that is not given a row, as from the palette, asks for it. */

import * as vscode from "vscode";
import type { AlignmentView } from "./alignmentView";
import { open, openBeside, openBoth } from "./navigation";
import type { Choice } from "./overview";
import { confirmNew, pickDeclaration, pickProject, pickRow } from "./pickers";
import type { Action, Subject } from "./protocol";
import type { ReportPanels } from "./reportPanel";
import type { Reviews } from "./review";
import { tell } from "./notifications";
import type { Session } from "./server/session";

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
  const onRow =
    (action: Action, act: (subject: Subject, choice: Choice) => Promise<void>) =>
    async (given?: Partial<Choice>) => {
      const choice = given?.row ? (given as Choice) : await pickRow(session, action);
      if (choice?.row.label) await act({ root: choice.root, label: choice.row.label }, choice);
    };

  const accept = (root: string, labels: string[]) =>
    session.execute("span.server.accept", { root, labels });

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
    showReport: async () => {
      const project = await pickProject(session);
      if (project) reports.show(project);
    },
    open,
    openBeside,
    openBoth: onRow("openBoth", async (_subject, { row }) => {
      if (row.paper && row.lean) await openBoth(row.paper, row.lean);
    }),
    link: onRow("link", async (subject, choice) => {
      // The statement is then in sight below the picker.
      if (choice.row.paper) await open(choice.row.paper, { preserveFocus: true });
      const names = await pickDeclaration(session, subject, choice);
      if (names) await session.execute("span.server.link", { ...subject, names });
    }),
    accept: async (given?: Partial<Choice>, selection?: Partial<Choice>[]) => {
      const chosen = selection ?? [given?.row ? given : await pickRow(session, "accept")];
      const labels = new Map<string, string[]>();
      for (const { root, row } of chosen.map((choice) => choice ?? {})) {
        if (root && row?.label && row.actions.includes("accept")) {
          labels.set(root, [...(labels.get(root) ?? []), row.label]);
        }
      }
      for (const [root, held] of labels) await accept(root, held);
    },
    acceptNew: async () => {
      const project = await pickProject(session);
      const labels = project ? await confirmNew(project) : [];
      if (project && labels.length) await accept(project.root, labels);
    },
    review: onRow("review", (subject) => reviews.show(subject)),
    acceptReviewed: (uri: vscode.Uri) => reviews.accept(uri),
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
