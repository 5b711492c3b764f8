"""How hovers, lenses and lists put an object and the state of a span into words."""

from span_lsp.alignment.objects import Item
from span_lsp.alignment.spans import Span
from span_lsp.ide.snapshot import Snapshot
from span_lsp.paper.unicode import to_unicode

DRIFT = ("paper-changed", "role-changed", "lean-changed", "meaning-changed")


def rendered(item: Item, latex: str) -> str:
    return to_unicode(latex, item.object.macros or item.paper.macros, item.paper.numbers)


def titled(item: Item) -> str:
    """ "Theorem 3.2 (Growth)"."""
    title = " ".join(rendered(item, item.object.title or "").split())
    return f"{item.heading} ({title})" if title else item.heading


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
