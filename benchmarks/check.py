"""Time `span check` beside span-lea's, on copies of real projects.

python benchmarks/check.py --span-lea OTHER_ENVIRONMENT/bin/span [--mathlib MATHLIB] PROJECT...
"""

import argparse
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from measuring import (
    SPAN,
    Run,
    Time,
    add_theorem,
    compile_span,
    copy,
    edit_proof,
    megabytes,
    side_by_side,
)

CHECK = [SPAN, "check"]
UNCACHED = [*CHECK, "--no-cache"]
PAPER = r"""\documentclass{article}\begin{document}
\begin{theorem}\label{thm:a} There are infinitely many primes. \end{theorem}
\end{document}"""


def span_lea(program: str, project: Path, paper: str) -> list[str]:
    return [program, "check", "--project", ".", "--paper", paper, "--lean-source", str(project)]


def report(what: str, taken: Time, baseline: Time) -> None:
    print(f"  {what:<28}{taken} {baseline.over(taken)}", flush=True)


def measure_project(project: Path, lea: str, runs: int) -> None:
    peer = Run(span_lea(lea, project, "blueprint/src/web.tex"), project)
    ways = {
        "--no-cache": Run(UNCACHED, project),
        "warm, a proof edited": Run(CHECK, project, edit_proof),
        "warm, a theorem added": Run(CHECK, project, add_theorem),
        "warm, nothing changed": Run(CHECK, project),
    }
    for title in (project.name, f"{project.name}, with every span accepted"):
        print(title)
        Run(CHECK, project).once()
        baseline, *times = side_by_side([peer, *ways.values()], runs)
        for what, taken in zip(["span-lea", *ways], [baseline, *times], strict=True):
            report(what, taken, baseline)
        subprocess.run([SPAN, "accept"], cwd=project, check=True, capture_output=True)
    (project / "span.lock").unlink()


def measure_dependency(project: Path, mathlib: Path, runs: int) -> None:
    print(f"{project.name}, with Mathlib in .lake/packages")
    twin = copy(project, project.parent / "with Mathlib")
    (twin / ".lake/packages").mkdir(parents=True)
    (twin / ".lake/packages/mathlib").symlink_to(mathlib)
    shutil.rmtree(os.environ["SPAN_CACHE_DIR"])
    for what, count, prepare in [
        ("the first run", 1, None),
        ("later runs", runs, None),
        ("after an edit", runs, add_theorem),
    ]:
        without, with_it = side_by_side(
            [Run(CHECK, each, prepare) for each in (project, twin)], count
        )
        wall, cpu = with_it.wall - without.wall, with_it.cpu - without.cpu
        print(f"  {what:<28}{wall:+7.3f} s (cpu {cpu:+6.3f} s)", flush=True)


def measure_mathlib(mathlib: Path, lea: str, scratch: Path) -> None:
    print("Mathlib as the project")
    project = scratch / "whole"
    project.mkdir()
    (project / "main.tex").write_text(PAPER)
    (project / "span.yaml").write_text(
        "entries: [{paper: 'thm:a', lean: Nat.exists_infinite_primes}]"
    )
    for name in ("lakefile.lean", "Mathlib.lean", "Mathlib"):
        (project / name).symlink_to(mathlib / name)
    baseline = Run(span_lea(lea, mathlib / "Mathlib", "main.tex"), project).once()
    report("span-lea", baseline, baseline)
    report("--no-cache", Run(UNCACHED, project).median(3), baseline)
    print(f"  peak memory {megabytes(UNCACHED, project):.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", type=Path, help="each with a blueprint")
    parser.add_argument("--span-lea", required=True, help="span-lea 0.2.0's `span`")
    parser.add_argument("--mathlib", type=Path, help="a checkout of Mathlib")
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()
    compile_span()
    lea = os.path.abspath(arguments.span_lea)
    mathlib = arguments.mathlib and arguments.mathlib.resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SPAN_CACHE_DIR"] = f"{folder}/cache"
        copies = [copy(project.resolve(), Path(folder)) for project in arguments.projects]
        time.sleep(2)  # span trusts no time stamp that is younger
        for project in copies:
            measure_project(project, lea, arguments.runs)
            if mathlib:
                measure_dependency(project, mathlib, arguments.runs)
        if mathlib:
            measure_mathlib(mathlib, lea, Path(folder))


if __name__ == "__main__":
    main()
