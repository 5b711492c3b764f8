"""The graph for Graphviz."""

from collections.abc import Collection, Mapping

from span_lsp.alignment.graph.graph import Graph
from span_lsp.reports.graph.cards import Card, key
from span_lsp.reports.graph.look import LIGHT, LINES, SOLID
from span_lsp.reports.graph.measuring import wrapped
from span_lsp.reports.terminal import printable

_EMS, _STATEMENT_LINES = 26, 6
_SAMPLES = {"solid": "———", "dashed": "– – –", "dotted": "· · · ·"}


def dot_document(
    graph: Graph, shown: Mapping[int, Card], focus: Collection[str], numbers: bool
) -> str:
    lines = [
        "rankdir=BT",
        'node [shape=box, style="filled,rounded", fontname="Helvetica", fontsize=10]',
    ]
    for card in shown.values():
        colours = f'color="{LIGHT[card.state]}", fillcolor="{LIGHT[f"{card.state}-wash"]}"'
        colours += ', fontcolor="white"' if card.state in SOLID else ""
        emphasis = ", penwidth=3" if card.id in focus else ""
        lines.append(f'{_name(card)} [label="{_label(card, numbers)}", {colours}{emphasis}]')
    for edge in graph.edges:
        look = f'style={LINES[edge.type].style}, color="{LIGHT[edge.type]}"'
        lines.append(f"{_name(shown[edge.source])} -> {_name(shown[edge.target])} [{look}]")
    # The graph's own label, so that no node of the paper can have its name.
    lines += ['fontname="Helvetica"', "fontsize=10", f"label=<{_legend(graph, shown)}>"]
    return "digraph span {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _name(card: Card) -> str:
    return f'"{_escaped(card.id)}"'


def _label(card: Card, numbers: bool) -> str:
    if card.number is None:
        lines = [card.heading, *card.partners, card.verdict]
    else:
        heading = f"({card.number}) {card.heading}" if numbers else card.heading
        lines = [
            *wrapped(heading, _EMS, 2),
            f"{card.id} · {card.verdict}",
            *wrapped(card.statement, _EMS, _STATEMENT_LINES),
        ]
    # Graphviz reads entities in a label.
    return "".join(_escaped(line).replace("&", "&amp;") + "\\l" for line in lines)


def _escaped(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ")


def _legend(graph: Graph, shown: Mapping[int, Card]) -> str:
    cells = [
        (f'<td><font color="{LIGHT[kind]}">{_SAMPLES[line.style]}</font></td>', line.meaning)
        for kind, line in LINES.items()
        if graph.arcs(kind)
    ]
    cells += [
        (f'<td border="1" color="{LIGHT[s]}" bgcolor="{LIGHT[f"{s}-wash"]}"></td>', wording.words)
        for s, wording in key(shown).items()
    ]
    rows = "".join(f'<tr>{sample}<td align="left">{words}</td></tr>' for sample, words in cells)
    return f'<table border="0">{rows}</table>'
