"""Walks through a document as TeX would, and hands each command that matters to its handler."""

import re
from collections.abc import Callable, Mapping, Sequence, Set
from functools import partial
from posixpath import dirname, join, normpath

from span_lsp.paper.model import InputProblem, Macro, Mention
from span_lsp.paper.tex.blocks import NO_HEADING, Block, Branches, Environment, Passage, Theorem
from span_lsp.paper.tex.counters import Counters
from span_lsp.paper.tex.cursor import Cursor, Origin, Range
from span_lsp.paper.tex.macros import Macros, read_arguments
from span_lsp.paper.tex.scanner import COMMAND, TexFile, readable
from span_lsp.paper.tex.segments import Segment, State

Handler = Callable[["Interpreter", Cursor], None]
Load = Callable[[str], TexFile | None]

DEPTH_LIMIT = 64  # of files and expansions, one inside the other
# Expansions and files read again draw on a budget, which grows with the text that is read once.
_BUDGET, BUDGET_PER_CHARACTER, _COST_PER_TEXT = 500_000, 25, 150
# Common in macros that only typeset, so no reason to expand one.
_INCIDENTAL = {"\\\\", "\\else", "\\fi", "\\begingroup", "\\endgroup", "\\par"}


class Conditional:
    """An \\if whose \\fi is still to come."""

    passage: Passage | None = None  # that it starts in

    def __init__(self, outer: Branches, counters: dict[str, int | None] | None) -> None:
        self.outer = outer
        self.counters = counters  # as they were before it, if it could not be decided
        self.other: dict[str, int | None] | None = counters  # as the other branch leaves them


class Interpreter:
    """The state of one pass through a root file and all that it includes."""

    def __init__(self, root: str, load: Load, handlers: Mapping[str, Handler]) -> None:
        self.root = root
        self.load = load
        self.spelling: Callable[[str], str] = str  # of a path, as the disk has it
        self.builtin = handlers
        self.handlers = dict(handlers)
        self.cursors: list[Cursor] = []
        self.budget = self.least_budget = _BUDGET
        self.in_body = False
        self.has_begun = False
        self.has_ended = False  # so that a checkpoint tells when an edit ends the document
        # Files.
        self.files: dict[str, TexFile] = {}
        self.body_files: set[str] = set()
        self.skipped: Set[str] = frozenset()  # in the body of an earlier root
        self.search_path = [dirname(root)]
        self.packages: set[str] = set()
        self.options: dict[str, str] = {}
        # Definitions.
        self.macros = Macros(self._is_structural, self._enrol)
        self.counters = Counters(self.macros)
        self.theorems: dict[str, Theorem] = {}
        self.environments: dict[str, Environment] = {}
        self.roles: dict[str, str] = {}  # of the environments that are neither of those
        self.flags: dict[str, bool | None] = {}
        self.expiring: list[tuple[Cursor, int, str, Macro | None]] = []  # at a closing brace
        # Where the reader is.
        self.block = Block("document", "prose", None)
        self.conditionals: list[Conditional] = []
        self.branches: Branches = {}
        self.branch_count = 0
        self.section: str | None = None
        self.chapter: str | None = None
        self.heading = NO_HEADING
        self.numbering = "\\arabic"  # of the theorems that are declared next
        self.has_chapters = False
        self.in_main_matter = True
        self.restatable: dict[str, tuple[Passage, str | None]] = {}  # awaiting their number
        # What it has found.
        self.title: str | None = None
        self.definitions: dict[str, list[tuple[object, Branches]]] = {}
        self.segment = Segment()
        self.segments = [self.segment]
        self.transcript = self.segment.transcript
        self.last_state: State | None = None  # None if no checkpoints are kept

    def run(self) -> None:
        cursors, handlers = self.cursors, self.handlers
        while cursors:
            cursor = cursors[-1]
            for command, end in cursor.commands:
                if end > cursor.offset:
                    cursor.command, cursor.start, cursor.offset = command, end - len(command), end
                    handlers[command](self, cursor)
                    if cursors[-1] is not cursor:
                        break
            else:
                self.transcript.copy(cursor, len(cursor.code))
                cursors.pop()
                if cursor.on_leave:
                    cursor.on_leave()

    def find(self, names: list[str]) -> tuple[str, TexFile] | None:
        """The first of these files that exists, looking where TeX would before anywhere else."""
        cursor = self.cursors[-1]
        self.segment.finds_files = True
        folders = [cursor.folder, *self.search_path, dirname(cursor.path), ""]
        for folder in dict.fromkeys(folders):
            for name in names:
                path = self.spelling(normpath(join(folder, name)))
                if (file := self.files.get(path) or self.load(path)) is not None:
                    return path, file
        return None

    def enter(self, path: str, file: TexFile, folder: str) -> None:
        """Push a file, so that it is read before the rest of the current text."""
        if path not in self.files:
            self.files[path] = file
            self.budget += BUDGET_PER_CHARACTER * len(file.text)
        if self.in_body:
            self.body_files.add(path)
        cursor = Cursor(path, file, self.handlers)
        cursor.folder, cursor.undecided = folder, len(self.branches)
        self.segment.stretches.append((path, 0))
        if self.cursors:
            outer = self.cursors[-1]
            resume = outer.locate(outer.offset, outer.offset)
            cursor.then(lambda: self.segment.stretches.append((resume.path, resume.end)))
        cursor.then(partial(self.close_conditionals, len(self.conditionals)))
        self._push(cursor)

    def expand(self, cursor: Cursor, body: str, arguments: Sequence[Range | str]) -> Cursor | None:
        """Push a macro body with its arguments filled in. None if a limit is passed.

        If no handler records anything inside it, the transcript keeps the call as it was written.
        """
        parts = re.split("#([1-9#])", body)
        values = [_value(mark, arguments) for mark in parts[1::2]]
        size = sum(len(v) if isinstance(v, str) else v[1] - v[0] for v in values) + len(body)
        if not self.afford(cursor, size):
            return None
        code = parts[0]
        origins: list[Origin] = []
        for value, rest in zip(values, parts[2::2], strict=True):
            if code[-1:].isalpha() and re.search(r"\\[a-zA-Z@]+\Z", code[-40:]):
                code += " "
            if not isinstance(value, str):
                origins.append((len(code), len(code) + value[1] - value[0], value[0]))
                value = cursor.code[value[0] : value[1]]
            code += value + rest
        inner = Cursor(cursor.path, TexFile(code, code), self.handlers)
        inner.caller, inner.call, inner.origins = cursor, (cursor.start, cursor.offset), origins
        inner.folder, inner.macro = cursor.folder, cursor.command
        del origins[DEPTH_LIMIT:]
        transcript = self.transcript
        transcript.copy(cursor, cursor.start)
        count, marks, start = len(transcript.pieces), transcript.marks, cursor.copied
        cursor.copied = cursor.offset

        def keep_as_written() -> None:
            if transcript.marks == marks:
                transcript.rewind(count)
                cursor.copied = start

        inner.on_leave = keep_as_written
        self._push(inner)
        return inner

    def call(self, cursor: Cursor, macro: Macro) -> Cursor | None:
        """Expand a macro. If its body ends in a command, the arguments that follow go along."""
        arguments = read_arguments(cursor, macro)
        body, start = macro.body, cursor.offset
        if len(arguments) < 9 and re.search(r"\\(?:[a-zA-Z]+\*?|begin *\{[^{}]*\})\Z", body[-60:]):
            for _ in range(4):
                if not (cursor.flag() or cursor.optional() or cursor.group()):
                    break
            if cursor.offset > start:
                arguments.append((start, cursor.offset))
                body += f"#{len(arguments)}"
        return self.expand(cursor, body, arguments)

    def read_aside(self, cursor: Cursor, part: Range, done: Callable[[str], None]) -> None:
        """Interpret a title, and give its text to `done` instead of the transcript."""
        cursor.start = cursor.offset
        inner = None
        if not self.handlers.keys().isdisjoint(COMMAND.findall(cursor.code, *part)):
            inner = self.expand(cursor, "#1", [part])
        if inner is None:
            done(cursor.text(part))
            return
        count = len(self.transcript.pieces)
        inner.on_leave = lambda: done(readable(self.transcript.rewind(count)))

    def afford(self, cursor: Cursor, size: int) -> bool:
        """Charge an expansion or a repeated file to the budget. False if a limit is passed."""
        if len(self.cursors) >= DEPTH_LIMIT:
            self.refuse(cursor, f"Files and macros are nested more than {DEPTH_LIMIT} deep")
            return False
        self.budget -= _COST_PER_TEXT + size
        self.least_budget = min(self.least_budget, self.budget)
        if self.budget < 0:
            self.refuse(cursor, "Macros or files repeat each other too often to be followed")
        return self.budget >= 0

    def refuse(self, cursor: Cursor, cause: str) -> None:
        """Report, once, that the command just read passes a limit."""
        if cause not in self.segment.refusals:
            location = cursor.locate(cursor.start, cursor.offset)
            argument = Mention(cursor.command, location, cursor.command[1:], editable=False)
            self.segment.refusals[cause] = InputProblem(argument, cause)

    def define(self, cursor: Cursor, name: str, macro: Macro | None) -> None:
        position = self.transcript.position(cursor, cursor.start) if self.in_body else 0
        self.macros.define(name, macro)
        if macro:
            self.segment.macros.append((name, position, macro))

    def define_look(self, cursor: Cursor, environment: str, begin: Macro, end: str) -> None:
        """Note how an environment is displayed, under a name that no macro can have."""
        self.define(cursor, f"\\begin{{{environment}}}", begin)
        self.define(cursor, f"\\end{{{environment}}}", Macro(0, None, end))

    def close_conditionals(self, depth: int) -> None:
        """Close those still open at a file's end, so that a misread \\if does not spread."""
        while len(self.conditionals) > depth:
            self.branches = self.conditionals.pop().outer

    def leave_groups(self, cursor: Cursor) -> None:
        """Put back the definitions that were made in braces which have closed since."""
        while self.expiring:
            source, end, name, macro = self.expiring[-1]
            if source.offset <= end and source in self.cursors:
                return
            self.expiring.pop()
            self.define(cursor, name, macro)

    def _push(self, cursor: Cursor) -> None:
        for command in cursor.file.vocabulary:
            if command.startswith("\\if") and command not in self.handlers and command != "\\iff":
                self.handlers[command] = self.builtin["\\if"]
        self.cursors.append(cursor)

    def _is_structural(self, command: str) -> bool:
        return command in self.handlers and command not in _INCIDENTAL

    def _enrol(self, command: str) -> None:
        if command not in self.builtin:
            self.handlers[command] = use_macro


def use_macro(tex: Interpreter, cursor: Cursor) -> None:
    """Expand one of the paper's macros, unless it is calling itself."""
    macro = tex.macros.current.get(cursor.command[1:])
    if macro is None:
        return
    inner, offset = cursor, cursor.start
    while inner.caller:
        shifts = [origin - first for first, last, origin in inner.origins if first <= offset < last]
        if not shifts and inner.macro == cursor.command:
            # With a condition in between, the recursion may well end.
            if tex.in_body and not tex.branches and "\\if" not in macro.body:
                tex.refuse(cursor, f"The macro {cursor.command} calls itself without end")
            return
        inner, offset = inner.caller, offset + shifts[0] if shifts else inner.call[0]
    tex.call(cursor, macro)


def _value(mark: str, arguments: Sequence[Range | str]) -> Range | str:
    if mark == "#":
        return "#"
    return arguments[int(mark) - 1] if int(mark) <= len(arguments) else f"#{mark}"
