"""Finds the paragraph that a label in prose stands in or closes."""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import NamedTuple

from span_lsp.paper.model import Mention
from span_lsp.paper.tex.scanner import BLANK, readable
from span_lsp.paper.tex.transcript import Transcript
from span_lsp.source import Location

_LOOK_BACK = 4


class Paragraph(NamedTuple):
    statement: str
    extent: Location


class Paragraphs:
    def __init__(self, transcript: Transcript, text: str) -> None:
        self._text = text
        self._transcript = transcript
        self._found: dict[tuple[int, int, str], Paragraph] = {}

    @cached_property
    def _breaks(self) -> list[int]:
        gaps = re.finditer(r"\n[ \t]*+(?=\n)|\\par(?![a-zA-Z])", self._text)
        return sorted({*self._transcript.breaks, *(gap.end() for gap in gaps), len(self._text)})

    def around(self, position: int, label: Location) -> Paragraph:
        """The paragraph of the label that was cut out just before a position."""
        breaks = self._breaks
        index = min(bisect_left(breaks, position), len(breaks) - 1)
        for last in range(index, max(0, index - _LOOK_BACK), -1):
            paragraph = self.between(breaks[last - 1], breaks[last], label)
            if paragraph.statement and not re.fullmatch(r"\\end *\{[^{}]*\}", paragraph.statement):
                return _with_label(paragraph, label)
        return Paragraph("", label)

    def are_together(self, first: int, second: int) -> bool:
        return bisect_left(self._breaks, first) == bisect_left(self._breaks, second)

    def after(self, position: int, label: Location) -> Paragraph:
        """The first paragraph after a heading."""
        breaks = self._breaks
        index = bisect_right(breaks, position)
        for last in range(index, min(len(breaks), index + _LOOK_BACK)):
            paragraph = self.between(breaks[last - 1], breaks[last], label)
            if paragraph.statement:
                return _with_label(paragraph, label)
        return Paragraph("", label)

    def between(self, start: int, end: int, label: Location) -> Paragraph:
        """A stretch of the transcript, placed in the file of a label that stands in it."""
        key = start, end, label.path
        if key not in self._found:
            code = self._text[start:end]
            extent = label
            if code.strip(BLANK):
                first = self._transcript.locate(start + len(code) - len(code.lstrip(" \t\n")))
                last = self._transcript.locate(start + len(code.rstrip(" \t\n")) - 1)
                if first.path == last.path == label.path and first.start < last.end:
                    extent = Location(label.path, first.start, last.end)
            self._found[key] = Paragraph(readable(code).removesuffix("\\par").rstrip(), extent)
        return self._found[key]


def _with_label(paragraph: Paragraph, label: Location) -> Paragraph:
    path, start, end = paragraph.extent
    return paragraph._replace(extent=Location(path, min(start, label.start), max(end, label.end)))


class MentionIndex:
    """Finds the mentions that stand in an extent."""

    def __init__(self, mentions: list[Mention]) -> None:
        self._mentions = mentions
        self._found: dict[tuple[int, int], tuple[Mention, ...]] = {}

    @cached_property
    def _sorted(self) -> list[Mention]:
        return sorted(self._mentions, key=lambda found: found.location)

    def within(self, path: str, start: int, end: int) -> tuple[Mention, ...]:
        first, last = (
            bisect_left(self._sorted, (path, offset), key=lambda found: found.location[:2])
            for offset in (start, end)
        )
        if (first, last) not in self._found:
            self._found[first, last] = tuple(self._sorted[first:last])
        return self._found[first, last]
