/** Installs the server that the extension carries into a Python environment of its own. */

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import * as path from "node:path";
import { identify } from "./locate";
import { inEnvironment, lastLine, type Log, type Outcome, programsNamed, run } from "./program";
import { adviceForPip, adviceForPython, adviceForVenv } from "./advice";

/** Written last, so that an interrupted installation is never taken for a whole one. */
const COMPLETE = "complete";
const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];

type Step = (command: string, args: string[]) => Promise<Outcome>;

export class PrivateCopy {
  /**
   * @param carried the folder with the server's source archive, and wheels for some platforms
   * @param storage the folder that holds the environments
   */
  constructor(
    private readonly carried: string,
    private readonly storage: string,
  ) {}

  /** The `span` of the carried version, if it is installed. */
  command(): string | undefined {
    const environment = this.installed().find((folder) => folder.startsWith(this.prefix()));
    return environment && inEnvironment(environment, "span");
  }

  /** Whether only another version of the extension has installed its copy. */
  isOutdated(): boolean {
    return this.installed().length > 0 && !this.command();
  }

  /** Throws an error whose message says what to do. */
  async install(searchFolders: string[], log: Log, signal: AbortSignal): Promise<void> {
    await mkdir(this.storage, { recursive: true });
    const step: Step = async (command, args) => {
      log([command, ...args].join(" "));
      const outcome = await run(command, args, { signal, cwd: this.storage });
      signal.throwIfAborted();
      if (outcome.output) log(outcome.output);
      return outcome;
    };
    const replaced = this.installed();
    // A new folder each time, because two windows may install at once. It is made here, since
    // a folder that the Microsoft Store's Python makes in AppData is hidden from other programs.
    const environment = await mkdtemp(this.prefix());
    try {
      await createEnvironment(environment, searchFolders, step);
      await this.fill(environment, step);
      await writeFile(path.join(environment, COMPLETE), "");
    } catch (error) {
      await remove(environment);
      throw error;
    }
    await Promise.all(replaced.map(remove));
  }

  /** Always by file: the name span-lsp on PyPI is not known to be ours. */
  private async fill(environment: string, step: Step): Promise<void> {
    const pip = [
      "-I",
      "-m",
      "pip",
      "install",
      "--disable-pip-version-check",
      "--no-input",
      "--progress-bar=off",
    ];
    for (const file of [...this.files(".whl"), ...this.files(".tar.gz")]) {
      const python = inEnvironment(environment, "python");
      const { ok, output } = await step(python, [...pip, "--prefer-binary", file]);
      if (ok) break;
      if (!output.includes("not a supported wheel")) throw new Error(adviceForPip(output));
    }
    const result = await identify(inEnvironment(environment, "span"));
    if (typeof result === "string") throw new Error(`${result} Reinstall the extension.`);
  }

  private files(ending: string): string[] {
    return entries(this.carried).filter((file) => file.endsWith(ending));
  }

  private prefix(): string {
    const hash = createHash("sha256");
    for (const archive of this.files(".tar.gz")) hash.update(readFileSync(archive));
    return path.join(this.storage, `${hash.digest("hex").slice(0, 8)}-`);
  }

  private installed(): string[] {
    return entries(this.storage).filter((folder) => existsSync(path.join(folder, COMPLETE)));
  }
}

async function createEnvironment(environment: string, folders: string[], step: Step) {
  let tooOld: string | undefined;
  let failure: string | undefined;
  for (const python of PYTHONS.flatMap((name) => programsNamed(name, folders))) {
    const version = /^Python (\d+)\.(\d+)/m.exec((await step(python, ["--version"])).output);
    if (!version) continue;
    if (Number(version[1]) * 100 + Number(version[2]) < 311) {
      tooOld ??= `${python} is ${version[0]}`;
      continue;
    }
    const { ok, output } = await step(python, ["-I", "-m", "venv", "--clear", environment]);
    if (ok) return;
    failure ??= adviceForVenv(python, output);
  }
  // uv fetches a Python if it has to.
  for (const uv of programsNamed("uv", folders)) {
    const options = ["--no-project", "--allow-existing", "--seed", "--python", ">=3.11"];
    const { ok, output } = await step(uv, ["venv", ...options, environment]);
    if (ok) return;
    failure ??= `${adviceForPython(tooOld)} uv could not supply it: ${lastLine(output)}`;
  }
  throw new Error(failure ?? adviceForPython(tooOld));
}

function entries(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.map((name) => path.join(folder, name));
}

async function remove(environment: string): Promise<void> {
  // Windows keeps a running server's files; without its mark the rest is only litter.
  await rm(path.join(environment, COMPLETE), { force: true });
  await rm(environment, { recursive: true, force: true }).catch(() => undefined);
}
