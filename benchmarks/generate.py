"""Write a project of any size.

python benchmarks/generate.py FOLDER [--files N] [--length N] [--entries N] [--depth N]
"""

import argparse
from pathlib import Path
from typing import NamedTuple


class Size(NamedTuple):
    files: int = 20  # of theorems
    length: int = 50  # theorems in each
    entries: int = 50  # linked objects, each with a theorem of its own
    depth: int = 20  # of a chain of definitions, and of one of lemmas that ends in `sorry`


def generate(folder: Path, size: Size) -> None:
    (folder / "Big").mkdir(parents=True)
    modules = {"Chain": _chains(size.depth), "Linked": _linked(size)}
    modules |= {f"Part{number}": _part(number, size.length) for number in range(size.files)}
    for name, text in modules.items():
        (folder / "Big" / f"{name}.lean").write_text(text)
    (folder / "Big.lean").write_text("".join(f"import Big.{name}\n" for name in modules))
    (folder / "lakefile.toml").write_text('name = "big"\n[[lean_lib]]\nname = "Big"\n')
    objects = "".join(
        f"\\begin{{theorem}}\\label{{thm:{n}}}\n$f(x) \\le x + {n}$.\n\\end{{theorem}}\n"
        f"\\begin{{proof}} As for Theorem~\\ref{{thm:{n // 2}}}. \\end{{proof}}\n\n"
        for n in range(size.entries)
    )
    preamble = "\\documentclass{article}\n\\newtheorem{theorem}{Theorem}\n\\begin{document}\n"
    (folder / "main.tex").write_text(f"{preamble}{objects}\\end{{document}}\n")
    entries = "".join(f"  - paper: thm:{n}\n    lean: linked{n}\n" for n in range(size.entries))
    (folder / "span.yaml").write_text(f"version: 1\nentries:\n{entries}")


def _chains(depth: int) -> str:
    return "def f0 (x : Nat) := x\ntheorem step0 (x : Nat) : x ≤ x := sorry\n" + "".join(
        f"def f{n + 1} (x : Nat) := f{n} x\ntheorem step{n + 1} (x : Nat) : x ≤ x := step{n} x\n"
        for n in range(depth)
    )


def _linked(size: Size) -> str:
    return "import Big.Chain\n" + "".join(
        f"theorem linked{n} (x : Nat) : f{size.depth} x ≤ x + {n} :=\n"
        f"  Nat.le_add_right_of_le (step{size.depth} x)\n"
        for n in range(size.entries)
    )


def _part(number: int, length: int) -> str:
    return f"import Big.Chain\nnamespace Part{number}\n" + "".join(
        f"/-- Fact {n}. -/\ntheorem fact{n} (a b : Nat) (h : a ≤ b) : a ≤ b + {n} := by\n  omega\n"
        for n in range(length)
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    for field, default in Size._field_defaults.items():
        parser.add_argument(f"--{field}", type=int, default=default)
    arguments = vars(parser.parse_args())
    generate(arguments.pop("folder"), Size(**arguments))
