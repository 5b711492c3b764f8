"""The title, the headings, and the commands that change how those are numbered."""

from span_lsp.paper.handlers.classes import HEADINGS, OWN_APPENDIX, use_chapters
from span_lsp.paper.tex.blocks import Block
from span_lsp.paper.tex.checkpoints import start_segment
from span_lsp.paper.tex.counters import UNKNOWN
from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.interpreter import Handler, Interpreter


def interrupt(tex: Interpreter, cursor: Cursor) -> int:
    """End the paragraph, and mark where the open theorem ends if its \\end is missing."""
    position = tex.transcript.end_paragraph(cursor, cursor.start)
    passage = tex.block.passage
    if passage and passage.interruption is None:
        passage.interruption = position, cursor.locate(cursor.start, cursor.start)
    return position


def _heading(tex: Interpreter, cursor: Cursor) -> None:
    name = cursor.command[1:]
    if name == "part" and name in tex.macros.current:
        return  # often short for \partial
    start_segment(tex, cursor)
    is_starred = cursor.flag()
    cursor.optional()
    title = cursor.group()
    if title is None or not tex.in_body:
        return
    tex.leave_groups(cursor)
    level = HEADINGS.index(name) if name in HEADINGS else -1
    if name == "chapter" and not tex.has_chapters:
        use_chapters(tex)
    depth = tex.counters.value("secnumdepth")
    heading = Block(name, "heading", None)
    is_numbered = not is_starred and (depth is None or level <= depth)
    if is_numbered and (name != "chapter" or tex.in_main_matter):
        tex.counters.step(name)
        heading.number = tex.counters.number(name)
    tex.heading = heading
    if level > HEADINGS.index("subsubsection"):
        # It runs into its paragraph, so a label after it may be that of a definition in prose.
        tex.transcript.end_paragraph(cursor, cursor.start)
        return
    interrupt(tex, cursor)
    heading.start = heading.end = tex.transcript.end_paragraph(cursor, cursor.offset)
    block = tex.block
    owner, block.owner = block.owner, heading

    def name_section(text: str) -> None:
        block.owner = owner
        if level <= HEADINGS.index("section"):
            tex.section = text
        if name == "chapter":
            tex.chapter = text

    tex.read_aside(cursor, title, name_section)


def start_appendix(tex: Interpreter, cursor: Cursor) -> None:
    counters = tex.counters
    top, below = HEADINGS[:2] if tex.has_chapters else HEADINGS[1:3]
    tex.leave_groups(cursor)
    if cursor.command == "\\begin":
        # The environment gives the numbering back when it ends.
        tex.block.saved = {f"the{top}": tex.macros.current.get(f"the{top}")}
        tex.block.resume = top, counters.value(top)
    counters.assign(top, 0)
    counters.assign(below, 0)
    counters.restyle(top, UNKNOWN if tex.branches else f"\\Alph{{{top}}}")
    if not tex.packages.isdisjoint(OWN_APPENDIX):
        counters.restyle("equation", UNKNOWN)
        if "elsarticle" in tex.packages:
            counters.restyle(top, UNKNOWN)


def _matter(tex: Interpreter, cursor: Cursor) -> None:
    tex.in_main_matter = cursor.command == "\\mainmatter"


def _title(tex: Interpreter, cursor: Cursor) -> None:
    cursor.optional()
    if title := cursor.group():
        tex.title = tex.title or cursor.text(title)


COMMANDS: dict[str, Handler] = {
    **dict.fromkeys(["part", *HEADINGS], _heading),
    **dict.fromkeys(["appendix", "appendices"], start_appendix),
    **dict.fromkeys(["frontmatter", "mainmatter", "backmatter"], _matter),
    "title": _title,
}
