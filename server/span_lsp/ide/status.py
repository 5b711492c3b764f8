"""The words that hovers, lenses and the view use for the state of a span."""

from span_lsp.alignment.link.spans import Span
from span_lsp.ide.snapshot import Snapshot
from span_lsp.reports.standing import OPEN_PROOFS

_PROOFS = OPEN_PROOFS | {"proved": "no sorry found", "defined": "defined"}


def state_words(snapshot: Snapshot, span: Span) -> list[str]:
    """The most urgent first. A finished proof is left out when the link needs attention."""
    state = snapshot.proof_states[span]
    if trouble := link_trouble(span):
        return [trouble]
    pending = standing(snapshot, span)
    if span in snapshot.causes:
        return list(filter(None, [pending, OPEN_PROOFS.get(state)]))
    is_proved = state == "proved" and span in snapshot.verified
    return list(filter(None, ["proved" if is_proved else _PROOFS.get(state), pending]))


def link_trouble(span: Span) -> str | None:
    if span.is_broken:
        return "broken link"
    if span.status == "incoherent":
        return "linked to the wrong kind of declaration"
    if span.status == "unverified":
        return "declaration not available to check"
    return None


def standing(snapshot: Snapshot, span: Span) -> str | None:
    """None for a span that has both sides and is as it was accepted."""
    codes = {found.code for found in snapshot.diagnostics.get(span, ())}
    if span in snapshot.causes:
        return "changed since it was accepted"
    if span.status == "paper_half":
        return "not formalized" if span.links else "not linked"
    if span.status == "lean_half":
        return "not in the paper"
    return "not accepted yet" if "unaccepted" in codes else None
