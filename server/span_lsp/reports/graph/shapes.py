"""The SVG parts that the column and the layered graph share."""

from collections.abc import Collection, Iterator, Mapping

from span_lsp.alignment.graph.graph import EdgeType
from span_lsp.alignment.graph.progress import State
from span_lsp.reports.graph.look import DARK, LIGHT, LINES, OUTLINED, variables
from span_lsp.reports.markup import escape, tag
from span_lsp.reports.states import Wording

SANS = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"
LEADING = 17
# The light colours are attributes, for programs that know no CSS variables. These override them.
THEMING = "".join(
    f".f-{name}{{fill:var(--{name})}}.s-{name}{{stroke:var(--{name})}}" for name in LIGHT
)
_LEGEND_COLUMN = 310


def shape(
    name: str,
    fill: str | None,
    stroke: str | None = None,
    content: str = "",
    /,
    **attributes: object,
) -> str:
    """`fill` and `stroke` name colours of the theme."""
    classes = " ".join(filter(None, [fill and f"f-{fill}", stroke and f"s-{stroke}"]))
    colours = {"fill": LIGHT[fill] if fill else "none", "stroke": stroke and LIGHT[stroke]}
    return tag(name, content, classes, **colours, **attributes)


def text(words: str, x: float, y: float, colour: str, **attributes: object) -> str:
    return shape("text", colour, None, escape(words), x=x, y=y, **attributes)


def box(state: State, **attributes: object) -> str:
    dashes = "4 3" if state in OUTLINED else None
    return shape("rect", f"{state}-wash", state, stroke_dasharray=dashes, **attributes)


def line(kind: EdgeType, path: str, **attributes: object) -> str:
    look = {"stroke_width": 1.2, "stroke_dasharray": LINES[kind].dashes}
    return shape("path", None, kind, d=path, **look, **attributes)


def arrow(kind: EdgeType, path: str, x: int, y: int, direction: int) -> str:
    """A line, and a horizontal head whose tip is at (x, y)."""
    return line(kind, path) + shape("path", kind, d=f"M{x} {y}l{-7 * direction} -3v6z")


def legend(
    kinds: Collection[EdgeType], states: Mapping[State, Wording], left: int, top: int
) -> tuple[str, int]:
    """The lines beside the states, and the height of the two lists."""

    def parts() -> Iterator[str]:
        for number, kind in enumerate(kind for kind in LINES if kind in kinds):
            y = top + 8 + number * LEADING
            yield arrow(kind, f"M{left} {y}h30", left + 36, y, 1)
            yield text(LINES[kind].meaning, left + 46, y + 4, "faint")
        for number, (state, wording) in enumerate(states.items()):
            x, y = left + _LEGEND_COLUMN, top + 8 + number * LEADING
            yield box(state, x=x, y=y - 5, width=22, height=11, rx=2)
            yield text(f"{wording.sign} {wording.words}", x + 32, y + 4, "faint")

    return tag("g", "".join(parts()), "legend"), LEADING * max(len(kinds), len(states))


def picture(parts: list[str], width: int, height: int, is_file: bool) -> str:
    """A file brings its own dark theme; in the page, the page's style does that."""
    dark = f"@media (prefers-color-scheme:dark){{svg{{{variables(DARK)}}}{THEMING}}}"
    ground = shape("rect", "paper", width=width, height=height)
    return tag(
        "svg",
        "\n".join([tag("style", dark) if is_file else "", ground, *parts]),
        "graph",
        xmlns="http://www.w3.org/2000/svg" if is_file else None,
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        font_family=SANS,
        font_size=12,
        aria_label="Dependency graph",
    )
