/** Linking, unlinking and accepting. Each shows what it will record, and can be undone. */

import { agrees } from "./confirming";
import { tell } from "./notifications";
import { causesOf, choicesFor } from "./overview";
import type { Project, Row, Shown, Subject } from "./protocol";
import type { Session } from "./server/session";

export function offerUndo(root: string, title: string | null, done: string): void {
  tell("information", done, ["Undo", "span.undo", { root, title }]);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** With no names, it records the object as not formalized. */
export async function link(session: Session, subject: Subject, names: string[]): Promise<void> {
  if (names.length) {
    const both = await session.request("span/statements", { ...subject, names });
    const detail = `${both.title}\n${both.paper}\n\n${both.lean}`;
    if (!(await agrees("Do these say the same?", detail, "Link"))) return;
  }
  const title = await session.execute("span.server.link", { ...subject, names });
  const done = names.length ? `is linked to ${names.join(", ")}` : "is recorded as not formalized";
  offerUndo(subject.root, title, `${subject.label} ${done}.`);
}

export async function unlink(session: Session, subject: Subject): Promise<void> {
  const title = await session.execute("span.server.unlink", subject);
  offerUndo(subject.root, title, `${subject.label} is no longer linked.`);
}

/** The rows are changes or spans. Of a span it takes every change, but in that span alone. */
export async function accept(session: Session, project: Project, rows: Row[]): Promise<void> {
  const { root } = project;
  const keys = rows.flatMap((row) => row.causes);
  const causes = causesOf(project).filter((row) => row.causes.some((key) => keys.includes(key)));
  const fresh = rows.filter((row) => !row.causes.length);
  const labels = rows.flatMap((row) => row.label ?? []);
  const amounts = [
    causes.length && counted(causes.length, "change"),
    fresh.length && counted(fresh.length, "new link"),
  ];
  const isPartial = labels.length === rows.length && causes.length > 0;
  const scope = isPartial ? `, for ${counted(labels.length, "paper object")} only` : "";
  const listed = [
    ...causes.map((row) => row.details.join("\n")),
    fresh.map((row) => row.details[0]).join("\n"),
  ];
  const question = `Accept ${amounts.filter(Boolean).join(" and ")}${scope}?`;
  if (!(await agrees(question, listed.filter(Boolean).join("\n\n"), "Accept"))) return;

  const textsOf = (held: Row[]): Shown =>
    Object.fromEntries(held.flatMap((row) => Object.entries(row.shown ?? {})));
  const whole = rows.filter((row) => row.shown);
  const titles = [];
  if (whole.length) {
    titles.push(
      await session.execute("span.server.acceptChanges", { root, shown: textsOf(whole) }),
    );
  }
  if (labels.length) {
    const shown = textsOf(causes);
    titles.push(await session.execute("span.server.accept", { root, labels, shown }));
  }
  if (titles.length === 1)
    offerUndo(root, titles[0] ?? null, "span.lock records what you accepted.");
}

/** The linked objects that were never accepted. */
export function newLinks(project: Project): Row[] {
  return choicesFor("accept", project).flatMap(({ row }) => (row.causes.length ? [] : row));
}
