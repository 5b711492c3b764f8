"""What ten times the files, the file length, the entries or the depth costs.

python benchmarks/scaling.py
"""

import subprocess
import tempfile
from pathlib import Path

from generate import Size, generate
from measuring import SPAN, megabytes, seconds

CHECK = [SPAN, "check", "--no-cache"]
# Large enough for the dimension, not Python's start, to set the cost.
STARTS = {
    "files": Size(files=300),
    "length": Size(length=1000),
    "entries": Size(entries=500),
    "depth": Size(depth=500),
}


def cost(size: Size) -> tuple[float, float]:
    """Of a check with every span accepted."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        generate(folder, size)
        subprocess.run([SPAN, "accept", "--no-cache"], cwd=folder, check=True, capture_output=True)
        return seconds(CHECK, folder, 3), megabytes(CHECK, folder)


if __name__ == "__main__":
    for dimension, size in STARTS.items():
        start = getattr(size, dimension)
        time, memory = cost(size)
        more_time, more_memory = cost(size._replace(**{dimension: 10 * start}))
        print(
            f"{dimension:<8}{start:>5} → {10 * start:<6}"
            f"{time:6.2f} → {more_time:5.2f} s ({more_time / time:4.1f}×)"
            f"{memory:6.0f} → {more_memory:4.0f} MB ({more_memory / memory:4.1f}×)",
            flush=True,
        )
