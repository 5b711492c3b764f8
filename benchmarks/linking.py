"""Time `span suggest LABEL` and `span link LABEL NAME` on a copy of a large project.

python benchmarks/linking.py PROJECT LABEL NAME [--runs N]
"""

import argparse
import os
import tempfile
from pathlib import Path

from measuring import SPAN, Run, add_theorem, compile_span, copy


def unlink(project: Path) -> None:
    for name in ("span.yaml", "span.lock"):
        (project / name).unlink(missing_ok=True)


def unlink_and_edit(project: Path) -> None:
    unlink(project)
    add_theorem(project)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("label")
    parser.add_argument("name")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    compile_span()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SPAN_CACHE_DIR"] = f"{folder}/cache"
        project = copy(arguments.project.resolve(), Path(folder))
        print(f"{'check, the first time':<28}{Run([SPAN, 'check'], project).once()}", flush=True)
        for words in (["suggest", arguments.label], ["link", arguments.label, arguments.name]):
            for what, prepare, runs in [
                ("the first time", unlink, 1),
                ("warm", unlink, arguments.runs),
                ("after an edit", unlink_and_edit, arguments.runs),
            ]:
                taken = Run([SPAN, *words], project, prepare, [0]).median(runs)
                print(f"{f'{words[0]}, {what}':<28}{taken}", flush=True)


if __name__ == "__main__":
    main()
