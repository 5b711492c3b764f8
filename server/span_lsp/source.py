"""Places in source text, and edits to it.

All text in the core is decoded, has no byte-order mark, and ends its lines with a line feed.
"""

from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple


class Location(NamedTuple):
    """A range of characters in a file. The path is relative to the project, with slashes."""

    path: str
    start: int
    end: int

    def touches(self, offset: int) -> bool:
        """Whether a cursor is in the range or just after it."""
        return self.start <= offset <= self.end


class Edit(NamedTuple):
    """Replace what stands at a location."""

    location: Location
    text: str


class Lines:
    """Turns offsets into lines and columns, both counted from 0, and back."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = [0, *accumulate([len(line) + 1 for line in text.split("\n")[:-1]])]

    def __len__(self) -> int:
        return len(self._starts)

    def position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._starts, offset) - 1
        return line, offset - self._starts[line]

    def start(self, line: int) -> int:
        return self._starts[line] if line < len(self._starts) else len(self.text)

    def line(self, line: int) -> str:
        return self.text[self.start(line) : self.start(line + 1)].removesuffix("\n")


def apply_edits(text: str, edits: list[Edit]) -> str:
    """Apply edits that do not overlap. Insertions at one place keep their order."""
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda edit: edit.location[1:]):
        pieces += [text[done : edit.location.start], edit.text]
        done = edit.location.end
    return "".join([*pieces, text[done:]])
