"""The paper's text as one string: files joined, and what is no part of a statement cut out."""

from bisect import bisect_right

from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.scanner import HIDDEN
from span_lsp.source import Location

_RECENT = 400


class Transcript:
    """A position is an offset in the joined text."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.breaks = [0]  # positions that no paragraph runs across
        self.marks = 0  # counts the positions handed out, which a rewind would make wrong
        self._sources: list[tuple[int, Cursor, int]] = []
        self._length = 0

    def copy(self, cursor: Cursor, end: int) -> None:
        """Take in a cursor's text up to an offset."""
        self._add(cursor, cursor.code[cursor.copied : end])
        cursor.copied = max(end, cursor.copied)

    def cut(self, cursor: Cursor) -> None:
        """Leave out the command just read, with its arguments."""
        self.marks += 1
        self._add(cursor, cursor.code[cursor.copied : cursor.start] + HIDDEN)
        cursor.copied = cursor.offset

    def position(self, cursor: Cursor, offset: int) -> int:
        """The position of an offset that is still to be copied, and that will stay there."""
        self.marks += 1
        return self._length + offset - cursor.copied if offset > cursor.copied else self._length

    def end_paragraph(self, cursor: Cursor, offset: int) -> int:
        position = self.position(cursor, offset)
        self.breaks.append(position)
        return position

    def follows(self, position: int) -> bool:
        """Whether only space and cuts, but no empty line, have come since a recent position."""
        count = self._length - position
        if position == 0 or not 0 < count < _RECENT:
            return False
        gap = "".join(piece[-count:] for piece in self.pieces[-8:])[-count:]
        return not gap.strip("\0 \t\n") and "\n\n" not in gap

    def rewind(self, count: int) -> str:
        """Take back all but so many pieces, and return their text."""
        text = "".join(self.pieces[count:])
        del self.pieces[count:], self._sources[count:]
        self._length -= len(text)
        return text

    def locate(self, position: int) -> Location:
        """Where the character at a position was typed."""
        index = bisect_right(self._sources, position, key=lambda source: source[0]) - 1
        start, cursor, offset = self._sources[index]
        offset += position - start
        return cursor.locate(offset, min(offset + 1, len(cursor.code)))

    def _add(self, cursor: Cursor, piece: str) -> None:
        self.pieces.append(piece)
        self._sources.append((self._length, cursor, cursor.copied))
        self._length += len(piece)
