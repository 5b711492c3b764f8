"""States a dependency's theorems in a new project, pins them, bumps the dependency, and verifies.

    python benchmarks/bump.py OLD NEW FOLDER MODULE... [--statements 100]

OLD and NEW are two built copies of Mathlib. The statements are a seeded sample of the theorems
under the modules, as Lean prints them, less those that either version does not read back.
"""

import argparse
import json
import random
import re
import subprocess
from pathlib import Path

from measuring import SPAN
from verify import link, output

SIGNATURES = """
open Lean Meta in
run_meta do
  let env ← getEnv
  for module in env.header.moduleNames, data in env.header.moduleData do
    if module.getRoot != `Mathlib || (`Mathlib.Tactic).isPrefixOf module then continue
    for info in data.constants do
      if info matches .thmInfo _ && !info.name.isInternal
          && (← findDeclarationRanges? info.name).isSome && !Linter.isDeprecated env info.name then
        let text := (← PrettyPrinter.ppSignature info.name).fmt.pretty 100000
        IO.println (toJson (text.drop (toString info.name).length).toString).compress
"""


def require(folder, mathlib):
    lakefile = f'name = "demo"\n[[require]]\nname = "mathlib"\npath = {json.dumps(str(mathlib))}\n'
    (folder / "lakefile.toml").write_text(lakefile + '[[lean_lib]]\nname = "Demo"\n', "utf-8")
    (folder / "lake-manifest.json").unlink(missing_ok=True)


def lean(folder, text):
    (folder / "Demo.lean").write_text(text, encoding="utf-8")
    return output(["lake", "env", "lean", "-DmaxErrors=10000", "Demo.lean"], folder)


def stated(imports, signatures):
    lines = (
        f"theorem s{n}{' '.join(each.split())} := sorry\n" for n, each in enumerate(signatures)
    )
    return imports + "".join(lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name in ("old", "new", "folder"):
        parser.add_argument(name, type=Path)
    parser.add_argument("modules", nargs="+")
    parser.add_argument("--statements", type=int, default=100)
    arguments = parser.parse_args()
    old, new, folder = (each.resolve() for each in (arguments.old, arguments.new, arguments.folder))
    folder.mkdir(parents=True, exist_ok=True)
    imports = "".join(f"import {module}\n" for module in arguments.modules)
    require(folder, old)
    printed = lean(folder, "import Lean\n" + imports + SIGNATURES).splitlines()
    signatures = sorted({json.loads(line) for line in printed if line.startswith(('" ', '".{'))})
    signatures = random.Random(0).sample(signatures, min(len(signatures), 2 * arguments.statements))
    imports += "set_option autoImplicit false\n"
    for mathlib in (new, old):
        require(folder, mathlib)
        errors = re.findall(
            r"Demo\.lean:(\d+):\d+: error", lean(folder, stated(imports, signatures))
        )
        failed = {int(line) - imports.count("\n") - 1 for line in errors}
        signatures = [each for n, each in enumerate(signatures) if n not in failed]
    signatures = signatures[: arguments.statements]
    (folder / "Demo.lean").write_text(stated(imports, signatures), encoding="utf-8")
    link(folder, [f"s{n}" for n in range(len(signatures))])
    with (folder / "span.yaml").open("a", encoding="utf-8") as ledger:
        ledger.write("rules: {uses-sorry: off}\n")
    print(output([SPAN, "accept", "--verify"], folder).splitlines()[-1], flush=True)
    require(folder, new)
    subprocess.run([SPAN, "verify", "--infos"], cwd=folder, check=False)


if __name__ == "__main__":
    main()
