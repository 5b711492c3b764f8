"""The text of files: an editor's unsaved buffer where there is one, else what is on disk."""

from collections.abc import Mapping
from unicodedata import normalize

from span_lsp.workspace.decoding import as_utf8, decode
from span_lsp.workspace.disk import Disk, join


class Files:
    """One state of the project. The buffer of a file that was deleted does not count."""

    def __init__(self, disk: Disk, buffers: Mapping[str, str]) -> None:
        self.disk = disk
        self.buffers = buffers
        self._texts: dict[str, str] = {}

    def edited(self, buffers: Mapping[str, str]) -> "Files":
        """The same disk under other buffers."""
        files = Files(self.disk, buffers)
        files._texts = self._texts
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
        """The path as the disk spells it, which may differ in Unicode normalization."""
        if path.isascii() or self.disk.modified(path) is not None:
            return path
        found = "/" if path.startswith("/") else "."
        for part in path.split("/"):
            listing = self.disk.listing(found)
            names = (*listing.folders, *listing.files) if listing else ()
            same = (name for name in names if normalize("NFC", name) == normalize("NFC", part))
            found = join(found, next(same, part))
        return found
