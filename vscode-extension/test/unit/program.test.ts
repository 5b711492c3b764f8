import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { isProgram } from "../../src/server/program";
import { folderWith, script } from "../scratch";

test("on Windows, an alias that stat cannot follow is a program", (context) => {
  const at = folderWith({ "python.exe": script("") });
  mkdirSync(`${at}/folder.exe`);
  const fs = createRequire(__filename)("node:fs") as typeof import("node:fs");
  context.mock.method(fs, "statSync", () => {
    throw Object.assign(new Error("permission denied"), { code: "EACCES" });
  });
  const { platform } = process;
  context.after(() => Object.defineProperty(process, "platform", { value: platform }));

  Object.defineProperty(process, "platform", { value: "linux" });
  assert.ok(!isProgram(`${at}/python.exe`));
  Object.defineProperty(process, "platform", { value: "win32" });
  assert.ok(isProgram(`${at}/python.exe`));
  assert.ok(!isProgram(`${at}/folder.exe`));
  assert.ok(!isProgram(`${at}/absent.exe`));
});
