"""A span as it was accepted and as it is now: two texts for a diff editor.

Both hold every end, so the side that did not change is at hand, and only changes differ.
"""

from collections.abc import Iterator
from typing import NamedTuple

from span_lsp.alignment.drift.definitions import ChangedDefinition
from span_lsp.alignment.drift.drift import Change
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import LeanEnd, Span
from span_lsp.analysis import Analysis
from span_lsp.reports.plain_text import rendered

_ONLY_A_DIGEST = "(span.lock holds only a digest of the earlier text. Git's history has the text.)"


class Versions(NamedTuple):
    title: str
    accepted: str
    current: str


class _Part(NamedTuple):
    heading: str
    accepted: str
    current: str


def comparison(analysis: Analysis, label: str) -> Versions | None:
    """Of all that accepting the label would record. None if the lock holds none of it."""
    spans = [span for span in analysis.spans if label in span.key]
    parts = [part for span in spans for part in _parts(analysis, span)]
    if not parts:
        return None
    return Versions(
        spans[0].described,
        "\n".join(f"── {part.heading}\n{part.accepted}\n" for part in parts),
        "\n".join(f"── {part.heading}\n{part.current}\n" for part in parts),
    )


def _parts(analysis: Analysis, span: Span) -> Iterator[_Part]:
    review = analysis.drift.review(span)
    changes, gaps = review.changes, review.gaps
    if review.record is None:
        return
    for label in span.paper:
        if item := label.item:
            yield _paper_part(item, [change for change in changes if change.end is label])
    lean = [_lean_part(analysis, end, [c for c in changes if c.end is end]) for end in span.lean]
    shifts = {shift.name: shift for change in changes for shift in change.shifts}
    lean += [_definition_part(shift) for shift in shifts.values()]
    # What changed stands next to the paper, so that both are on the screen.
    yield from sorted(lean, key=lambda part: part.accepted == part.current)
    if gaps:
        yield _Part("Also", "", "\n".join(gaps))


def _paper_part(item: Item, changes: list[Change]) -> _Part:
    # A changed statement is shown as LaTeX, since two that differ may be rendered alike.
    same = rendered(item, item.object.statement)
    before, after = next(((c.before, c.after) for c in changes if c.what == "paper"), (same, same))
    for change in changes:
        if change.what == "role":
            before, after = f"{change.before}: {before}", f"{change.after}: {after}"
    return _Part(f"Paper: {item.described}", before, after)


def _lean_part(analysis: Analysis, end: LeanEnd, changes: list[Change]) -> _Part:
    constant = end.constant
    same = analysis.lean.display(constant) if constant else f"({end.state})"
    before, after = next(((c.before, c.after) for c in changes if c.what == "lean"), (same, same))
    return _Part(f"Lean: {end.name}", before, after)


def _definition_part(shift: ChangedDefinition) -> _Part:
    before, after = shift.before or _ONLY_A_DIGEST, shift.after
    if shift.replaces:
        before, after = f"{shift.replaces} {shift.before}", f"{shift.name} {after}"
    return _Part(f"Lean: {shift.name}, which {shift.path[0]} rests on", before, after)
