"""The graph as SVG: one column of statements, with arcs beside it."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from span_lsp.alignment.graph.graph import EdgeType, Graph
from span_lsp.reports.graph.cards import Card
from span_lsp.reports.graph.lanes import Route, routes
from span_lsp.reports.graph.look import DARK, LIGHT, LINES, variables
from span_lsp.reports.graph.measuring import breadth, wrapped
from span_lsp.reports.markup import anchor, escape, tag
from span_lsp.reports.standing import TONES

_WIDTH, _PADDING, _MARGIN, _GAP, _LEADING = 620, 12, 16, 8, 17
_FIRST_LANE, _LANE, _BEND = 20, 12, 14
_WIDE_LANES, _OUTER_WIDTH = 8, 220  # the lanes beyond so many share this much room
_FAR = 900  # a proof arc that is longer fades in the middle, or a large graph is a wall of dashes
_LARGE = 60  # nodes, beyond which a statement gets fewer lines
_SCRIPT = re.compile(r"([_^])(?:\{((?:[^{}]|\{[^{}]*\})+)\}|([^\W_]|[*∞×])(?![A-Za-z]))")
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


def svg_document(graph: Graph, shown: Mapping[int, Card], focus: Collection[str]) -> str:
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
        self._types = [k for k in LINES if k not in ("lean-proof", "uses") or graph.arcs(k)]
        self._lanes = {
            side: max((route.lane + 1 for route in self._routes if route.side == side), default=0)
            for side in (-1, 1)
        }
        self._room = {
            side: _MARGIN + (count and self._offset(side, count))
            for side, count in self._lanes.items()
        }
        self._left = self._room[-1]
        self._bottom = 2 * _MARGIN + len(TONES) * _LEADING
        self._rows = dict(self._stack())

    def svg(self, style: str) -> str:
        width, height = self._left + _WIDTH + self._room[1], self._bottom + _MARGIN
        parts = [
            style,
            _shape("rect", fill="paper", width=width, height=height),
            tag("g", "".join(self._legend()), "legend"),
            *map(self._arc, sorted(self._routes, key=self._length, reverse=True)),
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

    def _offset(self, side: int, lane: int) -> int:
        """How far a lane is from the column."""
        pitch = max(3, min(_LANE, _OUTER_WIDTH // max(self._lanes[side] - _WIDE_LANES, 1)))
        return _FIRST_LANE + min(lane, _WIDE_LANES) * _LANE + max(lane - _WIDE_LANES, 0) * pitch

    def _stack(self) -> Iterator[tuple[int, _Row]]:
        limit = 2 if len(self._cards) > _LARGE else 3
        latest, section = -1, ""
        for node, card in self._cards.items():
            # A node that had to wait for a later one does not bring its section along.
            begins = node > latest and card.section != section
            latest, section = max(latest, node), card.section if begins else section
            self._bottom += 2 * _LEADING if begins and section else 0
            lines = wrapped(card.statement, (_WIDTH - 2 * _PADDING) / 14.2, limit)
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

    def _length(self, route: Route) -> int:
        return abs(self._rows[route.edge.target].top - self._rows[route.edge.source].top)

    def _arc(self, route: Route) -> str:
        edge, side = route.edge, route.side
        source, target = self._rows[edge.source], self._rows[edge.target]
        border = self._left + (_WIDTH if side > 0 else 0)
        lane = border + side * self._offset(side, route.lane)
        start = source.top + round(route.start * source.height)
        end = target.top + round(route.end * target.height)
        bend = min(_BEND, abs(end - start) // 2)
        corner, turn = lane - side * bend, bend if end > start else -bend
        leaving = f"M{border} {start}H{corner}Q{lane} {start} {lane} {start + turn}"
        arriving = f"V{end - turn}Q{lane} {end} {corner} {end}H{border + side * 6}"
        middle = ""
        if edge.type == "proof" and self._length(route) > _FAR:
            middle = _shape("path", None, "far", d=f"M{lane} {start + turn}V{end - turn}")
            leaving += f"V{start + 3 * turn}M{lane} {end - 3 * turn}"
        first, second = self._cards[edge.source], self._cards[edge.target]
        title = tag("title", escape(f"{first.id} → {second.id}: {LINES[edge.type].meaning}"))
        return tag(
            "g",
            title + middle + _arrow(edge.type, leaving + arriving, border, end, -side),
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
        ]
        for number, line in enumerate(row.lines):
            words = _with_scripts(line) if card.number else escape(line)
            look = {"font_family": _SERIF, "font_size": 13.5}
            y = 36 + number * _LEADING
            parts.append(_shape("text", "ink", None, words, x=_PADDING, y=y, **look))
        content = "".join(parts)
        if self._is_linked:
            content = tag("a", content, href=f"#{anchor(card.id)}", **card.place.attributes)
        section = "".join(wrapped(row.section or "", _WIDTH / 15, 1))
        above = _text(section, self._left, row.top - 10, "ink", font_size=14, font_weight=700)
        shift = f"translate({self._left} {row.top})"
        drawn = tag("g", content, "node", data_id=anchor(card.id), transform=shift)
        return above + drawn if section else drawn


def _with_scripts(line: str) -> str:
    """Raises and lowers the scripts that Unicode has no characters for."""
    parts, back = [], 0
    pieces = ["", "", "", *_SCRIPT.split(line)]
    for start in range(0, len(pieces), 4):
        mark, braced, single, after = pieces[start : start + 4]
        if mark:
            shift = 3 if mark == "_" else -5
            parts.append(tag("tspan", escape(braced or single), dy=back + shift, font_size=10))
            back = -shift
        if after:
            parts.append(tag("tspan", escape(after), dy=back) if back else escape(after))
            back = 0
    return "".join(parts)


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
