"""A statement's text is as accepted, but a definition that it rests on is not.

The definition may lie at any depth in the project; the message names it and the way to it.
Definitions in dependencies are not followed.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.spans import LeanEnd
from span_lsp.checks.changes import changed, changes
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.checks.proofs import steps_text


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span, change in changes(alignment, "meaning"):
        if not isinstance(end := change.end, LeanEnd):
            continue
        shift, *others = change.shifts
        name = shift.path[-1]
        subject = f"{end.name}, accepted for {span.described},"
        headline = f"{subject} rests on {name}, which has changed"
        if shift.replaces:
            headline = f"{subject} rests on {name}, and no longer on {shift.replaces}"
        details = [f"by way of {steps_text(shift.path)}"] if len(shift.path) > 2 else []
        if others:
            details.append(f"also changed: {', '.join(other.path[-1] for other in others)}")
        place = shift.constant.location
        found = changed(span, change, end.name, headline, place, "the paper still means this")
        yield found._replace(details=tuple(details))


CHECK = Check("error", find)
