"""A place in a file or in a macro's expansion, from which arguments are read."""

import re
from bisect import bisect_right
from collections.abc import Callable, Container
from itertools import compress

from span_lsp.paper.tex.scanner import COMMAND, TexFile, readable
from span_lsp.source import Location

# Makes a named tuple in half the time that calling its class takes.
build = tuple.__new__

Range = tuple[int, int]
# Where a piece of an expansion starts and ends, and where it starts in the text that called it.
Origin = tuple[int, int, int]

# Space up to an argument, which never holds an empty line.
_SPACE = r"[ \t]*+(?:\0*+\n[ \t]*+(?:\0++\n[ \t]*+)*+)?+"
_GAP = re.compile(_SPACE)
_FLAT = r"(?:[^{}\\]++|\\."
_SHALLOW_GROUP = re.compile(rf"\{{{_FLAT}|\{{{_FLAT}|\{{{_FLAT})*+\}})*+\}})*+\}}", re.DOTALL)
_IN_BRACKETS = re.compile(r"\\.|[]{}]|\n[ \t]*+\n", re.DOTALL)


class Cursor:
    """A reading position in one file or expansion. An expansion has the cursor of its call."""

    caller: "Cursor | None" = None
    call: Range = (0, 0)  # in the caller
    origins: list[Origin]
    macro = ""  # what this is an expansion of
    folder = ""  # where \input looks first
    undecided = 0  # how many undecided conditionals were open when the file was entered
    is_subdocument = False  # has a \begin{document} of its own inside the paper's
    has_segments = False
    on_leave: Callable[[], None] | None = None

    def __init__(self, path: str, file: TexFile, handled: Container[str]) -> None:
        self.path = path
        self.file = file
        self.code = file.code
        # Those still to be read that have a handler by the time they are reached.
        names, ends = file.commands
        self.commands = compress(zip(names, ends, strict=True), map(handled.__contains__, names))
        self.command = ""  # the one being read, with its backslash
        self.start = 0  # of that command
        self.offset = 0
        self.copied = 0  # how much of the code the transcript has dealt with
        self.seen = 0  # how far it has looked ahead, at text that it may not have gone on to read
        self._unclosed_until = 0
        self._braces: tuple[list[int], list[int]] | None = None

    def then(self, action: Callable[[], None]) -> None:
        """Add an action to run when the end of this text is reached."""
        first = self.on_leave

        def both() -> None:
            if first:
                first()
            action()

        self.on_leave = both

    def peek(self) -> str:
        """The next character that could start an argument."""
        start = self._next()
        return self.code[start : start + 1]

    def flag(self, token: str = "*") -> bool:
        """Read a star, or another token, if it comes next."""
        start = self._next()
        found = self.code.startswith(token, start)
        if found:
            self.offset = start + len(token)
        return found

    def group(self) -> Range | None:
        """Read an argument in braces."""
        start = self._next()
        end = self._closing(start) if self.code.startswith("{", start) else -1
        if end < 0:
            return None
        self.offset = end + 1
        return start + 1, end

    def argument(self) -> Range | None:
        """Read a group, a command or a character."""
        start = self._next()
        first = self.code[start : start + 1]
        if first in "{}\n":
            return self.group()
        command = COMMAND.match(self.code, start)
        self.offset = command.end() if command else start + 1
        return start, self.offset

    def optional(self) -> Range | None:
        """Read an argument in brackets."""
        if self.code[self.offset : self.offset + 1] not in "[ \t\n\0":
            return None
        start = self._next()
        if not self.code.startswith("[", start) or start < self._unclosed_until:
            return None
        offset = start + 1
        while (token := _IN_BRACKETS.search(self.code, offset)) and token[0][0] not in "}\n":
            offset = token.end()
            if token[0] == "]":
                self.offset = offset
                return start + 1, token.start()
            if token[0] == "{":
                offset = max(offset, self._closing(token.start()) + 1)
        self._unclosed_until = token.start() if token else len(self.code)
        self.look(token.end() if token else len(self.code))
        return None

    def skip_overlay(self) -> None:
        """Pass over the slides that beamer shows something on, such as <2->."""
        if self.code.startswith("<", self.offset):
            overlay = re.compile(r"<[-+.,\d()| :a-z@]{1,40}>").match(self.code, self.offset)
            self.offset = overlay.end() if overlay else self.offset

    def until(self, delimiter: str, limit: int) -> Range | None:
        """Read an argument that ends with a delimiter."""
        start = self.offset
        end = self.code.find(delimiter, start, start + limit)
        if end < 0:
            self.look(start + limit)
            return None
        self.offset = end + len(delimiter)
        return start, end

    def look(self, end: int) -> None:
        """Record a look ahead. An edit before `end` may change what was read here."""
        if end > self.seen:
            self.seen = end

    def text(self, part: Range | None) -> str:
        return readable(self.code[part[0] : part[1]]) if part else ""

    def word(self) -> str:
        """Read an argument as text."""
        return self.text(self.argument())

    def group_end(self, offset: int) -> int:
        """Where the innermost braces around an offset close, or -1."""
        if self._braces is None:
            self._braces = _match_braces(self.code)
        offsets, ends = self._braces
        return ends[bisect_right(offsets, offset) - 1]

    def locate(self, start: int, end: int) -> Location:
        """Where a range is in the source: in a macro's argument, or else the whole call."""
        cursor = self
        while cursor.caller:
            for first, last, origin in cursor.origins:
                if first <= start and end <= last:
                    start, end = start - first + origin, end - first + origin
                    break
            else:
                start, end = cursor.call
            cursor = cursor.caller
        return build(Location, (cursor.path, start, end))

    def _next(self) -> int:
        if self.code[self.offset : self.offset + 1] not in " \t\n\0":
            return self.offset
        gap = _GAP.match(self.code, self.offset)
        return gap.end() if gap else self.offset

    def _closing(self, start: int) -> int:
        if self._braces is None and (group := _SHALLOW_GROUP.match(self.code, start)):
            end = group.end() - 1
        else:
            end = self.group_end(start)
        self.look(len(self.code) if end < 0 else end)
        return end


def _match_braces(code: str) -> tuple[list[int], list[int]]:
    """Every brace's offset, and the end of the group that the text after it is in."""
    offsets, groups, opened = [-1], [0], [0]
    closings = {}
    for token in re.finditer(r"\\.|[{}]", code):
        if token[0] == "{":
            opened.append(len(offsets))
        elif token[0] == "}" and len(opened) > 1:
            closings[opened.pop()] = token.start()
        else:
            continue
        offsets.append(token.start())
        groups.append(opened[-1])
    return offsets, [closings.get(group, -1) for group in groups]


def key_values(code: str) -> dict[str, str]:
    """The options in a list such as `name={A, B}, numbered`. A key alone has an empty value."""
    items, depth, start = [], 0, 0
    for token in re.finditer(r"\\.|[{},]", code):
        depth += (token[0] == "{") - (token[0] == "}")
        if token[0] == "," and depth == 0:
            items.append(code[start : token.start()])
            start = token.end()
    pairs = (item.partition("=") for item in [*items, code[start:]])
    return {key.strip(): unbraced(value.strip()) for key, _, value in pairs if key.strip()}


def unbraced(code: str) -> str:
    """Text without the braces that enclose all of it."""
    group = _SHALLOW_GROUP.fullmatch(code)
    return code[1:-1].strip() if group else code
