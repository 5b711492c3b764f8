"""Conditionals. Only the branch taken is read, or both if span cannot decide the condition."""

import re
from functools import partial

from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.interpreter import DEPTH_LIMIT, Conditional, Handler, Interpreter
from span_lsp.paper.tex.macros import FLAGS, NO_VALUE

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


def set_flag(tex: Interpreter, name: str, value: bool | None) -> None:
    tex.flags[name] = None if tex.branches and name in tex.flags else value
    tex.handlers[f"\\if{name}"] = _if
    tex.handlers[f"\\{name}true"] = tex.handlers[f"\\{name}false"] = _switch


def _switch(tex: Interpreter, cursor: Cursor) -> None:
    value = cursor.command.endswith("true")
    set_flag(tex, cursor.command[1:].removesuffix("true" if value else "false"), value)


def _new_if(tex: Interpreter, cursor: Cursor) -> None:
    name = cursor.word().removeprefix("\\if")
    # A blueprint is set by both plasTeX and TeX, and span reads the two as one.
    set_flag(tex, name, None if name == "plastex" else False)


def _set_toggle(tex: Interpreter, cursor: Cursor) -> None:
    name = cursor.word()
    value = cursor.word() if cursor.command.startswith("\\set") else cursor.command
    set_flag(tex, name, value.endswith("true"))


def _opens(tex: Interpreter, cursor: Cursor, command: str) -> bool:
    """Whether a command that ends at the cursor is one that a \\fi closes."""
    if command in _PRIMITIVES or command[3:] in tex.flags:
        return True
    is_macro = command[1:] in _TESTS or command[1:] in tex.macros.current
    is_closed = "\\fi" in cursor.file.vocabulary
    return is_closed and command != "\\iff" and not is_macro and cursor.peek() != "{"


def _is_defined(tex: Interpreter, name: str) -> bool | None:
    """True, or None for unknown: a package that span does not read may define any name."""
    if name in tex.macros.current or name in tex.theorems or name in tex.environments:
        return True
    return None


def _integer(tex: Interpreter, code: str) -> int | None:
    if code.startswith("\\value"):
        return tex.counters.value(code[7:-1])
    text = (tex.macros.plain_text(code) or "").strip()
    return int(text) if re.fullmatch(r"-?\d{1,9}", text) else None


def _decide(tex: Interpreter, cursor: Cursor) -> bool | None:
    command = cursor.command
    if command in ("\\iftrue", "\\iffalse"):
        return command == "\\iftrue"
    if command == "\\ifdefined":
        return _is_defined(tex, cursor.word()[1:])
    if command == "\\ifnum":
        test = re.compile(f"{_NUMBER}([<=>]){_NUMBER}").match(cursor.code, cursor.offset)
        left, right = (_integer(tex, test[side]) if test else None for side in (1, 3))
        if test is None or left is None or right is None:
            return None
        cursor.offset = test.end()
        return {"<": left < right, "=": left == right, ">": left > right}[test[2]]
    if command in ("\\if", "\\ifx"):
        return _compare_tokens(tex, cursor)
    return tex.flags.get(command[3:])


def _compare_tokens(tex: Interpreter, cursor: Cursor) -> bool | None:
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
        return False if _is_defined(tex, name[1:]) else None
    texts = [tex.macros.plain_text(token) for token in (first, second)]
    if None in texts or (cursor.command == "\\ifx" and (first[:1] == "\\") != (second[:1] == "\\")):
        return None
    return texts[0] == texts[1]


def _if(tex: Interpreter, cursor: Cursor) -> None:
    if not _opens(tex, cursor, cursor.command):
        return
    is_negated = cursor.code.endswith("\\unless", 0, cursor.start)
    holds = _decide(tex, cursor)
    if holds is None and len(tex.branches) < DEPTH_LIMIT:
        tex.conditionals.append(Conditional(tex.branches, dict(tex.counters.values)))
        tex.conditionals[-1].passage = tex.block.passage
        tex.branch_count += 1
        tex.branches = {**tex.branches, tex.branch_count: 0}
    elif holds is None or holds != is_negated or _skip(tex, cursor, ("\\else", "\\fi")):
        tex.conditionals.append(Conditional(tex.branches, None))
        _cut(tex, cursor)


def _cut(tex: Interpreter, cursor: Cursor) -> None:
    """Cut a conditional from the transcript, but let a macro around it stay unexpanded."""
    marks = tex.transcript.marks
    tex.transcript.cut(cursor)
    tex.transcript.marks = marks


def _skip(tex: Interpreter, cursor: Cursor, stops: tuple[str, ...]) -> bool:
    """Pass over a branch, out of a macro if need be. Returns whether an \\else ends it."""
    depth = 0
    while True:
        for command, end in cursor.commands:
            if end <= cursor.offset:
                continue
            cursor.offset = end
            if command.startswith("\\if"):
                depth += _opens(tex, cursor, command)
            elif depth and command == "\\fi":
                depth -= 1
            elif not depth and command in stops:
                _cut(tex, cursor)
                return command == "\\else"
        cursor.offset = len(cursor.code)
        _cut(tex, cursor)
        if cursor.caller is None or "\\iffalse" not in cursor.file.vocabulary:
            return False
        cursor = cursor.caller
        cursor.start = cursor.offset


def _else(tex: Interpreter, cursor: Cursor) -> None:
    if not tex.conditionals:
        return
    conditional = tex.conditionals[-1]
    if conditional.counters is None:
        if cursor.command == "\\else":
            tex.conditionals.pop()
            _skip(tex, cursor, ("\\fi",))
        return
    conditional.other = dict(tex.counters.values)
    tex.counters.values.update(conditional.counters)
    key = next(reversed(list(tex.branches)))
    tex.branches = {**tex.branches, key: tex.branches[key] + 1}


def _fi(tex: Interpreter, cursor: Cursor) -> None:
    if not tex.conditionals:
        return
    conditional = tex.conditionals.pop()
    tex.branches = conditional.outer
    # One that chose how to open a theorem is no part of what that says.
    if conditional.other is None or conditional.passage is not tex.block.passage:
        _cut(tex, cursor)
    if conditional.other and conditional.other != tex.counters.values:
        for name, value in conditional.other.items():
            if tex.counters.values[name] != value:
                tex.counters.values[name] = None


def _test(tex: Interpreter, name: str, arguments: list[str]) -> bool | None:
    """Decide a conditional that takes its branches as arguments."""
    subject = arguments[0] if arguments else ""
    if name == "ifthenelse":
        if flag := re.fullmatch(r"(\\not|\\NOT)?\s*\\boolean\{(\w+)\}", subject):
            value = {"true": True, "false": False}.get(flag[2], tex.flags.get(flag[2]))
            return None if value is None else value != bool(flag[1])
        if empty := re.fullmatch(r"\\isempty\{([^\\]*)\}", subject):
            return not empty[1].strip()
        if pair := re.fullmatch(r"\\equal\{([^{}]*)\}\{([^{}]*)\}", subject):
            name, arguments = "ifstrequal", list(pair.groups())
    if name in ("ifstrequal", "ifdefstring", "IfStrEq"):
        left, right = map(tex.macros.plain_text, arguments)
        return None if left is None or right is None else left == right
    if name == "ifSubfilesClassLoaded":
        return False  # a part is read as part of the whole
    if name == "IfFileExists":
        # One that is not here may be among TeX's own.
        path = tex.macros.plain_text(subject)
        return True if path and tex.find([path, f"{path}.tex"]) else None
    if name in ("iftoggle", "ifbool"):
        return tex.flags.get(subject)
    if name in ("ifblank", "ifstrempty"):
        return not subject
    if name.startswith(("IfValue", "IfNoValue")):
        return (subject == NO_VALUE) == name.startswith("IfNo")
    if name.startswith("IfBoolean"):
        return subject == FLAGS[True]
    if name in ("ifdef", "ifcsdef", "ifundef", "ifcsundef", "@ifundefined"):
        return "undef" not in name if _is_defined(tex, subject.lstrip("\\")) else None
    return True if name.lower().find("loaded") > 0 and subject in tex.packages else None


def _choose(tex: Interpreter, cursor: Cursor) -> None:
    name = cursor.command[1:]
    holds = _test(tex, name, [cursor.word() for _ in range(_TESTS[name])])
    only = name[-1] if name[-1] in "TF" and not name.endswith("TF") else ""
    branches = [(cursor.argument() or "") if only in ("", side) else "" for side in "TF"]
    body = "\\ifundecided #1\\else #2\\fi" if holds is None else "#1" if holds else "#2"
    inner = tex.expand(cursor, body, branches)
    if inner and holds is None:
        inner.then(partial(tex.close_conditionals, len(tex.conditionals)))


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
