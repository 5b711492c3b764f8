"""Offsets as LSP positions, which count UTF-16 units, and back."""

from collections.abc import Mapping

from lsprotocol import types

from span_lsp.ide.shift import Shift
from span_lsp.ide.snapshot import Snapshot
from span_lsp.lsp.documents import Document, uri_of
from span_lsp.source import Lines, Location


def to_position(lines: Lines, offset: int) -> types.Position:
    line, column = lines.position(offset)
    head = lines.text[offset - column : offset]
    units = column if head.isascii() else len(head.encode("utf-16-le", "surrogatepass")) // 2
    return types.Position(line, units)


def to_range(lines: Lines, start: int, end: int) -> types.Range:
    return types.Range(to_position(lines, start), to_position(lines, end))


def plain_range(lines: Lines, start: int, end: int) -> dict[str, dict[str, int]]:
    """As the protocol's JSON."""
    ends = {"start": to_position(lines, start), "end": to_position(lines, end)}
    return {name: {"line": at.line, "character": at.character} for name, at in ends.items()}


def to_offset(lines: Lines, position: types.Position) -> int:
    """A position past the end of its line or its file is at that end."""
    units = lines.line(position.line).encode("utf-16-le", "surrogatepass")
    head = units[: 2 * position.character].decode("utf-16-le", "surrogatepass")
    return lines.start(position.line) + len(head)


class Places:
    """A snapshot's places, in the texts that the editor has now."""

    def __init__(self, snapshot: Snapshot, documents: Mapping[str, Document]) -> None:
        self.snapshot = snapshot
        self._documents = documents
        self._shifts: dict[str, Shift] = {}

    def absolute(self, path: str) -> str:
        files = self.snapshot.analysis.sources.files
        return files.disk.absolute(files.spelling(path))

    def document(self, path: str) -> Document | None:
        return self._documents.get(self.absolute(path))

    def uri(self, path: str) -> str:
        document = self.document(path)
        return document.uri if document else uri_of(self.absolute(path))

    def shift(self, path: str) -> Shift:
        if path not in self._shifts:
            self._shifts[path] = Shift(self.snapshot.text(path), self._lines(path).text)
        return self._shifts[path]

    def range(self, place: Location) -> types.Range:
        return to_range(self._lines(place.path), *self.shift(place.path).forward(*place[1:]))

    def location(self, place: Location) -> types.Location:
        return types.Location(self.uri(place.path), self.range(place))

    def address(self, place: Location) -> str:
        """A URI that opens the file at the place."""
        start = self.range(place).start
        return f"{uri_of(self.absolute(place.path))}#L{start.line + 1},{start.character + 1}"

    def _lines(self, path: str) -> Lines:
        document = self.document(path)
        return document.lines if document else self.snapshot.analysis.lines(path)
