"""\\begin and \\end."""

from span_lsp.paper.blocks import Block, Passage
from span_lsp.paper.cursor import PLAIN_GROUP, Cursor
from span_lsp.paper.displays import ROLES, begin_display, end_display
from span_lsp.paper.headings import start_appendix
from span_lsp.paper.includes import leave_file
from span_lsp.paper.reader import Handler, Reader
from span_lsp.paper.theorems import (
    begin_restatable,
    begin_theorem,
    handmade_theorem,
    undeclared_theorem,
)

NESTING_LIMIT = 100
_GROUP = "\\begingroup"


def _name(reader: Reader, cursor: Cursor) -> str:
    if plain := PLAIN_GROUP.match(cursor.code, cursor.offset):
        cursor.offset = plain.end()
        return plain[1]
    name = cursor.text(cursor.group())
    return reader.macros.plain_text(name) or name


def _begin(reader: Reader, cursor: Cursor) -> None:
    name = _GROUP if cursor.command == _GROUP else _name(reader, cursor)
    role = reader.roles.get(name) or ROLES.get(name)
    if name == "document":
        reader.in_body = reader.has_begun = True
        reader.transcript.end_paragraph(cursor, cursor.offset)
        return
    if role == "hidden" and name not in reader.theorems and name not in reader.environments:
        _hide(reader, cursor, name)
        return
    if not reader.in_body or not name:
        return
    if len(reader.open) >= NESTING_LIMIT:
        if name != _GROUP:
            reader.refuse(cursor, f"Environments are nested more than {NESTING_LIMIT} deep")
        return
    if reader.expiring:
        reader.leave_groups(cursor)
    reader.open.append(name)
    if role and role != "hidden" and name not in reader.theorems:
        reader.block = Block(name, role, reader.block)
        begin_display(reader, cursor, reader.block)
    else:
        _begin_other(reader, cursor, name)


def _begin_other(reader: Reader, cursor: Cursor, name: str) -> None:
    theorem, environment = reader.theorems.get(name), reader.environments.get(name)
    if theorem is None and environment and cursor.macro != f"\\begin{{{name}}}":
        theorem = handmade_theorem(reader, name, environment)
        if theorem is None:
            reader.block = Block(name, "group", reader.block)
            reader.block.end_code = environment.end
            if inner := reader.call(cursor, environment.begin):
                inner.macro = f"\\begin{{{name}}}"
            return
    if theorem := theorem or undeclared_theorem(name):
        begin_theorem(reader, cursor, name, theorem)
    elif name in ("restatable", "restatable*"):
        begin_restatable(reader, cursor, name)
    else:
        reader.block = Block(name, "group", reader.block)
        if name in ("appendix", "appendices"):
            start_appendix(reader, cursor)


def _hide(reader: Reader, cursor: Cursor, name: str) -> None:
    """Pass over an environment that is not set. As in TeX, one left open takes the rest."""
    end = cursor.file.text.find(f"\\end{{{name}}}", cursor.offset)
    cursor.offset = len(cursor.code) if end < 0 else end + len(f"\\end{{{name}}}")
    reader.transcript.cut(cursor)


def _end(reader: Reader, cursor: Cursor) -> None:
    name = _GROUP if cursor.command == "\\endgroup" else _name(reader, cursor)
    block = reader.block
    if block.name != name or not reader.open:
        if name == "document" and not reader.branches:
            leave_file(reader, cursor, all_files=not cursor.is_subdocument)
        if name not in reader.open:
            return
        while block.name != name and block.parent:
            block = block.parent
    code, block.end_code = block.end_code, ""
    if code and (inner := reader.expand(cursor, code, [])):
        inner.then(lambda: _close(reader, cursor, block))
    else:
        _close(reader, cursor, block)


def _close(reader: Reader, cursor: Cursor, target: Block) -> None:
    """End a block, and those inside it that were left open."""
    while not target.is_closed and (block := reader.block).parent:
        block.is_closed = True
        reader.block = block.parent
        reader.open.pop()
        if isinstance(block, Passage):
            block.end = reader.transcript.end_paragraph(cursor, cursor.start)
            reader.transcript.end_paragraph(cursor, cursor.offset)
            block.closing = cursor.locate(cursor.start, cursor.offset)
            if block is target or target.name in reader.environments:
                block.is_whole = True
        elif block.role != "group":
            end_display(reader, cursor, block)
        if block.saved:
            reader.leave_groups(cursor)
            for name, macro in block.saved.items():
                reader.define(cursor, name, macro)


COMMANDS: dict[str, Handler] = {
    "begin": _begin,
    "begingroup": _begin,
    "end": _end,
    "endgroup": _end,
}
