"""Which file of a dependency declares a name."""

import json
import os
import re
from functools import cached_property, partial

from span_lsp.refusal import Refusal
from span_lsp.workspace.cache import Cache
from span_lsp.workspace.decoding import as_utf8
from span_lsp.workspace.disk import Disk, join
from span_lsp.workspace.parallel import Progress, Workers

_PARALLEL_FILES = 400


class NameIndex:
    """Sorted lines of a name, a tab and a file's number, searched in place: nothing to unpack."""

    def __init__(self, folder: str, data: bytes) -> None:
        self._folder = folder
        self._data = data
        self._start = data.index(b"\n") + 1

    @staticmethod
    def pack(paths: list[str], names: list[tuple[str, ...]]) -> bytes:
        rows = [f"{name}\t{n}\n".encode() for n, held in enumerate(names) for name in held]
        return b"\0".join(map(os.fsencode, paths)) + b"\n" + b"".join(sorted(rows))

    def file_of(self, name: str) -> str | None:
        data, key = self._data, name.encode(errors="replace") + b"\t"
        low, high = self._start, len(data)
        while low < high:
            start = data.rfind(b"\n", 0, (low + high) // 2) + 1
            end = data.index(b"\n", start) + 1
            low, high = (end, high) if data[start:end] < key else (low, start)
        if not data.startswith(key, low):
            return None
        number = int(data[low : data.index(b"\n", low)].rpartition(b"\t")[2])
        return join(self._folder, os.fsdecode(self._paths[number]))

    @cached_property
    def _paths(self) -> list[bytes]:
        return self._data[: self._start - 1].split(b"\0")


class IndexStore:
    """Keeps each folder's index, in memory and in the cache, until a file in it changes."""

    def __init__(self, cache: Cache, progress: Progress | None) -> None:
        self.cache = cache
        self._progress = progress
        self._held: dict[tuple[str, str], tuple[str, NameIndex]] = {}

    def of(self, disk: Disk, folder: str, ending: str = ".lean") -> NameIndex:
        """The index of a folder's sources, or of a build's `.ilean` files."""
        stamp = disk.tree_stamp(f"{folder}/*{ending}")
        key = folder, ending
        if key not in self._held or self._held[key][0] != stamp:
            slot = f"names {disk.absolute(folder)} {ending}"
            if (data := self.cache.load(slot, stamp)) is None:
                data = self._build(disk, folder, ending)
                self.cache.store(slot, data, stamp)
            self._held[key] = stamp, NameIndex(folder, data)
        return self._held[key][1]

    def _build(self, disk: Disk, folder: str, ending: str) -> bytes:
        paths = sorted(e.path for e in disk.files_below(folder, ending) if "\n" not in e.path)
        is_large = len(paths) >= _PARALLEL_FILES
        title = f"Indexing {os.path.basename(folder) if ending == '.lean' else 'a build'}"
        progress = self._progress if is_large else None
        with Workers(_names_in, paths, is_large) as workers:
            names = workers.finish(progress and partial(progress, title))
        top = len(disk.absolute(folder)) + 1
        return NameIndex.pack([path[top:] for path in paths], names)


def _names_in(path: str) -> tuple[str, ...]:
    from span_lsp.lean.outline.reader import summarize  # a stored index needs no reader

    try:
        data = Disk(".").read_again(path) or b""
    except Refusal:
        return ()
    names = summarize(as_utf8(data)).names if path.endswith(".lean") else _compiled_names(data)
    return tuple(name for name in names if "\n" not in name)


def _compiled_names(ilean: bytes) -> tuple[str, ...]:
    """The constants that an index places in its own module. Parsing all its JSON would be slow."""
    module = re.search(rb'"module":\s*"([^"]*)"', ilean)
    keys = re.findall(rb'"\{\\"c\\":[^}]*\}\}"', ilean) if module else []
    try:
        own = (key for key in keys if module and b'"%s\\"' % module[1] in key)
        return tuple(str(json.loads(json.loads(key))["c"]["n"]) for key in own)
    except (ValueError, LookupError, TypeError):
        return ()
