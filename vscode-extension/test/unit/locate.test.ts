import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { locate, searchFolders, type Surroundings } from "../../src/server/locate";
import { folderWith, script, SPAN_LEA, SPAN_LSP } from "../scratch";

const NOTHING = { setting: "", folders: [], trusted: true, searchPath: "", privateCopy: undefined };
const search = (around: Partial<Surroundings>) =>
  locate({ ...NOTHING, ...around }, () => undefined);
const found = (command: string) => ({ outcome: "found", command, version: "1.2.3" });

test("the order is the setting, the workspace, PATH, the private copy", async () => {
  const at = folderWith({
    set: SPAN_LSP,
    "w/.venv/bin/span": SPAN_LSP,
    "bin/span": SPAN_LSP,
    own: SPAN_LSP,
  });
  const last = { privateCopy: `${at}/own` };
  const third = { ...last, searchPath: `${at}/bin` };
  const second = { ...third, folders: [folderWith(), `${at}/w`] };
  assert.deepEqual(await search({ ...second, setting: `${at}/set` }), found(`${at}/set`));
  assert.deepEqual(await search(second), found(`${at}/w/.venv/bin/span`));
  assert.deepEqual(await search(third), found(`${at}/bin/span`));
  assert.deepEqual(await search(last), found(`${at}/own`));
});

test("span-lea and a broken span are passed over for a later one", async () => {
  const broken = script("echo ModuleNotFoundError >&2; exit 1");
  const [lea, bad, ours] = [SPAN_LEA, broken, SPAN_LSP].map((span) => folderWith({ span }));
  assert.deepEqual(
    await search({ searchPath: [lea, bad, ours].join(":") }),
    found(`${String(ours)}/span`),
  );
  assert.deepEqual(await search({ searchPath: [lea, bad].join(":") }), {
    outcome: "missing",
    passedOver: [
      `${String(lea)}/span is another program, such as span-lea, and not span-lsp.`,
      `${String(bad)}/span does not run: ModuleNotFoundError`,
    ],
  });
});

test("a wrong setting is reported, and no other server takes its place", async () => {
  const searchPath = folderWith({ span: SPAN_LSP });
  assert.deepEqual(await search({ setting: `${searchPath}/spam`, searchPath }), {
    outcome: "bad-setting",
    problem: `${searchPath}/spam is not a program.`,
  });
});

test("the setting may be relative, name the workspace, or be a name on PATH", async () => {
  const at = folderWith({ "a $& b/span-dev": SPAN_LSP }) + "/a $& b";
  for (const setting of ["./span-dev", "${workspaceFolder}/span-dev"]) {
    assert.deepEqual(await search({ setting, folders: [at] }), found(`${at}/span-dev`));
  }
  assert.deepEqual(await search({ setting: "span-dev", searchPath: at }), found(`${at}/span-dev`));
});

test("nothing inside an untrusted workspace is run", async () => {
  const marks = folderWith();
  const span = script(`: > ${marks}/ran; echo span-lsp 1.2.3`);
  const at = folderWith({ ".venv/bin/span": span, "..bin/span": span });
  const around = { folders: [at], setting: "..bin/span", searchPath: `${at}/..bin` };
  assert.equal((await search({ ...around, trusted: false })).outcome, "missing");
  assert.ok(!existsSync(path.join(marks, "ran")));
  assert.equal((await search(around)).outcome, "found");
  assert.ok(existsSync(path.join(marks, "ran")));
});

test("relative folders of PATH are never searched", () => {
  assert.deepEqual(searchFolders({ ...NOTHING, searchPath: ".::bin:/usr/bin" }), ["/usr/bin"]);
});
