"""A formula as MathML.

latex2mathml reads it, apart from text, operator names and grids, which it gets wrong, and
commands that it does not know. Those are typeset here, and it sees a placeholder.
"""

from collections.abc import Callable
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert, convert_to_element

from span_lsp.paper.normalize.layout import ALIGNMENTS, DISPLAYS, EMPHASIS, TEXT, commands
from span_lsp.paper.reference_commands import LIST_REFERENCES, SINGLE_REFERENCES
from span_lsp.paper.render.linear_math import MATRIX_FENCES
from span_lsp.paper.render.unicode import to_unicode
from span_lsp.paper.symbols import ALPHABETS, OPERATORS, symbol
from span_lsp.paper.tex.expansion import joined
from span_lsp.reports.markup import escape, tag
from span_lsp.reports.page import mathml
from span_lsp.reports.page.stream import DEPTH_LIMIT, Stream, as_source, environment_source, grid

_SPELLINGS = {
    **dict.fromkeys(commands("mathbbm mathds Bbb"), "\\mathbb"),
    **dict.fromkeys(commands("bm pmb"), "\\boldsymbol"),
    **dict.fromkeys(commands("nicefrac sfrac"), "\\frac"),
    **dict.fromkeys(commands("par ensuremath"), " "),
    "\\mleft": "\\left",
    "\\mright": "\\right",
    "\\\n": "\\ ",
    "\\sim": "∼",
    "\\setminus": "∖",
    "*": "∗",
}
_IGNORED = {*commands("nonumber notag qedhere allowbreak nobreak displaybreak hline relax xspace")}
_IGNORED |= {*commands("protect nolimits limits mathclap mathllap mathrlap smash centering / -")}
_IGNORED_WITH_ARGUMENT = {*commands("label color textcolor vspace index cline")}
# latex2mathml would obey these, or drop their arguments.
_REFUSED = {*commands("def let newcommand renewcommand newenvironment DeclareMathOperator")}
_REFUSED |= {*commands("href style class unicode require verb end")}
_IN_TEXT = {*TEXT, *EMPHASIS, *commands("cite footnote fbox")}
_IN_TEXT |= {f"\\{name}" for name in (*SINGLE_REFERENCES, *LIST_REFERENCES)}
_WITH_LIMITS = {"det", "gcd", "inf", "lim", "liminf", "limsup", "max", "min", "Pr", "sup"}
_FENCES = MATRIX_FENCES | {"cases": "{ ", "dcases": "{ ", "rcases": " }", "psmallmatrix": "()"}
_GRIDS = {*_FENCES, *DISPLAYS, *ALIGNMENTS, "matrix", "smallmatrix", "array", "subarray"}
_ARROWS = {"xrightarrow": "⟶", "xleftarrow": "⟵", "xmapsto": "⟼"}
_COLUMNS = {"l": "left", "c": "centre", "r": "right"}


class Formulas:
    def __init__(self, prose: Callable[[list[str], int], str]) -> None:
        self._prose = prose

    def inline(self, tokens: list[str], depth: int) -> list[str]:
        """In parts, between which a line may break."""
        return self._parts(tokens, depth, "inline") or [as_source(["$", *tokens, "$"])]

    def display(self, tokens: list[str], depth: int, name: str = "equation") -> str:
        rows = grid(tokens)
        is_one_line = len(rows) == 1 and len(rows[0]) == 1 and name != "alignat"
        parts = self._parts(rows[0][0], depth, "block") if is_one_line else []
        parts = parts or [tag("math", self._grid(name, tokens, depth), displaystyle="true")]
        return tag("span", tag("span", "".join(parts)), "display")

    def _parts(self, tokens: list[str], depth: int, display: str) -> list[str]:
        row = self._row(tokens, depth, display)
        style = "true" if display == "block" else None
        return [
            tag("math", "".join(map(mathml.written, part)), displaystyle=style)
            for part in (() if row is None else mathml.breakable(row, display == "block"))
        ]

    def _cell(self, tokens: list[str], depth: int) -> str:
        row = self._row(tokens, depth, "block")
        return tag("mtext", as_source(tokens)) if row is None else mathml.written(row)

    def _row(self, tokens: list[str], depth: int, display: str) -> Element | None:
        if depth > DEPTH_LIMIT or not _is_shallow(tokens):
            return None
        holes: list[Element] = []
        stream = Stream(tokens)
        kept: list[str] = []
        while stream:
            token = stream.pop()
            part = self._take(_SPELLINGS.get(token, token), stream, kept, depth + 1)
            if isinstance(part, Element):
                holes.append(part)
                part = [chr(mathml.FIRST_HOLE + len(holes) - 1)]
            kept += part
        latex = joined(kept) if set(kept) - {" "} else "{}"
        try:
            row = convert_to_element(latex, display=display)[0]
            mathml.mend(row, holes)
        except Exception:  # it has no error class of its own for all that it cannot read
            return None
        return row

    def _take(self, token: str, stream: Stream, kept: list[str], depth: int) -> list[str] | Element:
        name = token[1:] if token[0] == "\\" else ""
        if token == ":" and stream.skip("=", spaces=False):
            return ["≔"]
        if not name:
            return _character(token, kept)
        if token in _IGNORED:
            return [" "]
        if token in _IGNORED_WITH_ARGUMENT:
            stream.argument()
            return [" "]
        if token in _IN_TEXT:
            gap = ["\\quad"] if name.endswith("intertext") else []
            return self._text([token, "{", *stream.group(), "}", *gap], depth)
        if name in _ARROWS:
            below, above = (
                self._cell(part, depth) for part in (stream.option() or [], stream.group())
            )
            return _markup(tag("munderover", tag("mo", _ARROWS[name]) + below + above))
        if name == "mathscr":  # as in Unicode text, where it differs from \mathcal
            return _markup(
                tag("mi", escape(to_unicode(f"$\\mathscr{{{joined(stream.group())}}}$", {})))
            )
        if name == "tag":
            stream.skip("*")
            return self._text(["\\qquad", "(", *stream.group(), ")"], depth)
        if name in OPERATORS:
            return mathml.operator_name(name.replace("lim", "lim ").strip(), name in _WITH_LIMITS)
        if name == "operatorname":
            has_limits = stream.skip("*")
            return mathml.operator_name(to_unicode(f"${joined(stream.group())}$", {}), has_limits)
        if name == "substack":
            return _markup(self._grid("subarray", ["{", "c", "}", *stream.group()], depth))
        if name == "begin":
            return _markup(self._grid(stream.argument(), stream.environment(), depth))
        if name == "colon":
            return _markup(tag("mo", ":", lspace="0.1em", rspace="0.33em"))
        if (name in ALPHABETS or name == "mathrm") and name.startswith("math") and stream.skip("{"):
            return [token, "{", " "]  # with a lone letter in braces, \mathrm would be lost
        if token not in _REFUSED and _is_known(token):
            return [token]
        if text := symbol(name):
            return [text]
        return _markup(tag("mtext", as_source(stream.with_arguments(token))))

    def _text(self, tokens: list[str], depth: int) -> Element:
        return _markup(tag("mtext", tag("span", self._prose(tokens, depth), "words")))

    def _grid(self, environment: str, tokens: list[str], depth: int) -> str:
        name, stream = environment.rstrip("*"), Stream(tokens)
        if name not in _GRIDS or depth > DEPTH_LIMIT:
            return tag("mtext", environment_source(environment, tokens))
        if (name in ALIGNMENTS or name == "array") and stream.peek() == "[":
            stream.option()
        has_columns = name in ("array", "subarray", "alignat", "alignedat")
        columns = [_COLUMNS[c] for c in stream.argument() if c in _COLUMNS] if has_columns else []
        is_aligned = "align" in name or name in ("split", "eqnarray")
        if is_aligned:
            columns = ["right", "centre", "left"] if name == "eqnarray" else ["right", "left"]
        elif "cases" in name:
            columns = ["left"]
        rows = grid(stream.rest())
        lines = []
        for row in rows:
            cells = []
            for number, cell in enumerate(row):
                side = columns[number % len(columns)] if columns else "centre"
                lead = ["{", "}"] if is_aligned and side != "right" else []
                cells.append(tag("mtd", self._cell([*lead, *cell], depth + 1), side))
            lines.append(tag("mtr", "".join(cells)))
        is_display = name in DISPLAYS or name in ALIGNMENTS or name == "dcases"
        classes = "aligned" if is_aligned else "tight" if "small" in name or "sub" in name else ""
        table = tag("mtable", "".join(lines), classes, displaystyle=str(is_display).lower())
        left, right = (tag("mo", c) if c != " " else "" for c in _FENCES.get(name, "  "))
        return tag("mrow", left + table + right)


def _character(token: str, kept: list[str]) -> list[str]:
    if token in "%#&$":
        return [f"\\{token}"]
    if ord(token[0]) >= mathml.FIRST_HOLE:
        return ["\ufffd"]
    # latex2mathml reads `2ex` as a length, and `\binom42` as one number.
    last = next((each for each in kept[:-3:-1] if each != " "), " ")
    is_length = bool({"\\hspace", "\\mspace", "\\kern", "\\mkern", "\\hskip"} & {*kept[-8:]})
    if token.isalpha() and last.isdigit() and not is_length:
        return ["{", token, "}"]
    return ["{", token, "}"] if token.isdigit() and last.endswith(("binom", "sqrt")) else [token]


def _is_shallow(tokens: list[str]) -> bool:
    """Whether its braces match, and are not nested too deeply."""
    depth = 0
    for token in tokens:
        depth += (token == "{") - (token == "}")
        if not 0 <= depth <= DEPTH_LIMIT:
            return False
    return depth == 0


def _markup(text: str) -> Element:
    element = Element(mathml.MARKUP)
    element.text = text
    return element


@lru_cache(maxsize=2048)
def _is_known(command: str) -> bool:
    """latex2mathml prints a command that it does not know."""
    try:
        return f">{command}<" not in convert(f"{command}{{a}}{{b}}")
    except Exception:  # it knows the command well enough to want other arguments
        return True
