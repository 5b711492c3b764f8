"""Links every theorem of a built Lake project, and holds `span verify` against Lean itself.

    python benchmarks/verify.py PROJECT [--edits 20] [--runs 3]

It writes a ledger, a lock and a paper there, so give it a copy. Linux only.
"""

import argparse
import json
import os
import random
import re
import resource
import statistics
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from measuring import SPAN, Run, megabytes

from span_lsp.project import Project
from span_lsp.workspace.options import Options

STANDARD = {"propext", "Classical.choice", "Quot.sound"}
PAPER = r"\documentclass{article}\newtheorem{theorem}{Theorem}\begin{document}%s\end{document}"


def output(command, folder, **variables):
    done = subprocess.run(
        command, cwd=folder, env=os.environ | variables, capture_output=True, encoding="utf-8"
    )
    if done.returncode not in (0, 1) or not done.stdout:
        raise SystemExit(f"{command[:3]} failed: {done.stderr}")
    return done.stdout


def written(folder):
    """The declarations that the built modules spell out, each with a name of its own."""
    lean = Project(str(folder), Options()).analyse().lean
    built = folder / ".lake/build/lib/lean"
    found = [
        constant
        for module in lean.modules
        if "." in module.name and (built / f"{module.name.replace('.', '/')}.olean").exists()
        for constant in lean.project.declared_in(module)
        if not constant.declaration.origin
    ]
    return [each for each in found if list(lean.find(each.name).constants) == [each]]


def link(folder, names):
    theorems = (
        f"\\begin{{theorem}}\\label{{t{n}}} It holds.\\end{{theorem}}\n" for n in range(len(names))
    )
    entries = (
        f"  - {{paper: t{n}, lean: {json.dumps(name, ensure_ascii=False)}}}\n"
        for n, name in enumerate(names)
    )
    (folder / "paper.tex").write_text(PAPER % "".join(theorems), encoding="utf-8")
    (folder / "span.yaml").write_text(
        "paper: paper.tex\nentries:\n" + "".join(entries), encoding="utf-8"
    )
    (folder / "span.lock").unlink(missing_ok=True)


def truth(folder, modules, scratch):
    program = Path(__file__).with_name("Truth.lean").read_text(encoding="utf-8")
    imports = "".join(f"import {name}\n" for name in modules)
    (scratch / "Imports.lean").write_text(imports, encoding="utf-8")
    (scratch / "Truth.lean").write_text(f"import Lean\n{imports}{program}", encoding="utf-8")
    command = ["lake", "env", "lean", str(scratch / "Truth.lean")]
    rows = map(json.loads, output(command, folder, MODULES=" ".join(modules)).splitlines())
    return {row["key"]: row for row in rows}


def compare_proofs(folder, rows):
    axioms = {row["name"]: set(row["axioms"]) - STANDARD for row in rows.values()}
    report = json.loads(output([SPAN, "verify", "--format", "json"], folder))
    states, wrong = Counter(), []
    for span in report["spans"]:
        used = axioms.get(name := span["lean"][0])
        state = (
            "unknown"
            if used is None
            else "sorry"
            if "sorryAx" in used
            else "axiom"
            if used
            else "proved"
        )
        states[state] += 1
        wrong += [name] * (state != span["proof"])
    print(f"proof states: {dict(states)}; {len(wrong)} differ from Lean's {wrong[:10]}")


def compare_edits(folder, rows, constants, names, count):
    """Edits one random definition at a time. `span check` has no build of the edited text."""
    users = {}
    for key, row in rows.items():
        for used in row["uses"]:
            users.setdefault(used, []).append(key)
    keys = {row["name"]: key for key, row in rows.items()}

    def above(name):
        seen = set(pending := [keys[name]])
        for key in pending:
            pending += [user for user in users.get(key, ()) if user not in seen]
            seen.update(users.get(key, ()))
        return {rows[key]["name"] for key in seen} & set(names)

    kinds = ("definition", "instance")
    candidates = [
        c for c in constants if c.declaration.kind in kinds and c.name in keys and above(c.name)
    ]
    expected = found = extra = 0
    for constant in random.Random(0).sample(candidates, min(count, len(candidates))):
        path, source = folder / constant.module.path, constant.module.source
        original, (start, end) = path.read_bytes(), constant.declaration.body
        body = re.sub(rb":=|=>", rb"\g<0> id <|", source[start:end], count=1)
        try:
            path.write_bytes(source[:start] + body + source[end:])
            report = json.loads(output([SPAN, "check", "--format", "json"], folder))
        finally:
            path.write_bytes(original)
        said = {d["subject"] for d in report["diagnostics"] if d["code"].endswith("-changed")}
        true = above(constant.name)
        expected, found, extra = (
            expected + len(true),
            found + len(true & said),
            extra + len(said - true),
        )
        if said != true:
            print(
                f"  {constant.name}: missed {sorted(true - said)[:3]}, "
                f"more {sorted(said - true)[:3]}"
            )
    print(f"statements under the edits: {expected}; check reports {found}, and {extra} more")


def cost(command, folder, runs):
    """The medians of wall and processor time."""
    times = []
    for _ in range(runs):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        wall = Run(command, folder).once().wall
        times.append((wall, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before))
    return [statistics.median(each) for each in zip(*times, strict=True)]


def compare_costs(folder, modules, scratch, runs):
    # Touching a built file makes span ask Lean again, and leaves the build current.
    olean = f".lake/build/lib/lean/{modules[0].replace('.', '/')}.olean"
    commands = {
        "Lean imports the modules": ["lake", "env", "lean", str(scratch / "Imports.lean")],
        "verify, asking Lean": ["sh", "-c", 'touch "$0" && exec "$1" verify', olean, SPAN],
        "verify --no-cache": [SPAN, "verify", "--no-cache"],
        "lake build, with nothing to do": ["lake", "build", *(f"+{name}" for name in modules)],
        "verify, repeated": [SPAN, "verify"],
    }
    for title, command in commands.items():
        memory = megabytes(command, folder, "Rss")  # any other Lean would share its pages
        wall, processor = cost(command, folder, runs)
        print(f"{title:32}{wall:6.2f} s wall {processor:6.2f} s processor {memory:6.0f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("project", type=Path)
    parser.add_argument("--edits", type=int, default=20)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    folder = arguments.project.resolve()
    constants = written(folder)
    names = [each.name for each in constants if each.declaration.kind == "theorem"]
    modules = sorted({each.module.name for each in constants})
    link(folder, names)
    with tempfile.TemporaryDirectory() as scratch:
        rows = truth(folder, modules, Path(scratch))
        compare_proofs(folder, rows)
        output([SPAN, "accept", "--verify"], folder)
        print(f"{len(names)} theorems; span.lock has {(folder / 'span.lock').stat().st_size} bytes")
        if arguments.edits:
            compare_edits(folder, rows, constants, names, arguments.edits)
        if arguments.runs:
            linked = sorted({each.module.name for each in constants if each.name in set(names)})
            compare_costs(folder, linked, Path(scratch), arguments.runs)


if __name__ == "__main__":
    main()
