"""\\begin and \\end."""

import re
from functools import partial

from span_lsp.paper.handlers.displays import begin_display, end_display
from span_lsp.paper.handlers.headings import start_appendix
from span_lsp.paper.handlers.includes import leave_file
from span_lsp.paper.handlers.theorems import (
    begin_restatable,
    begin_theorem,
    handmade_theorem,
    undeclared_theorem,
)
from span_lsp.paper.tex.blocks import Block, Passage
from span_lsp.paper.tex.checkpoints import start_segment
from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.interpreter import Handler, Interpreter

NESTING_LIMIT = 100
_BRANCH_LIMIT = 500
_PLAIN_NAME = re.compile(r"\{([a-zA-Z*]++)\}")
_GROUP = "\\begingroup"


def _name(tex: Interpreter, cursor: Cursor) -> str:
    """The name of an environment, when it is not plainly written."""
    if cursor.command.endswith("group"):
        return _GROUP
    name = cursor.text(cursor.group())
    return tex.macros.plain_text(name) or name


def _begin(tex: Interpreter, cursor: Cursor) -> None:
    if (plain := _PLAIN_NAME.match(cursor.code, cursor.offset)) and cursor.command != _GROUP:
        name, cursor.offset = plain[1], plain.end()
    else:
        name = _name(tex, cursor)
    role = tex.roles.get(name)
    if role == "hidden":
        _hide(tex, cursor, name)
    elif name == "document":
        tex.in_body = tex.has_begun = True
        if cursor.caller is None:
            tex.close_conditionals(0)
        start_segment(tex, cursor)
        tex.transcript.end_paragraph(cursor, cursor.offset)
    elif tex.block.depth >= NESTING_LIMIT:
        tex.refuse(cursor, f"Environments are nested more than {NESTING_LIMIT} deep")
    elif tex.in_body and name:
        if tex.expiring:
            tex.leave_groups(cursor)
        if role:
            tex.block = Block(name, role, tex.block)
            begin_display(tex, cursor, tex.block)
        else:
            _begin_other(tex, cursor, name)


def _begin_other(tex: Interpreter, cursor: Cursor, name: str) -> None:
    theorem, environment = tex.theorems.get(name), tex.environments.get(name)
    if theorem is None and environment and cursor.macro != f"\\begin{{{name}}}":
        theorem = handmade_theorem(tex, name, environment)
        if theorem is None:
            tex.block = Block(name, "group", tex.block)
            tex.block.end_code = environment.end
            if inner := tex.call(cursor, environment.begin):
                inner.macro = f"\\begin{{{name}}}"
            return
    if theorem := theorem or undeclared_theorem(name):
        begin_theorem(tex, cursor, name, theorem)
    elif name in ("restatable", "restatable*"):
        begin_restatable(tex, cursor, name)
    else:
        tex.block = Block(name, "group", tex.block)
        if name in ("appendix", "appendices"):
            start_appendix(tex, cursor)


def _hide(tex: Interpreter, cursor: Cursor, name: str) -> None:
    """Skip an environment such as `comment`. If it never ends, it hides the rest of the file."""
    end = cursor.file.text.find(f"\\end{{{name}}}", cursor.offset)
    cursor.offset = len(cursor.code) if end < 0 else end + len(f"\\end{{{name}}}")
    tex.transcript.cut(cursor)


def _end(tex: Interpreter, cursor: Cursor) -> None:
    if (plain := _PLAIN_NAME.match(cursor.code, cursor.offset)) and cursor.command == "\\end":
        name, cursor.offset = plain[1], plain.end()
    else:
        name = _name(tex, cursor)
    block = tex.block
    while block.name != name and block.parent:
        block = block.parent
    if block.parent is None:
        # One in a branch is there for when the file is set alone.
        if name == "document" and not (tex.branches and "\\fi" in _ahead(cursor)):
            leave_file(tex, cursor, all_files=not cursor.is_subdocument)
    elif block.end_code:
        code, block.end_code = block.end_code, ""
        if inner := tex.expand(cursor, code, []):
            inner.then(partial(_close, tex, cursor, block))
    else:
        _close(tex, cursor, block)


def _ahead(cursor: Cursor) -> str:
    cursor.look(cursor.offset + _BRANCH_LIMIT)
    return cursor.code[cursor.offset : cursor.offset + _BRANCH_LIMIT]


def _close(tex: Interpreter, cursor: Cursor, target: Block) -> None:
    """End a block, and those inside it that were left open."""
    while (block := tex.block).depth >= target.depth and block.parent:
        tex.block = block.parent
        if isinstance(block, Passage):
            block.end = tex.transcript.end_paragraph(cursor, cursor.start)
            block.after = tex.transcript.end_paragraph(cursor, cursor.offset)
            block.closing = cursor.locate(cursor.start, cursor.offset)
            if block is target or target.name in tex.environments:
                block.is_whole = True
        elif block.role != "group":
            end_display(tex, cursor, block)
        if block.resume:
            tex.counters.assign(*block.resume)
        if block.saved:
            tex.leave_groups(cursor)
            for name, macro in block.saved.items():
                tex.define(cursor, name, macro)


COMMANDS: dict[str, Handler] = {
    "begin": _begin,
    "begingroup": _begin,
    "end": _end,
    "endgroup": _end,
}
