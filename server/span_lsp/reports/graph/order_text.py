"""The paper's order beside one that respects the dependencies."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.graph import Graph
from span_lsp.alignment.graph.order import cycles, linear_extension
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.reports.columns import columns
from span_lsp.reports.places import place_of
from span_lsp.reports.terminal import Palette, printable


def order_text(
    alignment: Alignment, graph: Graph, late: Sequence[Diagnostic], paint: Palette
) -> str:
    """`late` holds the `out-of-order` diagnostics."""
    header, *rows = _table(graph)
    sections = {
        "Out of order:": [_finding(alignment, found) for found in late],
        "Cycles, in which no order puts each after what it needs:": list(_cycles(graph)),
        "Forward proof dependencies, which are allowed:": [
            f"{graph.nodes[target].id} cites {graph.nodes[source].id}"
            for source, target in sorted(graph.arcs("forward-proof"), key=lambda arc: arc[::-1])
        ],
    }
    lines = [paint("bold", header), *rows]
    if not late:
        lines += ["", paint("success", "No statement is out of order.")]
    for heading, found in sections.items():
        if found:
            lines += ["", paint("bold", heading), *(f"  {printable(line)}" for line in found)]
    return "\n".join(lines) + "\n"


def _table(graph: Graph) -> list[str]:
    nodes = graph.nodes
    ordered = linear_extension(
        len(nodes), graph.arcs("statement"), graph.arcs("proof", "forward-proof", "uses")
    )
    rows, latest = [["#", "paper order", "dependency order", ""]], -1
    for place, node in enumerate(ordered):
        # The others only close the gaps that these leave.
        remark = f"moved down from {node + 1}" if node < latest else ""
        rows.append([str(place + 1), nodes[place].id, nodes[node].id, remark])
        latest = max(latest, node)
    return columns(rows, right=[0])


def _finding(alignment: Alignment, found: Diagnostic) -> str:
    path, line, column = place_of(alignment, found.location)
    return f"{path}:{line}:{column}: {found.code}: {found.headline}"


def _cycles(graph: Graph) -> Iterator[str]:
    count = len(graph.nodes)
    types = {edge.arc: edge.type for edge in graph.edges}
    found = [*cycles(count, graph.arcs("statement")), *cycles(count, graph.arcs())]
    for cycle in dict.fromkeys(map(tuple, found)):
        needing = [cycle[0], *reversed(cycle)]
        steps = (
            f"{'needs' if types[needed, node] == 'statement' else 'cites'} {graph.nodes[needed].id}"
            for node, needed in pairwise(needing)
        )
        yield f"{graph.nodes[cycle[0]].id} {', which '.join(steps)}"
