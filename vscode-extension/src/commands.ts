/** What each command does. One that is not given a row, as from the palette, asks for it. */

import * as vscode from "vscode";
import type { AlignmentView } from "./alignmentView";
import { open, openBeside, openBoth } from "./navigation";
import type { Choice } from "./overview";
import { confirmNew, pickDeclaration, pickProject, pickRow } from "./pickers";
import type { Action, Subject } from "./protocol";
import type { ReportPanels } from "./reportPanel";
import type { Reviews } from "./review";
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

  const commands: Record<string, (...args: never[]) => unknown> = {
    install: () => session.install(),
    restart: () => session.restart(),
    showLog: () => {
      log.show();
    },
    showAttention: () => {
      view.filter(true);
    },
    showAll: () => {
      view.filter(false);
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
      const names = await pickDeclaration(session, subject, choice);
      if (names) await session.execute("span.server.link", { ...subject, names });
    }),
    accept: onRow("accept", ({ root, label }) =>
      session.execute("span.server.accept", { root, labels: [label] }),
    ),
    acceptNew: async () => {
      const project = await pickProject(session);
      const labels = project ? await confirmNew(project) : [];
      if (project && labels.length)
        await session.execute("span.server.accept", { root: project.root, labels });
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
          void vscode.window.showErrorMessage((error as Error).message);
        }
      }),
    ),
  );
}
