"""Compares the names that span reads from Lean sources with the constants that Lean has.

    python benchmarks/lean_names.py TOOLCHAIN/src/lean Init Std
    lake env python benchmarks/lean_names.py . Mathlib.Algebra.Group.Defs      # in a built Mathlib

It takes the modules that the given ones import and that have a source in the folder. `lean` must be
on PATH. Exits with 1 if span misses over 0.5% of the written and attribute-made names, or has one
that Lean lacks.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from span_lsp.lean.identifiers import normal_form, split_last
from span_lsp.lean.outline.generated_names import generates, possible_origins
from span_lsp.lean.outline.reader import read_lean

LEAST_FOUND = 0.995
WRITTEN, BY_ATTRIBUTE, INSTANCE, OTHER = GROUPS = (
    "written",
    "made by an attribute",
    "unnamed or derived instance",
    "notation, macro or inherited field",
)
NAMING_ATTRIBUTE = re.compile(
    r"to_additive|to_dual|to_fun|to_app|simps|ext\b|mk_iff|reassoc|elementwise|higher_order"
)


class LeanConstant(NamedTuple):
    is_private: bool
    place: tuple[int, ...]  # line, column, line, column of its name; empty for an auxiliary one


def constants_by_module(roots: list[str]) -> dict[str, dict[str, LeanConstant]]:
    program = Path(__file__).with_name("Names.lean")
    listed = subprocess.run(
        ["lean", "--run", program, *roots], stdout=subprocess.PIPE, encoding="utf-8", check=True
    )
    modules: dict[str, dict[str, LeanConstant]] = defaultdict(dict)
    for line in listed.stdout.splitlines():
        module, name, is_private, place = line.split("\t")
        constant = LeanConstant(is_private == "true", tuple(map(int, place.split())))
        modules[module][normal_form(name)] = constant
    return modules


def group_of(name: str, place: tuple[int, ...], lines: list[str]) -> str:
    """By the text where Lean places the name, and not by anything that span reads."""
    row, start, last_row, end = place
    text = lines[row - 1][start : end if last_row == row else None]
    last = split_last(name)[1]
    if NAMING_ATTRIBUTE.match(text) and re.search(r"\[", "".join(lines[max(row - 3, 0) : row])):
        return BY_ATTRIBUTE
    if split_last(normal_form(text))[1] == last:
        return WRITTEN
    return INSTANCE if last.startswith("inst") and not text.startswith("declare_") else OTHER


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", type=Path, help="the folder that module names start from")
    parser.add_argument("modules", nargs="+")
    parser.add_argument("--list", action="store_true", help="print each disagreement")
    arguments = parser.parse_args()
    modules = constants_by_module(arguments.modules)
    everywhere = {name for constants in modules.values() for name in constants}
    total, found, lacking = Counter[str](), Counter[str](), Counter[str]()
    faults: list[str] = []
    files = other_privacy = 0
    for module, constants in modules.items():
        path = arguments.sources.joinpath(*module.split(".")).with_suffix(".lean")
        if not path.is_file():
            continue
        files += 1
        file = read_lean(path.read_bytes())
        lines = file.source.decode().split("\n")
        read = {declaration.name: declaration for declaration in file.declarations}
        faults += [f"{module}: cannot read {file.text(extent)[:60]!r}" for extent in file.errors]
        for name, constant in constants.items():
            if not constant.place:
                continue
            total[group := group_of(name, constant.place, lines)] += 1
            origins = (read[each] for each in possible_origins(name) if each in read)
            if name in read or any(generates(origin, file, name) for origin in origins):
                found[group] += 1
            else:
                faults.append(f"{module}: only Lean has {name} ({group})")
            if group == WRITTEN and name in read and read[name].private != constant.is_private:
                other_privacy += 1
                faults.append(f"{module}: privacy of {name} ({read[name].keyword})")
        for name, declaration in read.items():
            if name not in everywhere:
                text = normal_form(file.text(declaration.name_extent))
                is_written = split_last(text)[1] == split_last(name)[1]
                is_instance = declaration.kind == "instance" or ".inst" in name
                group = WRITTEN if is_written else INSTANCE if is_instance else BY_ATTRIBUTE
                lacking[group] += 1
                faults.append(f"{module}: only span has {name} ({group})")
    if not total[WRITTEN]:
        parser.error(f"{arguments.sources} has the source of none of these modules")
    if arguments.list:
        print(*faults, sep="\n")
    print(f"{files} modules\n{'':36}{'Lean':>8}{'found':>8}{'only span':>11}")
    for group in GROUPS:
        print(f"{group:36}{total[group]:8}{found[group]:8}{lacking[group]:11}")
    share = (found[WRITTEN] + found[BY_ATTRIBUTE]) / (total[WRITTEN] + total[BY_ATTRIBUTE])
    print(f"{share:.2%} of the written and attribute-made names; {other_privacy} differ in privacy")
    return 1 if share < LEAST_FOUND or lacking[WRITTEN] or lacking[BY_ATTRIBUTE] else 0


if __name__ == "__main__":
    sys.exit(main())
