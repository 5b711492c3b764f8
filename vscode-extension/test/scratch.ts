/** Folders and stand-in programs for tests. All are removed when the process ends. */

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

const home = realpathSync(mkdtempSync(path.join(tmpdir(), "span-test-")));
process.on("exit", () => {
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

/** A new folder with these files. One that starts with `#!` can be run. */
export function folderWith(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(home + path.sep);
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

export const script = (body: string): string => `#!/bin/sh\n${body}\n`;
export const SPAN_LSP = script("echo span-lsp 1.2.3");
export const SPAN_LEA = script("echo span 0.2.0");
