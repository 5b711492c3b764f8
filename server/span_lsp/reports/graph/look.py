"""The colours and lines of the graph, which the page shares."""

from typing import NamedTuple
from unicodedata import combining, decomposition, east_asian_width

from span_lsp.alignment.graph import EdgeType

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
}
LIGHT = {name: pair[0] for name, pair in COLOURS.items()}
DARK = {name: pair[1] for name, pair in COLOURS.items()}


class Line(NamedTuple):
    style: str  # Graphviz's
    dashes: str | None  # SVG's
    meaning: str


LINES: dict[EdgeType, Line] = {
    "statement": Line("solid", None, "needed by the Lean statement"),
    "proof": Line("dashed", "5 3", "cited by the proof"),
    "forward-proof": Line("dashed", "5 3", "cited by the proof, stated later"),
    "lean-proof": Line("dotted", "1.5 2.5", "used by the Lean proof"),
}


def variables(colours: dict[str, str]) -> str:
    return "".join(f"--{name}:{colour};" for name, colour in colours.items())


def breadth(text: str) -> float:
    """About how many ems some text takes. Fonts differ, so this errs on the wide side."""
    return sum(map(_breadth, text))


def _breadth(character: str) -> float:
    if character.isascii():
        is_wide = character.isupper() or character in "mw=+<>%@&"
        return 0.32 if character in " .,:;'|!iljtfr()[]/" else 0.74 if is_wide else 0.56
    if combining(character):
        return 0
    if decomposition(character).startswith(("<sub>", "<super>")):
        return 0.42
    return 1 if east_asian_width(character) in "WF" else 0.68


def wrapped(text: str, ems: float, limit: int) -> list[str]:
    """At most so many lines, with an ellipsis if that is not all."""
    lines: list[str] = []
    while text and len(lines) < limit:
        end, used = 0, 0.0
        while end < len(text) and (used := used + _breadth(text[end])) <= ems:
            end += 1
        if end < len(text) and (space := text.rfind(" ", 0, end + 1)) > end // 2:
            end = space
        lines.append(text[: max(end, 1)])
        text = text[max(end, 1) :].lstrip()
    return [*lines[:-1], lines[-1] + " …"] if text else lines
