"""What each format says of a node."""

from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.graph import Graph
from span_lsp.alignment.link.objects import Item
from span_lsp.reports.places import Position, place_of
from span_lsp.reports.plain_text import one_line, titled
from span_lsp.reports.standing import Standing, end_standing


class Card(NamedTuple):
    id: str
    number: int | None  # an object's position in the paper, from 1
    kind: str
    heading: str
    statement: str
    section: str
    partners: tuple[str, ...]  # an object's declarations, or a declaration's objects
    standing: Standing
    place: Position


def cards(alignment: Alignment, graph: Graph) -> dict[int, Card]:
    """By node, in the order in which they are shown."""
    found = {}
    for index in graph.ordered():
        name, end = graph.nodes[index]
        spans, standing = alignment.spans_of(end), end_standing(alignment, end)
        if isinstance(end, Item):
            found[index] = Card(
                name,
                end.order + 1,
                end.object.kind,
                titled(end),
                one_line(end, end.object.statement),
                one_line(end, end.object.section),
                tuple(dict.fromkeys(each for span in spans for each in span.names)),
                standing,
                place_of(alignment, end.object.location),
            )
        else:
            found[index] = Card(
                name,
                None,
                alignment.lean.of(end).kind(end),
                name,
                " ".join(alignment.lean.display(end).split()),
                end.module.name,
                tuple(dict.fromkeys(each for span in spans for each in span.labels)),
                standing,
                place_of(alignment, end.location),
            )
    return found
