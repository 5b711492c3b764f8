/** span's own requests. docs/protocol.md describes them. */

import type { Location } from "vscode-languageclient";

export const CHANGED = "span/changed";
export const SAVE = "span/save";

export type Mark = "error" | "warning" | "aligned" | "open" | "unaccepted" | "unlinked" | "apart";
export type Action = "review" | "accept" | "link" | "openBoth" | "unlink";

/** The new text of each edit, by key, as the user saw it. */
export type Shown = Record<string, string>;

/** A statement of the paper, a span that has none, a change, or a problem that is in no span. */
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
  /** A key of each of its pending changes. */
  causes: string[];
  /** Only on the row of a change. */
  shown: Shown | null;
}

export interface Section {
  title: string;
  rows: Row[];
}

export interface Project {
  root: string;
  name: string;
  objects: number;
  unlabelled: number;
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
  shown: Shown;
}

export interface Change {
  root: string;
  cause: string;
}

export interface Verified {
  lean: string | null;
  spans: number;
  verified: number;
  problems: number;
  canPin: boolean;
}

/** A paper object of a project. */
export interface Subject {
  root: string;
  label: string;
}

export interface Requests {
  "span/overview": { params: { tasks?: boolean }; result: Project[] };
  "span/candidates": { params: Subject & { query: string }; result: Candidate[] };
  "span/review": { params: Change; result: Review | null };
  "span/statements": {
    params: Subject & { names: string[] };
    result: { title: string; paper: string; lean: string };
  };
  "span/importable": {
    params: { root: string };
    result: { paths: string[]; links: string[]; faults: string[] };
  };
  "span/report": { params: { root: string; nonce: string }; result: string };
}

/** Each returns the title of its step, which undo knows it by. */
export interface ServerCommands {
  "span.server.accept": { root: string; labels: string[]; shown: Shown };
  "span.server.acceptChanges": { root: string; shown: Shown };
  "span.server.import": { root: string };
  "span.server.pin": { root: string };
  "span.server.unlink": Subject;
  "span.server.undo": { root: string; title?: string };
  "span.server.link": Subject & { names: string[] };
}
