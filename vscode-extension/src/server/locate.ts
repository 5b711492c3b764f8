/** Finds the server: the setting, the workspace's environment, PATH, then the private copy. */

import { homedir } from "node:os";
import * as path from "node:path";
import { inEnvironment, isProgram, lastLine, type Log, programsNamed, run } from "./program";

export interface Surroundings {
  /** The value of `span.path`. */
  setting: string;
  folders: string[];
  trusted: boolean;
  /** The value of PATH. */
  searchPath: string;
  privateCopy: string | undefined;
}

export interface Found {
  command: string;
  version: string;
}

export type Search =
  | ({ outcome: "found" } & Found)
  | { outcome: "bad-setting"; problem: string }
  | { outcome: "missing"; passedOver: string[] };

export async function locate(around: Surroundings, log: Log): Promise<Search> {
  const passedOver: string[] = [];
  const attempt = async (command: string, source: string): Promise<Found | undefined> => {
    const result = await identify(command);
    if (typeof result !== "string") {
      log(`Using span-lsp ${result.version} at ${command}, from ${source}.`);
      return result;
    }
    log(`Passed over, from ${source}: ${result}`);
    passedOver.push(result);
    return undefined;
  };

  if (around.setting) {
    const command = resolveSetting(around);
    if (permitted(command, around)) {
      const found = await attempt(command, "the span.path setting");
      return found
        ? { outcome: "found", ...found }
        : { outcome: "bad-setting", problem: passedOver.join(" ") };
    }
    log(`Ignoring span.path until the workspace is trusted: ${command} is inside it.`);
  }
  for (const [command, source] of candidates(around)) {
    const found = await attempt(command, source);
    if (found) return { outcome: "found", ...found };
  }
  log("Found no span-lsp in the workspace's environment, on PATH or in the private environment.");
  return { outcome: "missing", passedOver };
}

/** The folders of PATH that programs may be run from. */
export function searchFolders(around: Surroundings): string[] {
  return around.searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder) && permitted(folder, around));
}

/** Asks a program who it is. The answer is a sentence if it is not span-lsp. */
export async function identify(command: string): Promise<Found | string> {
  if (!isProgram(command)) return `${command} is not a program.`;
  const { ok, output } = await run(command, ["--version"], { timeout: 30_000 });
  if (!ok) return `${command} does not run: ${lastLine(output)}`;
  const version = /^span-lsp (\d\S*)\s*$/m.exec(output)?.[1];
  return version
    ? { command, version }
    : `${command} is another program, such as span-lea, and not span-lsp.`;
}

function candidates(around: Surroundings): [command: string, source: string][] {
  const environments = (around.trusted ? around.folders : [])
    .flatMap((folder) => [".venv", "venv"].map((name) => path.join(folder, name)))
    .map((environment) => inEnvironment(environment, "span"))
    .filter(isProgram);
  const from = (source: string, commands: string[]) =>
    commands.map((command): [string, string] => [command, source]);
  return [
    ...from("the workspace's environment", environments),
    ...from("PATH", programsNamed("span", searchFolders(around))),
    ...from("the private environment", around.privateCopy ? [around.privateCopy] : []),
  ];
}

function resolveSetting(around: Surroundings): string {
  const folder = around.folders[0] ?? homedir();
  const written = around.setting
    .replace(/^~(?=[\\/])/, () => homedir())
    .replaceAll("${workspaceFolder}", () => folder);
  const onPath = /[\\/]/.test(written) ? [] : programsNamed(written, searchFolders(around));
  return onPath[0] ?? path.resolve(folder, written);
}

function permitted(file: string, around: Surroundings): boolean {
  const inside = (folder: string) => {
    const way = path.relative(folder, file);
    return way.split(path.sep)[0] !== ".." && !path.isAbsolute(way);
  };
  return around.trusted || !around.folders.some(inside);
}
