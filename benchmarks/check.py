"""Time `span check` beside span-lea's, on copies of real projects.

python benchmarks/check.py --span-lea OTHER_ENVIRONMENT/bin/span [--mathlib MATHLIB] PROJECT...
"""

import argparse
import compileall
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from measuring import SPAN, megabytes, seconds, side_by_side

import span_lsp

CHECK = [SPAN, "check"]
UNCACHED = [*CHECK, "--no-cache"]
PAPER = r"""\documentclass{article}\begin{document}
\begin{theorem}\label{thm:a} There are infinitely many primes. \end{theorem}
\end{document}"""


def copy(project: Path, scratch: Path) -> Path:
    left_out = shutil.ignore_patterns(".git", ".lake", "span.lock")
    return shutil.copytree(project, scratch / project.name, symlinks=True, ignore=left_out)


def span_lea(program: str, project: Path, paper: str) -> list[str]:
    return [program, "check", "--project", ".", "--paper", paper, "--lean-source", str(project)]


def report(what: str, taken: float, baseline: float) -> None:
    print(f"  {what:<42}{taken:8.3f} s {baseline / taken:6.1f}×", flush=True)


def measure_project(project: Path, lea: str, mathlib: Path | None, runs: int) -> None:
    print(project.name)
    first = seconds(CHECK, project, 1)
    peer = span_lea(lea, project, "blueprint/src/web.tex")
    baseline, cold, warm = side_by_side([peer, UNCACHED, CHECK], project, runs)
    report("span-lea", baseline, baseline)
    report("--no-cache", cold, baseline)
    report("warm cache", warm, baseline)
    largest = max(project.rglob("*.lean"), key=lambda path: path.stat().st_size)

    def edit() -> None:
        largest.write_bytes(largest.read_bytes() + b"\n")

    edited = seconds(CHECK, project, runs, edit)
    report("warm cache, after an edit", edited, baseline)
    if mathlib:
        (project / ".lake/packages").mkdir(parents=True)
        (project / ".lake/packages/mathlib").symlink_to(mathlib)
        shutil.rmtree(os.environ["SPAN_CACHE_DIR"])
        print(f"  with Mathlib: first run {seconds(CHECK, project, 1) - first:+.2f} s, ", end="")
        print(f"later runs {seconds(CHECK, project, runs) - warm:+.3f} s, ", end="")
        print(f"after an edit {seconds(CHECK, project, runs, edit) - edited:+.3f} s")
        shutil.rmtree(project / ".lake")
    subprocess.run([SPAN, "accept"], cwd=project, check=True, capture_output=True)
    locked, baseline = side_by_side([UNCACHED, peer], project, runs)
    report("--no-cache, with every span accepted", locked, baseline)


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
    baseline = seconds(span_lea(lea, mathlib / "Mathlib", "main.tex"), project, 1)
    report("span-lea", baseline, baseline)
    report("--no-cache", seconds(UNCACHED, project, 3), baseline)
    print(f"  peak memory {megabytes(UNCACHED, project):.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", type=Path, help="each with a blueprint")
    parser.add_argument("--span-lea", required=True, help="span-lea 0.2.0's `span`")
    parser.add_argument("--mathlib", type=Path, help="a checkout of Mathlib")
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()
    # pip has compiled span-lea's bytecode; an editable install's may not be.
    compileall.compile_dir(Path(span_lsp.__file__).parent, quiet=1)
    lea = os.path.abspath(arguments.span_lea)
    mathlib = arguments.mathlib and arguments.mathlib.resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SPAN_CACHE_DIR"] = f"{folder}/cache"
        copies = [copy(project.resolve(), Path(folder)) for project in arguments.projects]
        time.sleep(2)  # span trusts no time stamp that is younger
        for project in copies:
            measure_project(project, lea, mathlib, arguments.runs)
        if mathlib:
            measure_mathlib(mathlib, lea, Path(folder))


if __name__ == "__main__":
    main()
