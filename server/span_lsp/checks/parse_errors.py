"""Tells the user when a name may be missing only because span could not parse some Lean."""

import re

from span_lsp.alignment.alignment import Alignment
from span_lsp.lean.terms.lexer import last_component


def parse_error_notes(alignment: Alignment, name: str) -> tuple[str, ...]:
    """A line for each file that spells the name's last part in or after a parse error.

    An error can hide the declaration itself, or the `namespace` that gives it its full name.
    """
    notes = []
    for module in alignment.lean.modules:
        if not module.summary.has_errors:
            continue
        word = re.escape(last_component(name).encode(errors="replace"))
        uses = [m.start() for m in re.finditer(rb"(?<![\w'])%s(?![\w'])" % word, module.source)]
        errors = module.file.errors
        if before := [start for start, _ in errors if uses and start <= uses[-1]]:
            around = [start for start, end in errors for use in uses if start <= use < end]
            line = module.source.count(b"\n", 0, (around or before)[0]) + 1
            notes.append(f"span could not parse {module.path}:{line}, which may hide it")
    return tuple(notes)
