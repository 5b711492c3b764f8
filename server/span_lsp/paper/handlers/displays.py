"""Equations, items, floats and footnotes, whose labels are not those of the theorem around."""

from span_lsp.paper.tex.blocks import Block
from span_lsp.paper.tex.counters import UNKNOWN
from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.interpreter import Handler, Interpreter

# Displays that number each row.
ALIGNMENTS = {"align", "alignat", "flalign", "gather", "eqnarray", "xalignat", "IEEEeqnarray"}
_EQUATIONS = {*ALIGNMENTS, "equation", "multline", "dmath"}
_FLOATS = {"figure", "table", "wrapfigure", "wraptable", "subfigure", "subtable", "algorithm"}
_FLOATS |= {"sidewaysfigure", "sidewaystable", "longtable", "listing", "algorithmic"}
_TAG_LIMIT, _NOTE_LIMIT = 100, 2000
ROLES = {
    **{name + star: "equation" for name in _EQUATIONS for star in ("", "*")},
    **{name + star: "float" for name in _FLOATS for star in ("", "*")},
    **dict.fromkeys(["enumerate", "enumerate*", "compactenum", "inparaenum", "asparaenum"], "list"),
    **dict.fromkeys(["itemize", "description", "compactitem"], "bullets"),
    "subequations": "subequations",
    "comment": "hidden",
}


def begin_display(tex: Interpreter, cursor: Cursor, block: Block) -> None:
    block.start = tex.transcript.position(cursor, cursor.start)
    if block.role == "subequations":
        counters = tex.counters
        counters.step("equation")
        block.number = counters.number("equation")
        block.saved = {"theequation": tex.macros.current.get("theequation")}
        block.resume = "equation", counters.value("equation")
        counters.restyle("equation", (block.number or UNKNOWN) + "\\alph{equation}")
        counters.assign("equation", 0)


def end_display(tex: Interpreter, cursor: Cursor, block: Block) -> None:
    block.end = tex.transcript.position(cursor, cursor.offset)
    if block.role == "equation":
        _end_row(tex, block)
    elif block.current:
        block.current.end = tex.transcript.position(cursor, cursor.start)


def _end_row(tex: Interpreter, equation: Block) -> None:
    """Number a row. That waits for its end, since \\notag or \\tag may come anywhere in it."""
    row = equation.current
    if equation.is_untagged and equation.name[-1] != "*":
        tex.counters.step("equation")
        if row:
            row.number = tex.counters.number("equation")
            equation.current = None
        return
    equation.is_untagged = True
    # amsmath keeps the label of a line without a number for the next line that has one.
    if row and row.name == "tagged":
        equation.current = None


def _line_break(tex: Interpreter, cursor: Cursor) -> None:
    if tex.block.name.rstrip("*") in ALIGNMENTS:
        _end_row(tex, tex.block)


def _skip_lines(tex: Interpreter, cursor: Cursor) -> None:
    """The line breaks in this command's argument do not end a row."""
    if tex.block.role == "equation":
        cursor.group()


def _tag(tex: Interpreter, cursor: Cursor) -> None:
    equation = tex.block.owner
    if equation.role != "equation":
        return
    equation.is_untagged = False
    if cursor.command == "\\tag":
        cursor.flag()
        start, tag = cursor.offset, cursor.group()
        row = equation.current = equation.current or Block("", "row", equation)
        row.name = "tagged"
        if tag and tag[1] - tag[0] < _TAG_LIMIT:
            row.number = tex.counters.text(cursor.text(tag))
        if row.number is None:
            cursor.offset = start


def _item(tex: Interpreter, cursor: Cursor) -> None:
    block = tex.block
    if block.role == "group" and block.parent and block.name != "trivlist":
        # A list that a package or the paper has declared.
        block.role, block.owner = "list", block
    if block.role not in ("list", "bullets"):
        return
    position = tex.transcript.position(cursor, cursor.start)
    if block.current:
        block.current.end = position
    is_prose = block.role == "bullets" and not (block.passage and block.passage.role == "theorem")
    block.current = Block("", "prose" if is_prose else "item", block)
    block.current.start = block.current.end = tex.transcript.position(cursor, cursor.offset)


def _caption(tex: Interpreter, cursor: Cursor) -> None:
    block = tex.block.owner
    if block.role != "float" or cursor.flag() or block.name.startswith("sub"):
        return
    for counter in ("figure", "table"):
        if counter in block.name:
            tex.counters.step(counter)
            block.current = Block("", "row", block)
            block.current.number = tex.counters.number(counter)


def _footnote(tex: Interpreter, cursor: Cursor) -> None:
    """Read a footnote that has a label, so that the label belongs to the footnote."""
    cursor.optional()
    start, note = cursor.offset, cursor.group()
    if note is None or "\\label" not in cursor.code[note[0] : min(note[1], note[0] + _NOTE_LIMIT)]:
        cursor.offset = start
        return
    block = tex.block
    owner = block.owner
    cursor.start, cursor.offset = note  # the command and its braces stay in the statement
    if inner := tex.expand(cursor, "#1", [note]):
        block.owner = Block("footnote", "float", block)
        inner.then(lambda: setattr(block, "owner", owner))


def _new_list(tex: Interpreter, cursor: Cursor) -> None:
    tex.roles[cursor.word()] = "list"


COMMANDS: dict[str, Handler] = {
    "\\": _line_break,
    **dict.fromkeys(["substack", "shortstack", "xymatrix", "makecell"], _skip_lines),
    **dict.fromkeys(["tag", "notag", "nonumber"], _tag),
    "item": _item,
    "caption": _caption,
    "footnote": _footnote,
    "newlist": _new_list,
}
