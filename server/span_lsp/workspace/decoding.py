"""Bytes as people save them, to text and back."""

import codecs
import re
from typing import NamedTuple

from span_lsp.refusal import Refusal
from span_lsp.source import Edit, Lines, Location, apply_edits

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_INPUTENC = rb"(?m)^[^%\r\n]*\\usepackage\s*\[(\w+)\]\s*\{inputenc\}"
_TEX_ENCODINGS = {"applemac": "mac-roman", "latin1": "cp1252", "ansinew": "cp1252"}
_LINE_END = r"\r*\n|\r"


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    """Read a stray byte as Windows-1252, or as Latin-1 where that has a gap."""
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("span-latin-1", _as_latin_1)


class Saved(NamedTuple):
    mark: bytes
    encoding: str
    text: str  # with its own line ends


def decode(data: bytes) -> str:
    return normalize_text(_saved(data).text)


def normalize_text(text: str) -> str:
    text = text.removeprefix("\ufeff")
    return re.sub(_LINE_END, "\n", text) if "\r" in text else text


def as_utf8(data: bytes) -> bytes:
    """`decode(data)` in UTF-8. For a clean file that is the same object, so it is held once."""
    if b"\r" not in data and b"\0" not in data[:64] and not data.startswith(codecs.BOM_UTF8):
        try:
            data.decode()
        except UnicodeDecodeError:
            pass
        else:
            return data
    return decode(data).encode()


def edit_saved(path: str, data: bytes, edits: list[Edit]) -> bytes:
    """Apply edits to `decode(data)`, and keep the encoding and each line's end."""
    mark, encoding, text = _saved(data)
    line_ends = list(re.finditer(_LINE_END, text))
    starts = [0, *(match.end() for match in line_ends)]
    lines = Lines(normalize_text(text))

    def saved_offset(offset: int) -> int:
        line, column = lines.position(offset)
        return starts[line] + column

    newline = line_ends[0][0] if line_ends else "\n"
    moved = [
        Edit(Location(path, saved_offset(start), saved_offset(end)), new.replace("\n", newline))
        for (_, start, end), new in edits
    ]
    try:
        if mark + text.encode(encoding) == data:
            return mark + apply_edits(text, moved).encode(encoding)
    except UnicodeEncodeError:
        pass
    cause = f"the edit cannot be saved in this file's encoding ({encoding}); save it as UTF-8"
    raise Refusal(cause, path)


def _saved(data: bytes) -> Saved:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            errors = "span-latin-1" if encoding == "utf-8" else "replace"
            return Saved(mark, encoding, data[len(mark) :].decode(encoding, errors))
    head = data[:64]
    if head.count(0) * 4 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        return Saved(b"", encoding, data.decode(encoding, "replace"))
    try:
        return Saved(b"", "utf-8", data.decode())
    except UnicodeDecodeError:
        encoding = _legacy_encoding(data)
        return Saved(b"", encoding, data.decode(encoding, "span-latin-1"))


def _legacy_encoding(data: bytes) -> str:
    if declared := re.search(_INPUTENC, data):
        name = declared[1].decode()
        try:
            encoding = codecs.lookup(_TEX_ENCODINGS.get(name, name)).name
            if b"a".decode(encoding) == "a" and encoding != "utf-8":
                return encoding
        except (LookupError, ValueError):
            pass
    # UTF-8 with a few pasted bytes has more well-formed characters than stray ones.
    readable = data.decode(errors="ignore")
    well_formed = len(readable) - len(readable.encode("ascii", "ignore"))
    return "utf-8" if well_formed > len(data) - len(readable.encode()) else "cp1252"
