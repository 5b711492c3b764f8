"""Lay out an object beside its candidates, to fit the terminal."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from span_lsp.reports.terminal import Palette, printable, width

_SIDE_BY_SIDE = 120  # columns
_PAPER_SHARE = 0.4
_RESERVED_ROWS = 4  # for the last outcome, the rule, the keys and the prompt
_LEAST_LINES = 2  # of each text
_INDENT = "    "

Line = tuple[str | None, str]  # a colour, and text


class Panel(NamedTuple):
    """An object or a candidate."""

    heading: str
    remarks: Sequence[str]
    text: str
    viewed_by: str  # what to type to see all of it


class Screen:
    def __init__(self, paint: Palette, columns: int, rows: int) -> None:
        self._paint = paint
        self._columns = max(columns - 1, 30)
        self._rows = rows - _RESERVED_ROWS

    def rule(self, title: str) -> str:
        return self._paint("frame", f"── {title} " + "─" * (self._columns - width(title) - 4))

    def whole(self, card: Panel) -> str:
        return "\n".join(map(self._painted, _lines(card, self._columns, None)))

    def beside(self, paper: Panel, candidates: Sequence[Panel]) -> str:
        if self._columns + 1 < _SIDE_BY_SIDE:
            above = _lines(paper, self._columns, max(self._rows // 3, _LEAST_LINES))
            below = _stacked(candidates, self._columns, self._rows - len(above) - 1)
            return "\n".join(map(self._painted, [*above, (None, ""), *below]))
        left = int(self._columns * _PAPER_SHARE)
        pairs = zip_longest(
            _lines(paper, left, max(self._rows - 3, _LEAST_LINES)),
            _stacked(candidates, self._columns - left - 3, self._rows),
            fillvalue=(None, ""),
        )
        bar = self._paint("frame", "│")
        return "\n".join(
            f"{self._painted(a)}{' ' * (left - width(a[1]))} {bar} {self._painted(b)}".rstrip()
            for a, b in pairs
        )

    def _painted(self, line: Line) -> str:
        colour, text = line
        return self._paint(colour, text) if colour else text


def _stacked(cards: Sequence[Panel], columns: int, rows: int) -> list[Line]:
    """Each card takes what it needs of the rows to spare, so the best one shows most."""
    least = [len(_lines(card, columns, 1)) for card in cards]
    spare = max(rows - sum(least), 0)
    stacked: list[Line] = []
    for card, needed in zip(cards, least, strict=True):
        lines = _lines(card, columns, 1 + spare)
        spare -= len(lines) - needed
        stacked += lines
    return stacked


def _lines(card: Panel, columns: int, most: int | None) -> list[Line]:
    """`most` limits the lines of its text, which loses its own layout before it loses words."""
    lines: list[Line] = [("bold", line) for line in _wrapped(card.heading, columns)]
    for remark in card.remarks:
        wrapped = _wrapped(_INDENT + remark, columns)
        lines += [("dim", line) for line in _cut(wrapped, most and 1, columns, " …")]
    written = [line for line in card.text.split("\n") if line.strip()]
    text = [line for each in written for line in _wrapped(_INDENT + each, columns)]
    if most and len(text) > most:
        text = _wrapped(_INDENT + " ".join(card.text.split()), columns)
    return lines + [(None, line) for line in _cut(text, most, columns, f" … ({card.viewed_by})")]


def _cut(lines: list[str], most: int | None, columns: int, mark: str) -> list[str]:
    if most is None or len(lines) <= most:
        return lines
    return [*lines[: most - 1], _wrapped(lines[most - 1], columns - len(mark))[0] + mark]


def _wrapped(text: str, columns: int) -> list[str]:
    """At spaces, by the width on screen. What runs over keeps the indentation."""
    text = printable(text).rstrip()
    indent = " " * min(len(text) - len(text.lstrip()), columns // 3)
    longest = max((columns - len(indent)) // 2, 1)  # so that even wide characters fit
    lines = [indent]
    for word in re.findall(rf" ?[^ ]{{1,{longest}}}", text.lstrip()):
        if width(lines[-1] + word) > columns and lines[-1].strip():
            lines.append(indent + word.lstrip())
        else:
            lines[-1] += word
    return lines
