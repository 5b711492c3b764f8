/**
 * Builds span.vsix: the bundled client, the ledger's schema, and the server that it carries.
 * Given a folder of wheels, as by scripts/dist, it carries those and is written beside them.
 */

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { inEnvironment } from "../src/server/program";

const extension = path.resolve(__dirname, "..");
const repository = path.dirname(extension);
const dist = path.join(extension, "dist");
const release = process.argv[2] && path.resolve(process.argv[2]);

/** The source archive, for any platform, and a wheel, which spares this platform the compiler. */
function buildServer(): void {
  const tools = path.join(repository, ".tools", "packaging");
  const python = inEnvironment(tools, "python");
  // Outside the repository, whose build/ folder would hide the module of that name.
  const scratch = mkdtempSync(path.join(tmpdir(), "span-package-"));
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd: scratch, stdio: "pipe", encoding: "utf8" });
  try {
    if (!existsSync(inEnvironment(tools, "pyproject-build"))) {
      run(process.env.PYTHON ?? "python3", "-m", "venv", "--clear", tools);
      run(python, "-m", "pip", "install", "--disable-pip-version-check", "build>=1,<2");
    }
    run(python, "-m", "build", "--outdir", path.join(dist, "server"), repository);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The licences of the packages in the bundle, which have to travel with it. */
function licences(inputs: string[]): string {
  const folders = inputs.flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^licen[cs]e/i.test(name))
        .map(
          (name) => `${path.basename(folder)}\n\n${readFileSync(path.join(folder, name), "utf8")}`,
        ),
    )
    .join("\n\n");
}

async function main(): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: [path.join(extension, "src", "extension.ts")],
    outfile: path.join(dist, "extension.js"),
    bundle: true,
    minify: true,
    metafile: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  writeFileSync(
    path.join(dist, "third-party-licences.txt"),
    licences(Object.keys(metafile.inputs)),
  );
  cpSync(path.join(repository, "LICENSE"), path.join(extension, "LICENSE"));
  cpSync(
    path.join(repository, "server/span_lsp/ledger/span.schema.json"),
    path.join(dist, "span.schema.json"),
  );
  if (release) {
    const filter = (file: string) => file === release || /\.(whl|tar\.gz)$/.test(file);
    cpSync(release, path.join(dist, "server"), { recursive: true, filter });
  } else {
    buildServer();
  }
  await createVSIX({
    cwd: extension,
    packagePath: path.join(release ?? repository, "span.vsix"),
    dependencies: false,
    allowMissingRepository: true,
  });
}

void main();
