"""The project's Lean files as modules. Only a file whose text changed is read again."""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from span_lsp.lean.model import LeanFile
from span_lsp.lean.module import Module, Summary
from span_lsp.lean.reader import read_lean, summarize
from span_lsp.workspace.cache import Cache
from span_lsp.workspace.disk import Disk, digest
from span_lsp.workspace.files import Files
from span_lsp.workspace.lake import Package, module_name, package_of
from span_lsp.workspace.parallel import Progress, can_fork, map_in_parallel

# Below this much new text, even forking costs more than it saves.
SHARED_BYTES = 2**19
# From here, few files will be needed in full: only their names are read at first, and cached.
LARGE_BYTES = 6 * 2**20

Meanwhile = Callable[[], object] | None


class _Facts(NamedTuple):
    source: bytes
    summary: Summary
    read: Callable[[], LeanFile]


class _Place(NamedTuple):
    name: str
    in_library: bool
    is_built_root: bool
    ilean: str | None
    ilean_modified: int | None


class ModuleStore:
    def __init__(self, cache: Cache, progress: Progress | None) -> None:
        self._cache = cache
        self._progress = progress
        self._facts: dict[str, _Facts] = {}
        self._places: dict[str, _Place] = {}
        self.modules: dict[str, Module] = {}

    def load(
        self, files: Files, paths: Sequence[str], packages: Sequence[Package], meanwhile: Meanwhile
    ) -> None:
        """Hold exactly these files. `meanwhile` may be called while other processes read."""
        before = self.modules
        self._facts = {path: self._facts[path] for path in paths if path in self._facts}
        self.modules = {path: before[path] for path in self._facts}
        self.update(files, paths, packages, meanwhile)
        self.modules = {path: self.modules[path] for path in paths if path in self._facts}

    def update(
        self,
        files: Files,
        paths: Iterable[str],
        packages: Sequence[Package],
        meanwhile: Meanwhile = None,
    ) -> None:
        """Look at these files again."""
        paths = list(paths)
        changed = {}
        for path in paths:
            if (source := files.utf8(path)) is None:
                self._facts.pop(path, None)
            elif path not in self._facts or self._facts[path].source != source:
                changed[path] = source
        self._facts.update(zip(changed, self._read(files.disk, changed, meanwhile), strict=True))
        unpackaged = [path for path in self._facts if not package_of(path, packages)]
        imported = {name for path in unpackaged for name in self._facts[path].summary.imports}
        for path in dict.fromkeys([*paths, *unpackaged]):
            if facts := self._facts.get(path):
                place = _place(files, path, facts.source, packages, imported)
                if path in changed or place != self._places.get(path):
                    self._places[path] = place
                    self.modules[path] = _module(files.disk.root, path, facts, place)

    def built_roots(self) -> tuple[Module, ...]:
        return tuple(m for path, m in self.modules.items() if self._places[path].is_built_root)

    def _read(self, disk: Disk, sources: dict[str, bytes], meanwhile: Meanwhile) -> list[_Facts]:
        texts = list(sources.values())
        size = sum(map(len, texts))
        if size >= LARGE_BYTES:
            return list(map(_lazy, texts, self._summaries(disk, texts, meanwhile)))
        if size >= SHARED_BYTES and can_fork():
            files = map_in_parallel(_read_without_source, texts, meanwhile=meanwhile)
            return [_eager(f._replace(source=text)) for f, text in zip(files, texts, strict=True)]
        return [_eager(read_lean(text)) for text in texts]

    def _summaries(self, disk: Disk, texts: list[bytes], meanwhile: Meanwhile) -> list[Summary]:
        slot = f"summaries {disk.root}"
        is_cached = self._cache.enabled and not self._facts
        keys = [digest(text) if is_cached else str(number) for number, text in enumerate(texts)]
        stored = json.loads((is_cached and self._cache.load(slot)) or "{}")
        known = {
            key: Summary(tuple(names), tuple(imports), *flags)
            for key, (names, imports, *flags) in stored.items()
        }
        unread = {key: text for key, text in zip(keys, texts, strict=True) if key not in known}
        summaries: Iterable[Summary] = map(summarize, unread.values())
        if sum(map(len, unread.values())) >= LARGE_BYTES:
            report = self._progress and partial(self._progress, "Reading Lean files")
            summaries = map_in_parallel(summarize, list(unread.values()), report, meanwhile)
        known.update(zip(unread, summaries, strict=True))
        if is_cached and unread:
            self._cache.store(slot, json.dumps({key: known[key] for key in keys}).encode())
        return [known[key] for key in keys]


def _lazy(source: bytes, summary: Summary) -> _Facts:
    return _Facts(source, summary, partial(read_lean, source))


def _eager(file: LeanFile) -> _Facts:
    return _Facts(file.source, Summary.of(file), lambda: file)


def _read_without_source(source: bytes) -> LeanFile:
    """The parent has the source, so a child need not send it back."""
    return read_lean(source)._replace(source=b"")


def _place(
    files: Files, path: str, source: bytes, packages: Sequence[Package], imported: set[str]
) -> _Place:
    if (package := package_of(path, packages)) is None:
        # With no lakefile, the imports show which folder the names start from.
        parts = module_name(path, "").split(".")
        names = [".".join(parts[start:]) for start in range(len(parts))]
        return _Place(next((n for n in names if n in imported), names[0]), False, False, None, None)
    name, target = package.module_of(path)
    # An old version of the project, kept in a folder with its own lakefile, is a stray copy.
    outer = (each for each in packages if each is not package and package_of(path, [each]))
    if any(library.holds(name) for each in outer for library in each.lakefile.libraries):
        target = None
    ilean = package.ilean_of(name)
    built = files.disk.modified(ilean) if ilean else None
    if built is not None:
        is_saved = path not in files.buffers or files.edited({}).utf8(path) == source
        if not is_saved or built < (files.disk.modified(path) or 0):
            built = None
    return _Place(name, target is not None, bool(target and target.builds(name)), ilean, built)


def _module(root: str, path: str, facts: _Facts, place: _Place) -> Module:
    is_fresh = place.ilean and place.ilean_modified is not None
    return Module(
        path,
        place.name,
        *facts,
        in_library=place.in_library,
        ilean=partial(Disk(root).read_again, place.ilean) if place.ilean and is_fresh else None,
    )
