"""The graph as SVG: one column of statements, with arcs beside it."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from span_lsp.alignment.graph import EdgeType, Graph
from span_lsp.reports.graph.cards import Card
from span_lsp.reports.graph.lanes import Route, routes
from span_lsp.reports.graph.look import DARK, LIGHT, LINES, breadth, variables, wrapped
from span_lsp.reports.markup import anchor, escape, tag
from span_lsp.reports.standing import TONES

_WIDTH, _PADDING, _MARGIN, _GAP, _LEADING = 620, 12, 16, 8, 17
_FIRST_LANE, _LANE, _NARROWEST_LANE, _LANES_WIDTH, _BEND = 20, 12, 4, 280, 14
_LARGE = 60  # nodes, beyond which a statement gets fewer lines
_SANS = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"
_SERIF = "Charter, 'Bitstream Charter', Cambria, 'Times New Roman', 'STIX Two Math', serif"
# The light colours are attributes, for programs that know no CSS variables. These override them.
THEMING = "".join(
    f".f-{name}{{fill:var(--{name})}}.s-{name}{{stroke:var(--{name})}}" for name in LIGHT
)


class _Row(NamedTuple):
    top: int
    height: int
    lines: list[str]
    section: str | None  # if one begins here


def svg_document(graph: Graph, shown: Mapping[int, Card], focus: Collection[str] = ()) -> str:
    dark = f"@media (prefers-color-scheme:dark){{svg{{{variables(DARK)}}}{THEMING}}}"
    return _Drawing(graph, shown, focus, is_linked=False).svg(tag("style", dark)) + "\n"


def svg_in_page(graph: Graph, shown: Mapping[int, Card]) -> str:
    """Its nodes link to the page's entries."""
    return _Drawing(graph, shown, (), is_linked=True).svg("")


class _Drawing:
    def __init__(
        self, graph: Graph, shown: Mapping[int, Card], focus: Collection[str], is_linked: bool
    ) -> None:
        self._cards = shown
        self._focus = focus
        self._is_linked = is_linked
        self._routes = routes(graph.edges, {node: row for row, node in enumerate(shown)})
        self._types = [kind for kind in LINES if kind != "lean-proof" or graph.arcs(kind)]
        self._pitch: dict[int, int] = {}
        self._room: dict[int, int] = {}
        for side in (-1, 1):
            count = max((route.lane + 1 for route in self._routes if route.side == side), default=0)
            self._pitch[side] = max(_NARROWEST_LANE, min(_LANE, _LANES_WIDTH // max(count, 1)))
            self._room[side] = _MARGIN + (count and _FIRST_LANE + count * self._pitch[side])
        self._left = self._room[-1]
        self._bottom = 2 * _MARGIN + len(TONES) * _LEADING
        self._rows = dict(self._stack())

    def svg(self, style: str) -> str:
        width, height = self._left + _WIDTH + self._room[1], self._bottom + _MARGIN
        parts = [
            style,
            _shape("rect", fill="paper", width=width, height=height),
            tag("g", "".join(self._legend()), "legend"),
            *map(self._arc, self._routes),
            *map(self._node, self._cards),
        ]
        return tag(
            "svg",
            "\n".join(parts),
            "graph",
            xmlns=None if self._is_linked else "http://www.w3.org/2000/svg",
            viewBox=f"0 0 {width} {height}",
            width=width,
            height=height,
            font_family=_SANS,
            font_size=12,
            aria_label="Dependency graph",
        )

    def _stack(self) -> Iterator[tuple[int, _Row]]:
        limit = 2 if len(self._cards) > _LARGE else 3
        latest, section = -1, ""
        for node, card in self._cards.items():
            # A node that had to wait for a later one does not bring its section along.
            begins = node > latest and card.section != section
            latest, section = max(latest, node), card.section if begins else section
            self._bottom += 2 * _LEADING if begins and section else 0
            lines = wrapped(card.statement, (_WIDTH - 2 * _PADDING) / 13, limit)
            height = _LEADING * (1 + len(lines)) + _PADDING
            yield node, _Row(self._bottom, height, lines, section if begins else None)
            self._bottom += height + _GAP

    def _legend(self) -> Iterator[str]:
        for number, kind in enumerate(self._types):
            x, y = self._left, _MARGIN + 8 + number * _LEADING
            yield _arrow(kind, f"M{x} {y}h30", x + 36, y, 1)
            yield _text(LINES[kind].meaning, x + 46, y + 4, "faint")
        for number, (tone, meaning) in enumerate(TONES.items()):
            x, y = self._left + _WIDTH // 2, _MARGIN + 8 + number * _LEADING
            yield _shape("rect", f"{tone}-wash", tone, x=x, y=y - 5, width=22, height=11, rx=2)
            yield _text(meaning, x + 32, y + 4, "faint")

    def _arc(self, route: Route) -> str:
        edge, side = route.edge, route.side
        source, target = self._rows[edge.source], self._rows[edge.target]
        border = self._left + (_WIDTH if side > 0 else 0)
        lane = border + side * (_FIRST_LANE + route.lane * self._pitch[side])
        start = source.top + round(route.start * source.height)
        end = target.top + round(route.end * target.height)
        bend = min(_BEND, abs(end - start) // 2)
        corner, turn = lane - side * bend, bend if end > start else -bend
        path = f"M{border} {start}H{corner}Q{lane} {start} {lane} {start + turn}V{end - turn}"
        path += f"Q{lane} {end} {corner} {end}H{border + side * 6}"
        first, second = self._cards[edge.source], self._cards[edge.target]
        title = tag("title", escape(f"{first.id} → {second.id}: {LINES[edge.type].meaning}"))
        return tag(
            "g",
            title + _arrow(edge.type, path, border, end, -side),
            f"edge {edge.type}",
            data_from=anchor(first.id),
            data_to=anchor(second.id),
        )

    def _node(self, node: int) -> str:
        card, row = self._cards[node], self._rows[node]
        tone, verdict = card.standing.tone, card.standing.verdict
        room = _WIDTH - 3 * _PADDING - 12 * breadth(verdict)
        heading = "".join(wrapped(card.heading, room / 14, 1))
        room -= 14 * breadth(heading)
        label = card.id if card.number else ", ".join(card.partners)
        label = "".join(wrapped(label, room / 11 - 2, 1)) if room > 70 else ""
        weight = 3 if card.id in self._focus else 0.75
        words = tag("tspan", escape(heading), font_size=13, font_weight=600)
        words += _shape("tspan", "faint", None, escape(label), dx=8, font_size=11)
        parts = [
            tag("title", escape(f"{card.heading} [{card.id}]\n{card.statement}")),
            _shape(
                "rect",
                f"{tone}-wash",
                tone,
                width=_WIDTH,
                height=row.height,
                rx=4,
                stroke_width=weight,
            ),
            _shape("text", "ink", None, words, x=_PADDING, y=19),
            _text(verdict, _WIDTH - _PADDING, 19, tone, text_anchor="end"),
            *(
                _text(line, _PADDING, 36 + n * _LEADING, "ink", font_family=_SERIF, font_size=13.5)
                for n, line in enumerate(row.lines)
            ),
        ]
        content = "".join(parts)
        if self._is_linked:
            path, line, column = card.place
            target = f"#{anchor(card.id)}"
            content = tag(
                "a", content, href=target, data_path=path, data_line=line, data_column=column
            )
        section = "".join(wrapped(row.section or "", _WIDTH / 15, 1))
        above = _text(section, self._left, row.top - 10, "ink", font_size=14, font_weight=700)
        shift = f"translate({self._left} {row.top})"
        drawn = tag("g", content, "node", data_id=anchor(card.id), transform=shift)
        return above + drawn if section else drawn


def _arrow(kind: EdgeType, path: str, x: int, y: int, direction: int) -> str:
    """A line, and a head whose tip is at a point."""
    line = _shape("path", None, kind, d=path, stroke_width=1.2, stroke_dasharray=LINES[kind].dashes)
    return line + _shape("path", kind, d=f"M{x} {y}l{-7 * direction} -3v6z")


def _text(text: str, x: int, y: int, colour: str, **attributes: object) -> str:
    return _shape("text", colour, None, escape(text), x=x, y=y, **attributes)


def _shape(
    name: str, fill: str | None, stroke: str | None = None, content: str = "", **attributes: object
) -> str:
    classes = " ".join(filter(None, [fill and f"f-{fill}", stroke and f"s-{stroke}"]))
    colours = {"fill": LIGHT[fill] if fill else "none", "stroke": stroke and LIGHT[stroke]}
    return tag(name, content, classes, **colours, **attributes)
