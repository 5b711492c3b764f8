"""The text of files: an editor's unsaved buffer where there is one, else what is on disk."""

import os
import sys
from collections.abc import Mapping
from functools import cached_property
from unicodedata import normalize

from span_lsp.workspace.decoding import as_utf8, decode
from span_lsp.workspace.disk import Disk, join


class Files:
    """One state of the project. The buffer of a file that was deleted does not count."""

    def __init__(self, disk: Disk, buffers: Mapping[str, str]) -> None:
        self.disk = disk
        self.buffers = buffers
        self._texts: dict[str, str] = {}
        self._spellings: dict[str, str] = {}

    def edited(self, buffers: Mapping[str, str]) -> "Files":
        """The same disk under other buffers."""
        files = Files(self.disk, buffers)
        files._texts, files._spellings = self._texts, self._spellings
        return files

    def text(self, path: str) -> str | None:
        if (data := self.disk.read(path)) is None:
            return None
        if path in self.buffers:
            return self.buffers[path]
        if path not in self._texts:
            self._texts[path] = decode(data)
        return self._texts[path]

    def utf8(self, path: str) -> bytes | None:
        if (data := self.disk.read(path)) is None:
            return None
        if path in self.buffers:
            return self.buffers[path].encode(errors="replace")
        return as_utf8(data)

    def spelling(self, path: str) -> str:
        """The path as the disk, and so the editor, spells it. That may differ in Unicode
        normalization, and on Windows and macOS in case."""
        if not self._ignores_case and (path.isascii() or self.disk.modified(path) is not None):
            return path
        if path not in self._spellings:
            self._spellings[path] = self._look_up(path)
        return self._spellings[path]

    @cached_property
    def _ignores_case(self) -> bool:
        parent, name = os.path.split(self.disk.root)
        if name == name.swapcase():
            return sys.platform in ("win32", "darwin")
        try:
            return os.path.samefile(self.disk.root, os.path.join(parent, name.swapcase()))
        except OSError:
            return False

    def _look_up(self, path: str) -> str:
        parent, name = os.path.split(path)
        if name in ("", ".", ".."):
            return path
        folder = self.spelling(parent) if parent else "."
        listing = self.disk.listing(folder)
        names = (*listing.folders, *listing.files) if listing else ()
        if name not in names:
            name = next((each for each in names if self._fold(each) == self._fold(name)), name)
        return join(folder, name)

    def _fold(self, name: str) -> str:
        return normalize("NFC", name.lower() if self._ignores_case else name)
