/** Importing the table in which the authors already pair the paper with the Lean. */

import * as vscode from "vscode";
import { counted, offerUndo } from "./changing";
import { agrees } from "./confirming";
import { tell } from "./notifications";
import type { Overview } from "./overview";
import type { Session } from "./server/session";

/** Once for each project that has no link yet. */
export function offerImports(
  session: Session,
  overview: Overview,
  memory: vscode.Memento,
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  const searched = new Set<string>();
  const offer = async (root: string) => {
    const key = `offered import ${root}`;
    if (searched.has(root) || memory.get(key)) return;
    searched.add(root);
    const { links, paths } = await session.request("span/importable", { root });
    if (!links.length) return;
    await memory.update(key, true);
    const found = `span can link ${counted(links.length, "statement")} from ${paths.join(", ")}.`;
    tell("information", found, ["Import…", "span.import", { root }]);
  };
  return overview.onDidChange(() => {
    for (const { root, linked } of overview.projects ?? []) {
      if (linked) continue;
      offer(root).catch((error: unknown) => {
        log.warn(String(error));
      });
    }
  });
}

export async function importLinks(session: Session, root: string): Promise<void> {
  const { links, paths, faults } = await session.request("span/importable", { root });
  const left = faults.length ? ["", "Not imported:", ...faults] : [];
  if (!links.length) {
    const none = paths.length
      ? `${paths.join(", ")}: no new link to import.`
      : "span found no table that pairs the paper's statements with Lean names.";
    if (faults.length) await agrees(none, left.join("\n").trim(), "OK");
    else tell("information", none);
    return;
  }
  const statements = counted(links.length, "statement");
  const question = `Link ${statements} from ${paths.join(", ")}?`;
  if (!(await agrees(question, [...links, ...left].join("\n"), "Import"))) return;
  const title = await session.execute("span.server.import", { root });
  offerUndo(root, title, `span linked ${statements}. Read them in the report, then accept them.`);
}
