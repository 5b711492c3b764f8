"""The paper's text as one string, with inputs inlined, and labels and tags cut out."""

from bisect import bisect_right

from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.scanner import HIDDEN
from span_lsp.source import Location

_RECENT = 400


class Transcript:
    """Statements are slices of this text. A position is an offset in it, not in a file."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.breaks = [0]  # positions that no paragraph runs across
        self.marks = 0  # counts the positions handed out, which a rewind would make wrong
        self._sources: list[tuple[int, Cursor, int]] = []
        self._length = 0

    def copy(self, cursor: Cursor, end: int) -> None:
        """Append the cursor's text up to `end`, from where the last copy stopped."""
        self._add(cursor, cursor.code[cursor.copied : end])
        cursor.copied = max(end, cursor.copied)

    def cut(self, cursor: Cursor) -> None:
        """Leave out the command just read, with its arguments."""
        self.marks += 1
        self._add(cursor, cursor.code[cursor.copied : cursor.start] + HIDDEN)
        cursor.copied = cursor.offset

    def position(self, cursor: Cursor, offset: int) -> int:
        """Where an offset of the cursor's text will be in the transcript, once it is copied."""
        self.marks += 1
        return self._length + offset - cursor.copied if offset > cursor.copied else self._length

    def end_paragraph(self, cursor: Cursor, offset: int) -> int:
        position = self.position(cursor, offset)
        self.breaks.append(position)
        return position

    def follows(self, position: int) -> bool:
        """Whether only blanks and cut commands, with no empty line, lie after a position."""
        count = self._length - position
        if position == 0 or not 0 < count < _RECENT:
            return False
        gap = "".join(piece[-count:] for piece in self.pieces[-8:])[-count:]
        return not gap.strip("\0 \t\n") and "\n\n" not in gap

    def rewind(self, count: int) -> str:
        """Remove every piece after the first `count`, and return the removed text."""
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
