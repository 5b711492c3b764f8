"""Time how soon span is done with input that is too large or malformed.

python benchmarks/bad_input.py
"""

import tempfile
from pathlib import Path

from generate import Size, generate
from measuring import SPAN, Run, compile_span

ENTRY = "  - paper: thm:0\n    lean: linked0\n"
REFUSED, DONE = [2], [0, 1]
CASES = {
    "a ledger of 2,100,000 values": ("span.yaml", "entries:\n" + ENTRY * 420_000, REFUSED),
    "the same on one line": ("span.yaml", "entries: [" + "a, " * 2_100_000 + "]", REFUSED),
    "a ledger just under 64 MiB": ("span.yaml", "entries:\n" + ENTRY * 1_900_000, REFUSED),
    "a ledger over 64 MiB": ("span.yaml", "entries:\n" + ENTRY * 2_000_000, REFUSED),
    "a structure with 2,000 stray names": (
        "Big/Linked.lean",
        "structure linked0 where\n" + "".join(f"  (x{n} : Nat) stray\n" for n in range(2000)),
        DONE,
    ),
}

if __name__ == "__main__":
    compile_span()
    for what, (path, text, statuses) in CASES.items():
        with tempfile.TemporaryDirectory() as name:
            generate(folder := Path(name), Size(entries=1))
            (folder / path).write_text(text, encoding="utf-8")
            taken = Run([SPAN, "accept", "--no-cache"], folder, None, statuses).median(3)
            print(f"{what:<36}{taken}", flush=True)
