"""Time a command by the clock and by the processor, and find its peak memory. Linux only."""

import compileall
import os
import re
import resource
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import span_lsp

# $SPAN names another version to measure.
SPAN = os.environ.get("SPAN") or str(Path(sys.executable).with_name("span"))


def compile_span() -> None:
    """pip compiles the bytecode of what it installs, but not of an editable install."""
    compileall.compile_dir(Path(span_lsp.__file__).parent, quiet=1)


def start(command: Sequence[str], folder: Path) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def finish(process: "subprocess.Popen[bytes]", statuses: Sequence[int] = (0, 1)) -> None:
    if process.wait() not in statuses:
        raise SystemExit(f"{process.args!r} ended with status {process.returncode}")


class Time(NamedTuple):
    wall: float
    cpu: float  # workers included; a busy machine distorts it less

    def __str__(self) -> str:
        return f"{self.wall:7.3f} s (cpu {self.cpu:6.3f} s)"

    def over(self, other: "Time") -> str:
        return f"{self.wall / other.wall:5.1f}× (cpu {self.cpu / other.cpu:4.1f}×)"


class Run(NamedTuple):
    command: Sequence[str]
    folder: Path
    prepare: Callable[[Path], object] | None = None
    statuses: Sequence[int] = (0, 1)

    def once(self) -> Time:
        if self.prepare:
            self.prepare(self.folder)
        wall, cpu = time.perf_counter(), _children_cpu()
        finish(start(self.command, self.folder), self.statuses)
        return Time(time.perf_counter() - wall, _children_cpu() - cpu)

    def median(self, runs: int) -> Time:
        return side_by_side([self], runs)[0]


def side_by_side(each: Sequence[Run], runs: int) -> list[Time]:
    """Their medians, taken in turns, so that a machine's changing speed affects them alike."""
    rounds = [[run.once() for run in each] for _ in range(runs)]
    return [
        Time(*map(statistics.median, zip(*times, strict=True)))
        for times in zip(*rounds, strict=True)
    ]


def _children_cpu() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def copy(project: Path, scratch: Path) -> Path:
    left_out = shutil.ignore_patterns(".git", ".lake", "span.lock")
    return shutil.copytree(project, scratch / project.name, symlinks=True, ignore=left_out)


def add_theorem(project: Path) -> None:
    source = (path := _largest(project)).read_bytes()
    path.write_bytes(source + b"\ntheorem added%d : True := trivial\n" % len(source))


def edit_proof(project: Path) -> None:
    """Adds a step to a proof in the middle of the file."""
    source = (path := _largest(project)).read_bytes()
    proofs = list(re.finditer(rb"(?m)^(?:theorem|lemma) (?:.*+\n ++)*?.*:= by\n", source))
    start = proofs[len(proofs) // 2].end()
    path.write_bytes(source[:start] + b"  skip\n" + source[start:])


def _largest(project: Path) -> Path:
    return max(project.rglob("*.lean"), key=lambda path: path.stat().st_size)


def megabytes(command: Sequence[str], folder: Path, field: str = "Pss") -> float:
    """The peak, over the process and its workers. Pss counts a shared page once; Rss, in each."""
    process, peak = start(command, folder), 0
    while process.poll() is None:
        peak = max(peak, _kilobytes(process.pid, field))
        time.sleep(0.02)
    finish(process)
    return peak / 1024


def _kilobytes(pid: int, field: str) -> int:
    try:
        rows = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        tasks = [Path(f"/proc/{pid}/task/{task}") for task in os.listdir(f"/proc/{pid}/task")]
        children = [child for task in tasks for child in (task / "children").read_text().split()]
    except OSError:
        return 0
    own = sum(int(row.split()[1]) for row in rows if row.startswith(f"{field}:"))
    return own + sum(_kilobytes(int(child), field) for child in children)
