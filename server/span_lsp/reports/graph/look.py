"""The colours and lines of the graph, which the page shares."""

from typing import NamedTuple

from span_lsp.alignment.graph.graph import EdgeType

# Each colour in a light and in a dark theme.
COLOURS = {
    "paper": ("#ffffff", "#17191d"),
    "ink": ("#1d2127", "#e3e5e8"),
    "faint": ("#5c6470", "#a0a7b2"),
    "rule": ("#d8dbe0", "#383d45"),
    "wash": ("#f6f7f8", "#1f2228"),
    "link": ("#1c5aa6", "#86b7f5"),
    "good": ("#1a6f3c", "#6fcf93"),
    "good-wash": ("#eef7f1", "#1a2820"),
    "open": ("#855a00", "#e6bd5c"),
    "open-wash": ("#fdf5dd", "#2d2716"),
    "bad": ("#b3261e", "#ff9088"),
    "bad-wash": ("#fdeceb", "#341d1c"),
    "absent": ("#5c6470", "#a0a7b2"),
    "absent-wash": ("#f2f3f5", "#22252b"),
    "statement": ("#2b3440", "#ccd3dd"),
    "proof": ("#7d8590", "#8b939f"),
    "far": ("#d5d9de", "#363b43"),  # the middle of a long proof arc
    "forward-proof": ("#dd6200", "#ff9a45"),
    "lean-proof": ("#2b74c9", "#6fabf2"),
    "uses": ("#8250b8", "#c29bf0"),
}
LIGHT = {name: pair[0] for name, pair in COLOURS.items()}
DARK = {name: pair[1] for name, pair in COLOURS.items()}


class Stroke(NamedTuple):
    style: str  # Graphviz's
    dashes: str | None  # SVG's
    meaning: str


LINES: dict[EdgeType, Stroke] = {
    "statement": Stroke("solid", None, "needed by the Lean statement"),
    "proof": Stroke("dashed", "5 3", "cited by the proof"),
    "forward-proof": Stroke("dashed", "5 3", "cited by the proof, stated later"),
    "lean-proof": Stroke("dotted", "1.5 2.5", "used by the Lean proof"),
    "uses": Stroke("solid", None, "in the statement's \\uses"),
}


def variables(colours: dict[str, str]) -> str:
    return "".join(f"--{name}:{colour};" for name, colour in colours.items())
