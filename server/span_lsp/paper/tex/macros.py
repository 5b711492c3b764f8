"""The macros that a paper defines, and which of them the reader has to expand."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping

from span_lsp.paper.model import Macro
from span_lsp.paper.tex.cursor import Cursor, Range
from span_lsp.paper.tex.scanner import COMMAND

DELIMITED_LIMIT = 2000
_CONSTANT_LIMIT = 300
# What xparse passes for an argument that is not there, and for a flag.
NO_VALUE = "-NoValue-"
FLAGS = {True: "\\BooleanTrue", False: "\\BooleanFalse"}
# How a number prints: a template with %s for each counter, the counters, and their styles unless
# all are arabic. The template is empty if the number cannot be known.
Format = tuple[str, list[str], list[str] | None]
# Every definition of each macro, after its segment's index and its position there.
History = dict[str, list[tuple[tuple[int, int], Macro]]]


class Macros:
    """The current definitions.

    Most macros only typeset, and the interpreter passes over them. It expands the structural ones:
    those whose expansion reaches a command that has a handler, such as \\label or \\begin.
    """

    def __init__(self, is_structural: Callable[[str], bool], enrol: Callable[[str], None]) -> None:
        self.current: dict[str, Macro] = {}
        self.formats: dict[str, Format] = {}  # worked out from the current definitions
        self._is_structural = is_structural
        self._enrol = enrol
        self._users: dict[str, list[str]] = {}

    def define(self, name: str, macro: Macro | None) -> None:
        self.formats.clear()
        if macro is None:
            self.current.pop(name, None)
        else:
            self.current[name] = macro

    def watch(self, name: str, macro: Macro) -> None:
        """Have a macro expanded if it is structural, or becomes so by a later definition.

        One that drops an argument is expanded too, since a label in that argument does not exist.
        """
        commands = COMMAND.findall(macro.body)
        drops = any(f"#{index + 1}" not in macro.body for index in range(macro.parameters))
        if drops or any(map(self._is_structural, commands)):
            self.spread(f"\\{name}")
        else:
            for command in commands:
                self._users.setdefault(command, []).append(f"\\{name}")

    def spread(self, command: str) -> None:
        """Have a command expanded, and every macro whose body leads to it."""
        waiting = [command]
        while waiting:
            command = waiting.pop()
            self._enrol(command)
            waiting += self._users.pop(command, ())

    def plain_text(self, code: str) -> str | None:
        """Text with the macros in it replaced, or None if that leaves a command."""
        text = self.expanded(code)
        return None if "\\" in text else text

    def expanded(self, code: str) -> str:
        """A short text with the macros that have no parameters replaced."""
        for _ in range(8):
            if "\\" not in code or len(code) > _CONSTANT_LIMIT:
                break
            before, code = code, re.sub(r"\\([a-zA-Z@]++) *+(?:\{\})?", self._constant, code)
            if code == before:
                break
        return code

    def _constant(self, command: re.Match[str]) -> str:
        macro = self.current.get(command[1])
        is_constant = macro and not macro.parameters and len(macro.body) < _CONSTANT_LIMIT
        return macro.body if macro and is_constant else command[0]


class MacrosAt(Mapping[str, Macro]):
    """The definitions in force at one position of a paper that redefines macros as it goes."""

    def __init__(self, history: History, position: tuple[int, int]) -> None:
        self.history = history
        self.position = position

    def __getitem__(self, name: str) -> Macro:
        versions = self.history[name]
        index = bisect_right(versions, self.position, key=lambda version: version[0])
        if index == 0:
            raise KeyError(name)
        return versions[index - 1][1]

    def __iter__(self) -> Iterator[str]:
        return (name for name in self.history if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def read_arguments(cursor: Cursor, macro: Macro) -> list[Range | str]:
    """A macro's arguments: each a range of the cursor's code, or the text that stands in."""
    arguments: list[Range | str] = []
    for form, text in macro.signature():
        if form == "{":
            arguments.append(cursor.argument() or "")
        elif form == "[":
            arguments.append(cursor.optional() or text)
        elif form == "*":
            arguments.append(FLAGS[cursor.flag(text)])
        else:
            arguments.append(cursor.until(text, DELIMITED_LIMIT) or "")
    return arguments
