"""The title, the headings, and the commands that change how those are numbered."""

from span_lsp.paper.blocks import Block
from span_lsp.paper.checkpoints import start_segment
from span_lsp.paper.classes import HEADINGS, OWN_APPENDIX, use_chapters
from span_lsp.paper.counters import UNKNOWN
from span_lsp.paper.cursor import Cursor
from span_lsp.paper.reader import Handler, Reader


def interrupt(reader: Reader, cursor: Cursor) -> int:
    """End the paragraph. If the passage around is never closed, it ends here too."""
    position = reader.transcript.end_paragraph(cursor, cursor.start)
    passage = reader.block.passage
    if passage and passage.interruption is None:
        passage.interruption = position, cursor.locate(cursor.start, cursor.start)
    return position


def _heading(reader: Reader, cursor: Cursor) -> None:
    name = cursor.command[1:]
    if name == "part" and name in reader.macros.current:
        return  # often short for \partial
    start_segment(reader, cursor)
    is_starred = cursor.flag()
    cursor.optional()
    title = cursor.group()
    if title is None or not reader.in_body:
        return
    reader.leave_groups(cursor)
    level = HEADINGS.index(name) if name in HEADINGS else -1
    if name == "chapter" and not reader.has_chapters:
        use_chapters(reader)
    depth = reader.counters.value("secnumdepth")
    heading = Block(name, "heading", None)
    is_numbered = not is_starred and (depth is None or level <= depth)
    if is_numbered and (name != "chapter" or reader.in_main_matter):
        reader.counters.step(name)
        heading.number = reader.counters.number(name)
    reader.heading = heading
    if level > HEADINGS.index("subsubsection"):
        # It runs into its paragraph, so a label after it may be that of a definition in prose.
        reader.transcript.end_paragraph(cursor, cursor.start)
        return
    interrupt(reader, cursor)
    heading.start = heading.end = reader.transcript.end_paragraph(cursor, cursor.offset)
    block = reader.block
    owner, block.owner = block.owner, heading

    def name_section(text: str) -> None:
        block.owner = owner
        if level <= HEADINGS.index("section"):
            reader.section = text

    reader.read_aside(cursor, title, name_section)


def start_appendix(reader: Reader, cursor: Cursor) -> None:
    counters = reader.counters
    top, below = HEADINGS[:2] if reader.has_chapters else HEADINGS[1:3]
    reader.leave_groups(cursor)
    if cursor.command == "\\begin":
        # The environment gives the numbering back when it ends.
        reader.block.saved = {f"the{top}": reader.macros.current.get(f"the{top}")}
        reader.block.resume = top, counters.value(top)
    counters.assign(top, 0)
    counters.assign(below, 0)
    counters.restyle(top, UNKNOWN if reader.branches else f"\\Alph{{{top}}}")
    if not reader.packages.isdisjoint(OWN_APPENDIX):
        counters.restyle("equation", UNKNOWN)
        if "elsarticle" in reader.packages:
            counters.restyle(top, UNKNOWN)


def _matter(reader: Reader, cursor: Cursor) -> None:
    reader.in_main_matter = cursor.command == "\\mainmatter"


def _title(reader: Reader, cursor: Cursor) -> None:
    cursor.optional()
    if title := cursor.group():
        reader.title = reader.title or cursor.text(title)


COMMANDS: dict[str, Handler] = {
    **dict.fromkeys(["part", *HEADINGS], _heading),
    **dict.fromkeys(["appendix", "appendices"], start_appendix),
    **dict.fromkeys(["frontmatter", "mainmatter", "backmatter"], _matter),
    "title": _title,
}
