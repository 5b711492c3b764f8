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
    # The states of progress: the line and the sign, and the ground.
    "proved": ("#1f7a45", "#5fbf85"),
    "proved-wash": ("#d9f0e0", "#1b3526"),
    "axiom": ("#0b7480", "#57c2ce"),
    "axiom-wash": ("#d8f1f3", "#153338"),
    "waiting": ("#855a00", "#e6bd5c"),
    "waiting-wash": ("#fdf0c4", "#3a3116"),
    "culprit": ("#a63c00", "#ffab70"),
    "culprit-wash": ("#c94a00", "#ff9750"),
    "ready": ("#174f96", "#9cc6fa"),
    "ready-wash": ("#1f66c1", "#7db3f7"),
    "blocked": ("#7a4a2b", "#d3a585"),
    "blocked-wash": ("#efe0d4", "#392b22"),
    "statable": ("#1f66c1", "#7db3f7"),
    "statable-wash": ("#edf4fe", "#1a2536"),
    "unstated": ("#6b7380", "#8f97a3"),
    "unstated-wash": ("#ffffff", "#17191d"),
    "unverified": ("#5c6470", "#a0a7b2"),
    "unverified-wash": ("#e7e9ed", "#2c3037"),
    "changed": ("#7b35b8", "#cda3f5"),
    "changed-wash": ("#eedffb", "#352446"),
    "broken": ("#b3261e", "#ff9088"),
    "broken-wash": ("#fbd9d6", "#45201e"),
    # The edges.
    "statement": ("#2b3440", "#ccd3dd"),
    "proof": ("#7d8590", "#8b939f"),
    "far": ("#d5d9de", "#363b43"),  # the middle of a long proof arc
    "forward-proof": ("#dd6200", "#ff9a45"),
    "lean-proof": ("#2b74c9", "#6fabf2"),
    "uses": ("#8250b8", "#c29bf0"),
}
LIGHT = {name: pair[0] for name, pair in COLOURS.items()}
DARK = {name: pair[1] for name, pair in COLOURS.items()}
SOLID = ("culprit", "ready")  # the states whose ground is strong, and whose text is reversed
OUTLINED = ("statable", "unstated")  # those whose line is dashed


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
