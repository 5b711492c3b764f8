"""Time a command, and find its peak memory. Linux only."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

SPAN = str(Path(sys.executable).with_name("span"))


def start(command: Sequence[str], folder: Path) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def finish(process: "subprocess.Popen[bytes]") -> None:
    if process.wait() not in (0, 1):
        raise SystemExit(f"{process.args!r} could not run")


class Run(NamedTuple):
    command: Sequence[str]
    folder: Path
    prepare: Callable[[Path], object] | None = None

    def seconds(self) -> float:
        if self.prepare:
            self.prepare(self.folder)
        began = time.perf_counter()
        finish(start(self.command, self.folder))
        return time.perf_counter() - began


def seconds(command: Sequence[str], folder: Path, runs: int) -> float:
    """The median wall time."""
    return side_by_side([Run(command, folder)], runs)[0]


def side_by_side(each: Sequence[Run], runs: int) -> list[float]:
    """Their medians, taken in turns, so that a machine's changing speed affects them alike."""
    rounds = [[run.seconds() for run in each] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def megabytes(command: Sequence[str], folder: Path) -> float:
    """The peak, over the process and its workers, with shared pages counted once."""
    process, peak = start(command, folder), 0
    while process.poll() is None:
        peak = max(peak, _kilobytes(process.pid))
        time.sleep(0.02)
    finish(process)
    return peak / 1024


def _kilobytes(pid: int) -> int:
    try:
        rows = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        tasks = [Path(f"/proc/{pid}/task/{task}") for task in os.listdir(f"/proc/{pid}/task")]
        children = [child for task in tasks for child in (task / "children").read_text().split()]
    except OSError:
        return 0
    own = sum(int(row.split()[1]) for row in rows if row.startswith("Pss:"))
    return own + sum(_kilobytes(int(child)) for child in children)
