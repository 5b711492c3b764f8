"""The files that the editor has open.

pygls would keep them too, but it also ends lines at form feeds and U+2028, where editors do not.
"""

import os
import re
from functools import cached_property
from pathlib import Path

from pygls.uris import to_fs_path

from span_lsp.source import Lines


class Document:
    """One version of an open file. Its lines end in line feeds, whatever the editor's do."""

    def __init__(self, uri: str, path: str, version: int, text: str, newline: str) -> None:
        self.uri = uri
        self.path = path
        self.version = version
        self.text = text
        self.newline = newline

    @classmethod
    def opened(cls, uri: str, path: str, version: int, text: str) -> "Document":
        return cls(uri, path, version, _line_feeds(text), newline_of(text))

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.text)

    def spliced(self, version: int, start: int, end: int, new: str) -> "Document":
        lines = self.lines.spliced(start, end, _line_feeds(new))
        edited = Document(self.uri, self.path, version, lines.text, self.newline)
        edited.lines = lines
        return edited


def path_of(uri: str) -> str | None:
    """None for what is not a file, such as the old side of a diff."""
    path = to_fs_path(uri)
    return os.path.normpath(path) if path and os.path.isabs(path) else None


def uri_of(path: str) -> str:
    return Path(path).as_uri()


def newline_of(text: str) -> str:
    found = re.search(r"\r\n?|\n", text)
    return found[0] if found else "\n"


def _line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
