"""The graph as SVG in two dimensions: small nodes in layers."""

from collections.abc import Collection, Mapping

from span_lsp.alignment.graph.graph import Graph
from span_lsp.kinds import DEFINITIONS
from span_lsp.reports.graph.cards import Card, key
from span_lsp.reports.graph.layout import layered
from span_lsp.reports.graph.look import LINES, SOLID
from span_lsp.reports.graph.measuring import wrapped
from span_lsp.reports.graph.shapes import box, legend, line, picture, shape, text
from span_lsp.reports.markup import escape, tag

NODE_WIDTH, NODE_HEIGHT = 156, 40
_PADDING, _MARGIN, _LEGEND_WIDTH = 9, 16, 520


def layers_document(graph: Graph, shown: Mapping[int, Card], focus: Collection[str]) -> str:
    layout = layered(len(graph.nodes), tuple(graph.arcs()), NODE_WIDTH, NODE_HEIGHT)
    above, top = legend({edge.type for edge in graph.edges}, key(shown), _MARGIN, _MARGIN)
    parts = [
        line(edge.type, path, marker_end=f"url(#head-{edge.type})")
        for edge, path in zip(graph.edges, layout.paths, strict=True)
    ]
    for node, card in shown.items():
        shift = "translate({} {})".format(*layout.corners[node])
        parts.append(tag("g", small_node(card, card.id in focus), "node", transform=shift))
    top += 2 * _MARGIN
    drawing = tag("g", "\n".join(parts), transform=f"translate({_MARGIN} {top})")
    width, height = max(layout.width, _LEGEND_WIDTH) + 2 * _MARGIN, top + layout.height + _MARGIN
    return picture([arrow_heads(), above, drawing], width, height, is_file=True) + "\n"


def small_node(card: Card, is_bold: bool = False) -> str:
    """A definition has square corners, and a result round ones."""
    ink, faint = ("paper", "paper") if card.state in SOLID else ("ink", "faint")
    room = NODE_WIDTH - 2 * _PADDING
    return "".join(
        [
            tag("title", escape(f"{card.heading} [{card.id}]: {card.verdict}")),
            box(
                card.state,
                width=NODE_WIDTH,
                height=NODE_HEIGHT,
                rx=0 if card.kind in DEFINITIONS else 9,
                stroke_width=3 if is_bold else 1.2,
            ),
            text(clipped(card.name, room - 14, 13), _PADDING, 17, ink, font_weight=600),
            text(clipped(card.caption, room, 11), _PADDING, 32, faint, font_size=11),
            text(
                card.wording.sign,
                NODE_WIDTH - _PADDING,
                17,
                ink if card.state in SOLID else card.state,
                font_weight=700,
                text_anchor="end",
            ),
        ]
    )


def clipped(words: str, room: float, size: float) -> str:
    """As much of the text as fits in one line. `room` and the font's `size` are in pixels."""
    whole = wrapped(words, room / size, 2)
    if len(whole) < 2:
        return words
    unbroken = words.replace(" ", "\u00a0")  # in so little room, half a word is better than none
    return wrapped(unbroken, room / size - 1, 1)[0].removesuffix(" …").rstrip() + "…"


def arrow_heads() -> str:
    size = {"markerWidth": 7, "markerHeight": 7, "markerUnits": "userSpaceOnUse"}
    place = {"refX": 7, "refY": 3.5, "orient": "auto"}
    heads = (
        tag("marker", shape("path", kind, d="M0 0L7 3.5L0 7z"), id=f"head-{kind}", **size, **place)
        for kind in LINES
    )
    return tag("defs", "".join(heads))
