"""The parts of a file that no statement depends on, where most typing happens."""

import re

from span_lsp.lean.model import LeanFile

_LINES_AFTER = re.compile(rb"(?:[ \t]*+(?:--.*+)?\n)++")
_LINE_BEFORE = re.compile(rb'[ \t]*+(?:--[^"/\n]*+)?\n')  # it may not end a string or a comment


def proof_bounds(file: LeanFile) -> list[int]:
    """Where each theorem's proof starts and ends, and each run of comment lines by a declaration.

    A file with `mutual` has none, since those blocks are looked for in all of its text.
    """
    source, bounds = file.source, [0]
    for each in () if has_mutual(source) else file.declarations:
        first, last = each.extent
        if each.origin or first < bounds[-1]:
            continue
        start = end = source.rfind(b"\n", 0, first) + 1
        while start > bounds[-1] and _LINE_BEFORE.fullmatch(
            source, line := source.rfind(b"\n", 0, start - 1) + 1, start
        ):
            start = line
        if start > bounds[-1]:
            bounds += (start, end)
        if after := _LINES_AFTER.match(source, last):
            bounds += (each.body[0] if each.kind == "theorem" else last, after.end())
    return bounds[1:]


def has_mutual(source: bytes) -> bool:
    return b"mutual" in source and bool(re.search(rb"(?m)^[ \t]*mutual\b", source))
