import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { adviceForPip } from "../../src/server/advice";
import { PrivateCopy } from "../../src/server/privateCopy";
import { folderWith, script, SPAN_LSP } from "../scratch";

/** A Python whose environments have a pip that does `pip` with `$file`, then installs span. */
function python(pip = ""): string {
  const parts = folderWith({
    span: SPAN_LSP,
    python: script(`for file; do :; done\n${pip}\ncp "$(dirname "$0")/../span" "$(dirname "$0")"`),
  });
  return script(`[ "$1" = --version ] && exec echo Python 3.12.1
    for to; do :; done
    mkdir -p "$to/bin" && cp ${parts}/python "$to/bin" && cp ${parts}/span "$to"`);
}

function setUp(programs: Record<string, string>, storage = folderWith(), source = "one") {
  const carried = folderWith({ "a.whl": "", "b.whl": "", "s.tar.gz": source });
  const copy = new PrivateCopy(carried, storage);
  const install = (signal = new AbortController().signal) =>
    copy.install([folderWith(programs)], () => undefined, signal);
  return { carried, storage, copy, install };
}

test("the source archive is installed, by its path, when no wheel fits", async () => {
  const record = `${folderWith()}/record`;
  const pip = `echo "$file" >> ${record}
    case $file in *.whl) echo "is not a supported wheel on this platform"; exit 1; esac`;
  const { carried, copy, install } = setUp({ python3: python(pip) });
  assert.equal(copy.command(), undefined);
  await install();
  assert.equal(
    readFileSync(record, "utf8"),
    `${carried}/a.whl\n${carried}/b.whl\n${carried}/s.tar.gz\n`,
  );
  assert.equal(readFileSync(copy.command() ?? "", "utf8"), SPAN_LSP);
});

test("an old Python is passed over, and named if there is no other", async () => {
  const old = script("echo Python 3.9.6");
  await assert.rejects(
    setUp({ python3: old }).install(),
    /3\.11 or later.*is Python 3\.9\. Install/,
  );
  await assert.rejects(setUp({}).install(), /there is none on PATH\. Install/);
  const { copy, install } = setUp({ python3: old, "python3.12": python() });
  await install();
  assert.ok(copy.command());
});

test("uv stands in for a missing Python", async () => {
  const { copy, install } = setUp({ uv: python() });
  await install();
  assert.ok(copy.command());
});

test("a Python without venv is told from a missing one", async () => {
  const python3 = script(`[ "$1" = --version ] && exec echo Python 3.11.2
    echo "ensurepip is not available"; exit 1`);
  await assert.rejects(setUp({ python3 }).install(), /apt install python3-venv/);
});

test("a failed or cancelled installation leaves nothing behind", async () => {
  const { storage, install } = setUp({ python3: python("echo 'No space left on device'; exit 1") });
  await assert.rejects(install(), /The disk is full/);
  await assert.rejects(install(AbortSignal.abort()), { name: "AbortError" });
  assert.deepEqual(readdirSync(storage), []);
});

test("a newer extension replaces the copy of an older one", async () => {
  const older = setUp({ python3: python() });
  await older.install();
  assert.ok(!older.copy.isOutdated());
  const newer = setUp({ python3: python() }, older.storage, "two");
  assert.ok(newer.copy.isOutdated());
  await newer.install();
  assert.ok(newer.copy.command());
  assert.equal(readdirSync(older.storage).length, 1);
});

test("each failure of pip has its own remedy", () => {
  const cases: [string, NodeJS.Platform, RegExp][] = [
    ["error: command 'gcc' failed: No such file or directory", "linux", /build-essential/],
    ["error: [Errno 2] No such file or directory: 'x86_64-linux-gnu-gcc'", "linux", /C compiler/],
    ["error: Microsoft Visual C++ 14.0 or greater is required.", "win32", /Build Tools/],
    ["xcrun: error: invalid active developer path", "darwin", /xcode-select --install/],
    ["fatal error: Python.h: No such file\nerror: command 'gcc' failed", "linux", /header files/],
    ["No matching distribution\n(from versions: none)", "linux", /connection or proxy/],
    ["first\nsomething new", "linux", /\(something new\).*span\.path/],
  ];
  for (const [output, platform, advice] of cases)
    assert.match(adviceForPip(output, platform), advice);
});
