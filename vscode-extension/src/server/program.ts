/** Running other programs: always by absolute path, and never through a shell. */

import { execFile } from "node:child_process";
import { accessSync, constants, lstatSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

export type Log = (line: string) => void;

export interface Outcome {
  ok: boolean;
  /** Standard output, then standard error; or why the program did not start. */
  output: string;
}

const windows = process.platform === "win32";

export function run(
  command: string,
  args: string[],
  options: { timeout?: number; signal?: AbortSignal; cwd?: string } = {},
): Promise<Outcome> {
  return new Promise((resolve) => {
    const settings = { cwd: tmpdir(), maxBuffer: 2 ** 26, windowsHide: true, ...options };
    const child = execFile(command, args, settings, (error, stdout, stderr) => {
      resolve({ ok: !error, output: (stdout + stderr).trim() || (error?.message ?? "") });
    });
    child.stdin?.end();
  });
}

export function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    // The Microsoft Store's Python is an alias, which stat refuses to follow (nodejs/node#36790).
    return process.platform === "win32" ? !lstatSync(file).isDirectory() : statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Every program of this name in the folders, in their order. */
export function programsNamed(name: string, folders: string[]): string[] {
  const files = folders.map((folder) => path.join(folder, windows ? `${name}.exe` : name));
  return [...new Set(files)].filter(isProgram);
}

/** Where a Python environment keeps one of its programs. */
export function inEnvironment(environment: string, name: string): string {
  return path.join(environment, ...(windows ? ["Scripts", `${name}.exe`] : ["bin", name]));
}

export function lastLine(output: string): string {
  return output.trim().split(/\r?\n/).at(-1) ?? "";
}
