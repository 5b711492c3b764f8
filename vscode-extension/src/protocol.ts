/** span's own requests. docs/protocol.md describes them. */

import type { Location } from "vscode-languageclient";

export const CHANGED = "span/changed";

export type Mark = "error" | "warning" | "aligned" | "open" | "unaccepted" | "unlinked" | "apart";
export type Action = "review" | "accept" | "link" | "openBoth";

/** A paper object, a span that has none, or a problem that is in no span. */
export interface Row {
  label: string | null;
  title: string;
  summary: string;
  /** Plain text: the status and each problem. */
  details: string[];
  mark: Mark;
  attention: boolean;
  actions: Action[];
  /** Where the paper, the Lean and the link have it. */
  paper: Location | null;
  lean: Location | null;
  link: Location | null;
  /** Where its drift is underlined. */
  changes: Location[];
}

export interface Section {
  title: string;
  rows: Row[];
}

export interface Project {
  root: string;
  name: string;
  objects: number;
  linked: number;
  problems: number;
  sections: Section[];
  /** What is ready to prove and to state, if that was asked for. */
  tasks?: Section[];
}

export interface Candidate {
  name: string;
  kind: string;
  statement: string;
  /** Why it is likely, if it is. */
  why: string | null;
}

export interface Review {
  title: string;
  accepted: string;
  current: string;
}

/** A paper object of a project. */
export interface Subject {
  root: string;
  label: string;
}

export interface Requests {
  "span/overview": { params: { tasks?: boolean }; result: Project[] };
  "span/candidates": { params: Subject & { query: string }; result: Candidate[] };
  "span/review": { params: Subject; result: Review | null };
  "span/report": { params: { root: string; nonce: string }; result: string };
}

export interface ServerCommands {
  "span.server.accept": { root: string; labels: string[] };
  "span.server.link": Subject & { names: string[] };
}
