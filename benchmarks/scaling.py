"""What ten times the size costs `check`, `accept` and `suggest`.

python benchmarks/scaling.py [--runs N]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from generate import Size, generate
from measuring import SPAN, Run, compile_span, megabytes, side_by_side

CHECK = [SPAN, "check", "--no-cache"]
# Large enough for the dimension, not Python's start, to set the cost.
STARTS = {
    "files": Size(files=300),
    "length": Size(length=1000),
    "entries": Size(entries=500),
    "depth": Size(depth=500),
}


def pair(scratch: Path, size: Size, dimension: str) -> list[Path]:
    """A project, and one ten times its size."""
    folders = [Path(tempfile.mkdtemp(dir=scratch)) for _ in range(2)]
    generate(folders[0], size)
    generate(folders[1], size._replace(**{dimension: 10 * getattr(size, dimension)}))
    return folders


def measure_check(scratch: Path, dimension: str, runs: int) -> None:
    """With every span accepted."""
    folders = pair(scratch, STARTS[dimension], dimension)
    for folder in folders:
        subprocess.run([SPAN, "accept", "--no-cache"], cwd=folder, check=True, capture_output=True)
    small, large = side_by_side([Run(CHECK, folder) for folder in folders], runs)
    less, more = (megabytes(CHECK, folder) for folder in folders)
    what = f"check, {dimension} from {getattr(STARTS[dimension], dimension)}"
    print(f"{what:<26}{small} →{large} {large.over(small)}  memory {more / less:.1f}×", flush=True)


def measure_without(scratch: Path, command: str, file: str, runs: int) -> None:
    """`accept` with no lock has every span to record; `suggest` with no ledger, all to rank."""

    def remove(folder: Path) -> None:
        (folder / file).unlink(missing_ok=True)

    folders = pair(scratch, Size(entries=300), "entries")
    each = [Run([SPAN, command, "--no-cache"], folder, remove) for folder in folders]
    small, large = side_by_side(each, runs)
    print(f"{command + ', spans from 300':<26}{small} →{large} {large.over(small)}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs = parser.parse_args().runs
    compile_span()
    with tempfile.TemporaryDirectory() as name:
        measure_without(Path(name), "accept", "span.lock", runs)
        measure_without(Path(name), "suggest", "span.yaml", runs)
        for dimension in STARTS:
            measure_check(Path(name), dimension, runs)
