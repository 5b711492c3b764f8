"""Times suggestions on a project, in a copy without its ledger and its \\lean tags.

    python benchmarks/suggest.py path/to/pfr

Times are CPU time. Exits with 1 if the whole command takes 3 s, or one label 100 ms.
"""

import argparse
import gc
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from span_lsp.alignment.suggest.ranker import Ranker
from span_lsp.project import Project
from span_lsp.workspace.options import Options

COMMAND_SECONDS = 3.0
LABEL_SECONDS = 0.1
RUNS = 3


def copy_unlinked(source: Path, target: Path) -> None:
    left_out = shutil.ignore_patterns(".git", ".lake", "span.yaml", "span.lock", "*.lea")
    shutil.copytree(source, target, ignore=left_out, symlinks=True)
    for file in target.rglob("*.tex"):
        if not file.is_symlink():
            file.write_bytes(re.sub(rb"\\lean\s*\{[^}]*\}", b"", file.read_bytes()))


def command_seconds(root: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "span_lsp", "suggest", "--format", "json", "--no-cache"]
    subprocess.run([*command, "--project", root], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def edits(project: Project, side: str) -> list[tuple[str, str]]:
    """For each object, new text for its own file, or for the longest Lean file."""
    analysis = project.analyse()
    Ranker(analysis).prepare()
    gc.collect()
    gc.freeze()  # as the server does once it is prepared
    longest = max(analysis.lean.modules, key=lambda module: len(module.source)).path
    paths = [longest if side == "Lean" else item.object.location.path for item in analysis.objects]
    return [(path, analysis.text(path) + "\n" * count) for count, path in enumerate(paths, 1)]


def label_seconds(root: Path, side: str) -> Iterator[float]:
    """For each object, the first question after an edit."""
    project = Project(str(root), Options(cache=False))
    for number, (path, text) in enumerate(edits(project, side)):
        project.workspace.set_buffer(path, text)
        analysis = project.analyse()
        start = time.process_time()
        Ranker(analysis).for_item(analysis.objects.items[number])
        yield time.process_time() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("project", type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "project")
        copy_unlinked(parser.parse_args().project, root)
        whole = median(command_seconds(root) for _ in range(RUNS))
        print(f"span suggest --format json --no-cache: {whole:.2f} s")
        is_met = whole < COMMAND_SECONDS
        for side in ("paper", "Lean"):
            times = sorted(label_seconds(root, side))
            print(
                f"one label after an edit to the {side}: median {median(times) * 1000:.0f} ms, "
                f"95th percentile {times[len(times) * 95 // 100] * 1000:.0f} ms, "
                f"slowest {times[-1] * 1000:.0f} ms of {len(times)}"
            )
            is_met &= times[-1] < LABEL_SECONDS
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
