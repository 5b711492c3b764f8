"""How hovers, lenses and lists put the state of a span into words."""

from span_lsp.alignment.link.spans import Span
from span_lsp.ide.snapshot import Snapshot

DRIFT = ("paper-changed", "role-changed", "lean-changed", "meaning-changed")


def standing(snapshot: Snapshot, span: Span) -> str | None:
    """What its status leaves unsaid."""
    codes = {found.code for found in snapshot.diagnostics.get(span, ())}
    if not codes.isdisjoint(DRIFT):
        return "changed since it was accepted"
    if span.status == "paper_half":
        return "not formalized" if span.links else "not linked"
    if span.status == "lean_half":
        return "not in the paper"
    return "not accepted yet" if "unaccepted" in codes else None
