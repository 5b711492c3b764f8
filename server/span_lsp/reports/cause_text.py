"""A change in the terminal: what was edited, from what to what."""

from collections.abc import Iterator

from span_lsp.alignment.drift.causes import Cause
from span_lsp.checks.changes import difference_lines
from span_lsp.checks.problems import touched_text
from span_lsp.reports.check_text import painted_difference
from span_lsp.reports.terminal import Palette, printable


def taken_lines(paint: Palette, cause: Cause) -> Iterator[str]:
    """What accepting it has taken into the lock, or dropped from it."""
    first, *others = cause.edits
    if first.side == "link" and not first.after:
        yield from (printable(f"Dropped the link of {each.name}") for each in cause.edits)
        return
    touched = "" if first.side == "link" else f" ({touched_text(cause)})"
    yield printable(f"Accepted the change to {cause.title}{touched}")
    yield from painted_difference(paint, *difference_lines(first.before, first.after))
    if others:
        yield printable(f"   likewise: {', '.join(each.name for each in others)}")
