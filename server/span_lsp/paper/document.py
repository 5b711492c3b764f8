"""Reads a paper from its roots."""

from bisect import bisect_right
from collections.abc import Sequence, Set
from posixpath import dirname

from span_lsp.paper import (
    conditionals,
    declarations,
    definitions,
    displays,
    environments,
    headings,
    includes,
    mentions,
)
from span_lsp.paper.classes import start_counters
from span_lsp.paper.model import Macro, Paper, PaperObject
from span_lsp.paper.objects import Findings
from span_lsp.paper.reader import Load, Reader
from span_lsp.source import Location

_HANDLERS = {
    f"\\{name}": handler
    for module in (
        *(conditionals, declarations, definitions, displays),
        *(environments, headings, includes, mentions),
    )
    for name, handler in module.COMMANDS.items()
}


def read_paper(roots: Sequence[str], load: Load) -> Paper:
    """Read one paper. A later root adds only what the earlier ones do not have."""
    parts: list[Findings] = []
    read: set[str] = set()
    for root in dict.fromkeys(roots):
        if root not in read:
            parts.append(Findings(_read_root(root, load, read)))
            read |= {root, *parts[-1].reader.body_files}
    homes = {name: part for part in reversed(parts) for name in part.labels}
    labels: dict[str, list[Location]] = {}
    numbers: dict[str, str] = {}
    macros: dict[str, Macro] = {}
    for part in parts:
        macros = part.macros | macros
        for label in part.reader.labels:
            name, location = label.mention[:2]
            if homes[name] is part:
                labels.setdefault(name, []).append(location)
                if number := label.owner.number:
                    numbers.setdefault(name, number)
    readers = [part.reader for part in parts]
    files = tuple(dict.fromkeys(path for reader in readers for path in reader.files))
    problems = {key: found for reader in readers for key, found in reader.problems.items()}

    def promote(label: str) -> PaperObject:
        return homes[label].promote(label)

    return Paper(
        root=roots[0] if roots else "",
        files=files,
        objects=tuple(item for part in parts for item in part.objects if homes[item.label] is part),
        labels=labels,
        references=tuple(found for reader in readers for found in reader.references),
        macros=macros,
        problems=tuple(problems.values()),
        title=next((reader.title for reader in readers if reader.title), None),
        promote=promote,
        rank=ReadingOrder([stretch for reader in readers for stretch in reader.stretches]).rank,
        loose_tags=tuple(dict.fromkeys(found for part in parts for found in part.loose_tags())),
        numbers=numbers,
    )


def _read_root(root: str, load: Load, skipped: Set[str]) -> Reader:
    reader = Reader(root, load, _HANDLERS)
    reader.skipped = skipped
    reader.roles.update(displays.ROLES)
    start_counters(reader)
    if (file := load(root)) is not None:
        # A fragment has no preamble. A \documentclass, should one come, starts one.
        reader.in_body = "\\begin{document}" not in file.code
        reader.enter(root, file, dirname(root))
        reader.run()
    return reader


class ReadingOrder:
    """Orders places by the stretch of a file, between two inputs, that they are in."""

    def __init__(self, stretches: list[tuple[str, int]]) -> None:
        self._count = len(stretches)
        self._stretches: dict[str, list[tuple[int, int]]] = {}
        for index, (path, offset) in enumerate(stretches):
            known = self._stretches.setdefault(path, [])
            if not known or offset > known[-1][0]:
                known.append((offset, index))

    def rank(self, location: Location) -> tuple[int, int]:
        known = self._stretches.get(location.path, [(0, self._count)])
        return known[bisect_right(known, (location.start, self._count)) - 1][1], location.start
