"""\\begin and \\end."""

import re
from functools import partial

from span_lsp.paper.blocks import Block, Passage
from span_lsp.paper.checkpoints import start_segment
from span_lsp.paper.cursor import Cursor
from span_lsp.paper.displays import begin_display, end_display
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
_BRANCH_LIMIT = 500
_PLAIN_NAME = re.compile(r"\{([a-zA-Z*]++)\}")
_GROUP = "\\begingroup"


def _name(reader: Reader, cursor: Cursor) -> str:
    """The name of an environment, when it is not plainly written."""
    if cursor.command.endswith("group"):
        return _GROUP
    name = cursor.text(cursor.group())
    return reader.macros.plain_text(name) or name


def _begin(reader: Reader, cursor: Cursor) -> None:
    if (plain := _PLAIN_NAME.match(cursor.code, cursor.offset)) and cursor.command != _GROUP:
        name, cursor.offset = plain[1], plain.end()
    else:
        name = _name(reader, cursor)
    role = reader.roles.get(name)
    if role == "hidden":
        _hide(reader, cursor, name)
    elif name == "document":
        reader.in_body = reader.has_begun = True
        if cursor.caller is None:
            reader.close_conditionals(0)
        start_segment(reader, cursor)
        reader.transcript.end_paragraph(cursor, cursor.offset)
    elif reader.block.depth >= NESTING_LIMIT:
        reader.refuse(cursor, f"Environments are nested more than {NESTING_LIMIT} deep")
    elif reader.in_body and name:
        if reader.expiring:
            reader.leave_groups(cursor)
        if role:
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
    if (plain := _PLAIN_NAME.match(cursor.code, cursor.offset)) and cursor.command == "\\end":
        name, cursor.offset = plain[1], plain.end()
    else:
        name = _name(reader, cursor)
    block = reader.block
    while block.name != name and block.parent:
        block = block.parent
    if block.parent is None:
        # One in a branch is there for when the file is set alone.
        if name == "document" and not (reader.branches and "\\fi" in _ahead(cursor)):
            leave_file(reader, cursor, all_files=not cursor.is_subdocument)
    elif block.end_code:
        code, block.end_code = block.end_code, ""
        if inner := reader.expand(cursor, code, []):
            inner.then(partial(_close, reader, cursor, block))
    else:
        _close(reader, cursor, block)


def _ahead(cursor: Cursor) -> str:
    cursor.look(cursor.offset + _BRANCH_LIMIT)
    return cursor.code[cursor.offset : cursor.offset + _BRANCH_LIMIT]


def _close(reader: Reader, cursor: Cursor, target: Block) -> None:
    """End a block, and those inside it that were left open."""
    while (block := reader.block).depth >= target.depth and block.parent:
        reader.block = block.parent
        if isinstance(block, Passage):
            block.end = reader.transcript.end_paragraph(cursor, cursor.start)
            block.after = reader.transcript.end_paragraph(cursor, cursor.offset)
            block.closing = cursor.locate(cursor.start, cursor.offset)
            if block is target or target.name in reader.environments:
                block.is_whole = True
        elif block.role != "group":
            end_display(reader, cursor, block)
        if block.resume:
            reader.counters.assign(*block.resume)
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
