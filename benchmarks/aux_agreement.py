"""Compares the labels and numbers that span reads with those in the .aux file of a TeX run.

    python benchmarks/aux_agreement.py paper/main.tex [build/main.aux]

Exits with 1 if a label is on one side only, or if span gives a number that TeX does not print.
"""

import argparse
import re
import sys
from pathlib import Path

from span_lsp.paper.assemble.document import read_paper
from span_lsp.paper.tex.scanner import TexFile, scan

NEW_LABEL = re.compile(r"\\newlabel\{([^{}]*)\}\{\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}")
# Labels that packages write for their own use.
INTERNAL = re.compile(r".*@.*|tocindent-?\d|LastPage|TotPages")


def read_aux(path: Path) -> dict[str, str]:
    """Each label's number, from an .aux file and from those that it includes."""
    text = path.read_text(encoding="utf-8", errors="replace")
    # memoir writes the title after the number.
    text = re.sub(r"(\\M@TitleReference *\{[^{}]*\})\{[^{}]*\}", r"\1", text)
    numbers = {
        label: re.sub(r"\\[a-zA-Z@]+ *|[{}$]", "", number).strip()
        for label, number in NEW_LABEL.findall(text)
        if not INTERNAL.fullmatch(label)
    }
    for name in re.findall(r"\\@input\{([^{}]*)\}", text):
        numbers |= read_aux(path.parent / name)
    return numbers


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("root", type=Path)
    parser.add_argument("aux", type=Path, nargs="?")
    arguments = parser.parse_args()
    root, aux = arguments.root, arguments.aux or arguments.root.with_suffix(".aux")
    for path in (root, aux):
        if not path.is_file():
            parser.error(f"there is no file {path}")

    def load(name: str) -> TexFile | None:
        path = root.parent / name
        return scan(path.read_text(encoding="utf-8", errors="replace")) if path.is_file() else None

    paper = read_paper([root.name], load)
    printed = read_aux(aux)
    faults = [f"only TeX has {label}" for label in printed if label not in paper.labels]
    faults += [f"only span has {label}" for label in paper.labels if label not in printed]
    faults += [
        f"{label}: span has {number}, TeX has {printed[label]}"
        for label, number in paper.numbers.items()
        if printed.get(label, number) != number
    ]
    for fault in faults:
        print(fault)
    theorems = [item for item in paper.objects if item.environment]
    same = [item for item in theorems if item.number and item.number == printed.get(item.label)]
    print(
        f"{root}: {len(printed)} labels, {len(paper.numbers)} with a number from span; "
        f"{len(same)} of {len(theorems)} theorem numbers agree; {len(faults)} disagreements"
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
