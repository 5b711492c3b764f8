"""The graph as JSON, and span-lea's audit of its edges."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph import Citation, Edge, Graph, Use
from span_lsp.alignment.order import Arc
from span_lsp.reports.graph.cards import Card, place_of


def graph_json(graph: Graph, shown: Mapping[int, Card]) -> dict[str, Any]:
    return {
        "nodes": [
            {
                "id": card.id,
                "kind": card.kind,
                "heading": card.heading,
                "statement": card.statement,
                "status": card.standing.status,
                "proof": card.standing.proof,
                "changed": card.standing.is_changed,
                "file": card.place.path,
                "line": card.place.line,
            }
            for card in shown.values()
        ],
        "edges": [
            {"from": shown[edge.source].id, "to": shown[edge.target].id, "type": edge.type}
            for edge in graph.edges
        ],
    }


def provenance_json(
    alignment: Alignment, whole: Graph, drawn: Graph, hidden: Collection[Arc], is_reduced: bool
) -> dict[str, Any]:
    """Why each edge exists, and whether it is drawn. The display policy took out `hidden`."""
    displayed = set(drawn.arcs())
    edges = []
    for edge in whole.edges:
        fate = "suppressed_by_display_policy" if edge.arc in hidden else "transitively_reduced"
        edges.append(_audit(alignment, whole, edge, "displayed" if edge.arc in displayed else fate))
    fates = Counter(f"{edge['status']}:{edge['display_kind'] or 'none'}" for edge in edges)
    sources = alignment.sources
    return {
        "schema": "span/edge-provenance/1",
        "edge_source": "native",
        "edge_reduction": "transitive" if is_reduced else "none",
        "papers": [paper.root for paper in sources.papers],
        "lean_inputs": list(sources.options.lean or (each.text for each in sources.ledger.lean)),
        "ledger": sources.ledger.path if sources.has_ledger else None,
        "summary": {
            "edges": len(edges),
            "displayed": len(displayed),
            "displayed_statement": fates["displayed:statement"],
            "displayed_proof": fates["displayed:proof"],
            "by_status": dict(sorted(fates.items())),
        },
        "edges": edges,
    }


def _audit(alignment: Alignment, graph: Graph, edge: Edge, status: str) -> dict[str, Any]:
    source, target = graph.nodes[edge.source].id, graph.nodes[edge.target].id
    kind = "statement" if edge.type == "statement" else "proof"
    is_cited = any(isinstance(reason, Citation) for reason in edge.reasons)

    def explained(reason: Use | Citation) -> dict[str, Any]:
        if isinstance(reason, Use):
            return {
                "source": "lean",
                "rule": "declaration_dependency",
                "dependency_owner": source,
                "dependent_owner": target,
                "dependency_decl": reason.used.name,
                "dependent_decl": reason.user.name,
            }
        return {
            "source": "latex",
            "rule": "inline_label_in_proof" if reason.is_nested else "proof_ref",
            "paper": reason.location.path,
            "line": place_of(alignment, reason.location).line,
            "ref_label": reason.label,
            "proof_target": target,
        }

    return {
        "from": source,
        "to": target,
        "status": status,
        "displayed": status == "displayed",
        "display_kind": kind if status == "displayed" else None,
        "raw_kinds": sorted({kind, "proof" if is_cited else kind}),
        "forward_in_paper": edge.target < edge.source < len(alignment.objects),
        "provenance": [explained(reason) for reason in edge.reasons],
    }
