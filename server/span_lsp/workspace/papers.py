"""The project's papers. Only a file whose text changed is scanned again."""

import os
from collections.abc import Callable, Sequence
from typing import NamedTuple

from span_lsp.paper.document import read_paper
from span_lsp.paper.model import Paper
from span_lsp.paper.scanner import TexFile, is_root, scan
from span_lsp.workspace.disk import join
from span_lsp.workspace.files import Files

BLUEPRINT = "blueprint/src"
_EDITIONS = ("web.tex", "print.tex")


class _Read(NamedTuple):
    paper: Paper
    loaded: dict[str, TexFile | None]


class PaperStore:
    def __init__(self) -> None:
        self._scanned: dict[str, TexFile] = {}
        self._read: dict[tuple[str, ...], _Read] = {}
        self._is_root: dict[str, tuple[str, bool]] = {}

    def load(self, files: Files, named: Sequence[str], found: Sequence[str]) -> tuple[Paper, ...]:
        """The papers of the `named` roots, and of those `found` files that are roots."""
        roots = [path for path in found if self._starts_document(files, path)]
        if not roots and not named:
            roots = list(found)  # chapters with no preamble yet
        before, self._read = self._read, {}
        for group in _group_editions([*named, *roots]):
            read = before.get(group)
            if not read or any(self._scan(files, p) is not tex for p, tex in read.loaded.items()):
                read = self._assemble(files, group)
            self._read[group] = read
        used = {path for read in self._read.values() for path in read.loaded}
        self._scanned = {path: tex for path, tex in self._scanned.items() if path in used}
        papers = [read.paper for read in self._read.values()]
        return tuple(p for p in papers if p.root in named or not _is_included(p, papers))

    def _starts_document(self, files: Files, path: str) -> bool:
        text = files.text(path) or ""
        if path not in self._is_root or self._is_root[path][0] != text:
            self._is_root[path] = text, is_root(text)
        return self._is_root[path][1]

    def _assemble(self, files: Files, roots: tuple[str, ...]) -> _Read:
        loaded: dict[str, TexFile | None] = {}

        def load(path: str) -> TexFile | None:
            loaded[path] = self._scan(files, path)
            return loaded[path]

        return _Read(read_paper(roots, load), loaded)

    def _scan(self, files: Files, path: str) -> TexFile | None:
        if (text := files.text(files.spelling(path))) is None:
            return None
        if path not in self._scanned or self._scanned[path].text != text:
            self._scanned[path] = scan(text)
        return self._scanned[path]


def _is_included(paper: Paper, papers: Sequence[Paper]) -> bool:
    return any(paper.root in other.files and other.root not in paper.files for other in papers)


def _group_editions(roots: Sequence[str]) -> list[tuple[str, ...]]:
    """A blueprint's web.tex and print.tex are one paper."""
    groups: dict[tuple[str, ...], None] = {}
    for root in roots:
        editions = tuple(join(os.path.dirname(root), name) for name in _EDITIONS)
        groups[editions if root in editions and set(editions) <= set(roots) else (root,)] = None
    return list(groups)


def blueprint_roots(exists: Callable[[str], bool]) -> list[str]:
    return [path for name in _EDITIONS if exists(path := f"{BLUEPRINT}/{name}")]
