"""The result of `span compare --against`, as JSON."""

from typing import Any

from span_lsp.alignment.compare.comparison import Comparison, Pair
from span_lsp.alignment.compare.snapshots import SpanSnapshot


def compare_json(comparison: Comparison, against: str) -> dict[str, Any]:
    return {
        "against": against,
        "added": [_span(span) for span in comparison.added],
        "removed": [_span(span) for span in comparison.removed],
        "relinked": [_pair(pair) for pair in comparison.relinked],
        "changed": [_pair(pair) for pair in comparison.changed],
        "statements": [
            {"span": span.key, "side": side, "subject": subject, "before": before, "after": after}
            for span, side, subject, before, after in comparison.statements
        ],
        "definitions": [
            {"name": name, "spans": [span.key for span in spans]}
            for name, spans in comparison.definitions.items()
        ],
    } | ({"uncompared": comparison.uncompared} if comparison.uncompared else {})


def _pair(pair: Pair) -> dict[str, Any]:
    return {"before": _span(pair[0]), "after": _span(pair[1])}


def _span(span: SpanSnapshot) -> dict[str, Any]:
    return {
        "paper": span.labels,
        "lean": span.names,
        "kind": span.kind,
        "status": span.status,
        "proof": span.proof,
    }
