"""Conditionals. The branch not taken is left out; where that cannot be told, both are read."""

import re
from functools import partial

from span_lsp.paper.cursor import Cursor
from span_lsp.paper.macros import FLAGS, NO_VALUE
from span_lsp.paper.reader import DEPTH_LIMIT, Conditional, Handler, Reader

_PRIMITIVES = {"\\if", "\\ifx", "\\ifnum", "\\ifcat", "\\iftrue", "\\iffalse", "\\ifcase"}
_NUMBER = r"\s*(-?\d{1,9}(?!\d)|\\value\{\w+\}|\\[a-zA-Z@]+)\s*"
# The conditionals that take their branches as arguments, and how many arguments come before those.
_TESTS = dict.fromkeys(["ifstrequal", "ifdefstring", "IfStrEq", "ifnumequal", "ifdefequal"], 2)
_TESTS |= dict.fromkeys(["ifnumgreater", "ifnumless"], 2) | {
    "@ifstar": 0,
    "ifdraft": 0,
    "ifSubfilesClassLoaded": 0,
    "@ifnextchar": 1,
}
_TESTS |= dict.fromkeys(
    ["ifthenelse", "iftoggle", "ifbool", "ifdef", "ifundef", "ifcsdef", "ifcsundef", "ifblank"], 1
)
_TESTS |= dict.fromkeys(["ifstrempty", "ifdefempty", "IfFileExists", "@ifundefined"], 1)
_TESTS |= dict.fromkeys(["@ifpackageloaded", "@ifclassloaded", "IfPackageLoadedTF"], 1)
_TESTS |= {
    f"If{test}{end}": 1 for test in ("Value", "NoValue", "Boolean") for end in ("TF", "T", "F")
}


def set_flag(reader: Reader, name: str, value: bool | None) -> None:
    reader.flags[name] = None if reader.branches and name in reader.flags else value
    reader.handlers[f"\\if{name}"] = _if
    reader.handlers[f"\\{name}true"] = reader.handlers[f"\\{name}false"] = _switch


def _switch(reader: Reader, cursor: Cursor) -> None:
    value = cursor.command.endswith("true")
    set_flag(reader, cursor.command[1:].removesuffix("true" if value else "false"), value)


def _new_if(reader: Reader, cursor: Cursor) -> None:
    name = cursor.word().removeprefix("\\if")
    # A blueprint is set by both plasTeX and TeX, and span reads the two as one.
    set_flag(reader, name, None if name == "plastex" else False)


def _set_toggle(reader: Reader, cursor: Cursor) -> None:
    name = cursor.word()
    value = cursor.word() if cursor.command.startswith("\\set") else cursor.command
    set_flag(reader, name, value.endswith("true"))


def _opens(reader: Reader, cursor: Cursor, command: str) -> bool:
    """Whether a command that ends at the cursor is one that a \\fi closes."""
    if command in _PRIMITIVES or command[3:] in reader.flags:
        return True
    is_macro = command[1:] in _TESTS or command[1:] in reader.macros.current
    is_closed = "\\fi" in cursor.file.vocabulary
    return is_closed and command != "\\iff" and not is_macro and cursor.peek() != "{"


def _is_defined(reader: Reader, name: str) -> bool | None:
    """The packages that span does not read may define anything."""
    if name in reader.macros.current or name in reader.theorems or name in reader.environments:
        return True
    return None


def _integer(reader: Reader, code: str) -> int | None:
    if code.startswith("\\value"):
        return reader.counters.value(code[7:-1])
    text = (reader.macros.plain_text(code) or "").strip()
    return int(text) if re.fullmatch(r"-?\d{1,9}", text) else None


def _decide(reader: Reader, cursor: Cursor) -> bool | None:
    command = cursor.command
    if command in ("\\iftrue", "\\iffalse"):
        return command == "\\iftrue"
    if command == "\\ifdefined":
        return _is_defined(reader, cursor.word()[1:])
    if command == "\\ifnum":
        test = re.compile(f"{_NUMBER}([<=>]){_NUMBER}").match(cursor.code, cursor.offset)
        left, right = (_integer(reader, test[side]) if test else None for side in (1, 3))
        if test is None or left is None or right is None:
            return None
        cursor.offset = test.end()
        return {"<": left < right, "=": left == right, ">": left > right}[test[2]]
    if command in ("\\if", "\\ifx"):
        return _compare_tokens(reader, cursor)
    return reader.flags.get(command[3:])


def _compare_tokens(reader: Reader, cursor: Cursor) -> bool | None:
    if cursor.peek() == "0" and not cursor.code.startswith("00", cursor.offset):
        return False  # \if0 is a common way to comment out
    if cursor.peek() == "{":
        return None
    first = cursor.word()
    second = "{" if cursor.peek() == "{" else cursor.word()
    if first == second:
        return True
    if "undefined" in first + second:
        name = second if "undefined" in first else first
        return False if _is_defined(reader, name[1:]) else None
    texts = [reader.macros.plain_text(token) for token in (first, second)]
    if None in texts or (cursor.command == "\\ifx" and (first[:1] == "\\") != (second[:1] == "\\")):
        return None
    return texts[0] == texts[1]


def _if(reader: Reader, cursor: Cursor) -> None:
    if not _opens(reader, cursor, cursor.command):
        return
    is_negated = cursor.code.endswith("\\unless", 0, cursor.start)
    holds = _decide(reader, cursor)
    if holds is None and len(reader.branches) < DEPTH_LIMIT:
        reader.conditionals.append(Conditional(reader.branches, dict(reader.counters.values)))
        reader.conditionals[-1].passage = reader.block.passage
        reader.branch_count += 1
        reader.branches = {**reader.branches, reader.branch_count: 0}
    elif holds is None or holds != is_negated or _skip(reader, cursor, ("\\else", "\\fi")):
        reader.conditionals.append(Conditional(reader.branches, None))
        _cut(reader, cursor)


def _cut(reader: Reader, cursor: Cursor) -> None:
    """A macro that chooses how to typeset stays in a statement as it is written."""
    marks = reader.transcript.marks
    reader.transcript.cut(cursor)
    reader.transcript.marks = marks


def _skip(reader: Reader, cursor: Cursor, stops: tuple[str, ...]) -> bool:
    """Pass over a branch, out of a macro if need be. Returns whether an \\else ends it."""
    depth = 0
    while True:
        for command, end in cursor.commands:
            if end <= cursor.offset:
                continue
            cursor.offset = end
            if command.startswith("\\if"):
                depth += _opens(reader, cursor, command)
            elif depth and command == "\\fi":
                depth -= 1
            elif not depth and command in stops:
                _cut(reader, cursor)
                return command == "\\else"
        cursor.offset = len(cursor.code)
        _cut(reader, cursor)
        if cursor.caller is None or "\\iffalse" not in cursor.file.vocabulary:
            return False
        cursor = cursor.caller
        cursor.start = cursor.offset


def _else(reader: Reader, cursor: Cursor) -> None:
    if not reader.conditionals:
        return
    conditional = reader.conditionals[-1]
    if conditional.counters is None:
        if cursor.command == "\\else":
            reader.conditionals.pop()
            _skip(reader, cursor, ("\\fi",))
        return
    conditional.other = dict(reader.counters.values)
    reader.counters.values.update(conditional.counters)
    key = next(reversed(list(reader.branches)))
    reader.branches = {**reader.branches, key: reader.branches[key] + 1}


def _fi(reader: Reader, cursor: Cursor) -> None:
    if not reader.conditionals:
        return
    conditional = reader.conditionals.pop()
    reader.branches = conditional.outer
    # One that chose how to open a theorem is no part of what that says.
    if conditional.other is None or conditional.passage is not reader.block.passage:
        _cut(reader, cursor)
    if conditional.other and conditional.other != reader.counters.values:
        for name, value in conditional.other.items():
            if reader.counters.values[name] != value:
                reader.counters.values[name] = None


def _test(reader: Reader, name: str, arguments: list[str]) -> bool | None:
    """Decide a conditional that takes its branches as arguments."""
    subject = arguments[0] if arguments else ""
    if name == "ifthenelse":
        if flag := re.fullmatch(r"(\\not|\\NOT)?\s*\\boolean\{(\w+)\}", subject):
            value = {"true": True, "false": False}.get(flag[2], reader.flags.get(flag[2]))
            return None if value is None else value != bool(flag[1])
        if empty := re.fullmatch(r"\\isempty\{([^\\]*)\}", subject):
            return not empty[1].strip()
        if pair := re.fullmatch(r"\\equal\{([^{}]*)\}\{([^{}]*)\}", subject):
            name, arguments = "ifstrequal", list(pair.groups())
    if name in ("ifstrequal", "ifdefstring", "IfStrEq"):
        left, right = map(reader.macros.plain_text, arguments)
        return None if left is None or right is None else left == right
    if name == "ifSubfilesClassLoaded":
        return False  # a part is read as part of the whole
    if name == "IfFileExists":
        # One that is not here may be among TeX's own.
        path = reader.macros.plain_text(subject)
        return True if path and reader.find([path, f"{path}.tex"]) else None
    if name in ("iftoggle", "ifbool"):
        return reader.flags.get(subject)
    if name in ("ifblank", "ifstrempty"):
        return not subject
    if name.startswith(("IfValue", "IfNoValue")):
        return (subject == NO_VALUE) == name.startswith("IfNo")
    if name.startswith("IfBoolean"):
        return subject == FLAGS[True]
    if name in ("ifdef", "ifcsdef", "ifundef", "ifcsundef", "@ifundefined"):
        return "undef" not in name if _is_defined(reader, subject.lstrip("\\")) else None
    return True if name.lower().find("loaded") > 0 and subject in reader.packages else None


def _choose(reader: Reader, cursor: Cursor) -> None:
    name = cursor.command[1:]
    holds = _test(reader, name, [cursor.word() for _ in range(_TESTS[name])])
    only = name[-1] if name[-1] in "TF" and not name.endswith("TF") else ""
    branches = [(cursor.argument() or "") if only in ("", side) else "" for side in "TF"]
    body = "\\ifundecided #1\\else #2\\fi" if holds is None else "#1" if holds else "#2"
    inner = reader.expand(cursor, body, branches)
    if inner and holds is None:
        inner.then(partial(reader.close_conditionals, len(reader.conditionals)))


COMMANDS: dict[str, Handler] = {
    **{command[1:]: _if for command in _PRIMITIVES},
    **dict.fromkeys(_TESTS, _choose),
    "else": _else,
    "or": _else,
    "fi": _fi,
    "newif": _new_if,
    **dict.fromkeys(["newtoggle", "toggletrue", "togglefalse", "settoggle"], _set_toggle),
    **dict.fromkeys(["newbool", "booltrue", "boolfalse", "setbool"], _set_toggle),
    **dict.fromkeys(["newboolean", "setboolean"], _set_toggle),
}
