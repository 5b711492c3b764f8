"""Commands that declare theorem-like environments and counters."""

import re

from span_lsp.paper.blocks import Theorem
from span_lsp.paper.counters import UNKNOWN
from span_lsp.paper.cursor import Cursor, key_values
from span_lsp.paper.reader import Handler, Reader

_WITHIN = ("numberwithin", "parent", "within", "number within")
_DOTTED = ("envcountsect", "envcountchap")  # without these, Springer puts no dot in a number
_SHARED = ("sibling", "numberlike", "sharenumber", "use counter", "use counter from")


def declare(
    reader: Reader, environment: str, name: str, shared: str | None = "", within: str = ""
) -> None:
    """Declare an environment with its own counter, a shared one, or (None) no number."""
    counter = None if shared is None else shared or environment
    known = reader.theorems.get(environment)
    if known and reader.branches:
        # Declared in two branches: the number holds only if both agree.
        if known.counter != counter or within:
            reader.theorems[environment] = known._replace(counter=None)
        return
    reader.theorems[environment] = Theorem(name, counter)
    reader.environments.pop(environment, None)
    reader.roles.pop(environment, None)
    if shared == "":
        reader.counters.declare(environment)
        reader.counters.number_within(environment, within, reader.numbering)
    elif shared and shared != environment:
        reader.counters.restyle(environment, f"\\the{shared}")


def _word(reader: Reader, code: str) -> str:
    return reader.macros.plain_text(code) or code


def _new_theorem(reader: Reader, cursor: Cursor) -> None:
    is_starred = cursor.flag() or cursor.command == "\\newproof"
    if cursor.command != "\\newtheorem":
        cursor.optional()
    environment = _word(reader, cursor.word())
    shared = _word(reader, cursor.text(cursor.optional()))
    name = cursor.word()
    within = _word(reader, cursor.text(cursor.optional()))
    declare(reader, environment, name, None if is_starred else shared, within)
    if within and cursor.command == "\\spnewtheorem" and reader.options.keys().isdisjoint(_DOTTED):
        reader.counters.restyle(environment, f"\\the{within}\\arabic{{{environment}}}")
    elif cursor.command == "\\newtheoremrep":
        reader.theorems[f"{environment}rep"] = reader.theorems[environment]
    elif cursor.command == "\\mdtheorem":
        declare(reader, f"{environment}*", name, None)


def _first(options: dict[str, str], keys: tuple[str, ...]) -> str:
    return next((options[key] for key in keys if key in options), "")


def _declare_with_keys(reader: Reader, cursor: Cursor) -> None:
    """thmtools and keytheorems."""
    options = key_values(cursor.text(cursor.optional()))
    environments = cursor.word().split(",")
    options |= key_values(cursor.text(cursor.optional()))
    numbered = options.get("numbered", "yes")
    for environment in map(str.strip, environments):
        name = _first(options, ("name", "title", "heading")) or environment.capitalize()
        shared = _first(options, _SHARED) if numbered in ("yes", "true", "") else None
        declare(reader, environment, name, shared, _first(options, _WITHIN))
        counter = reader.theorems[environment].counter
        if shared and shared != environment:
            reader.counters.alias(environment, shared)
            reader.counters.copy_style(environment, shared)
            counter = environment
        reader.theorems[environment] = Theorem(name, counter)


def _box_counter(reader: Reader, environment: str, options: dict[str, str]) -> str | None:
    """The counter that tcolorbox's initial options ask for."""
    shared = _first(options, _SHARED)
    if "use counter from" in options:
        return reader.theorems[shared].counter if shared in reader.theorems else None
    counter = shared or f"tcb@cnt@{environment}"
    reader.counters.declare(counter, options.get("number within", ""))
    if "number format" in options:
        within = options.get("number within", "")
        reader.counters.number_within(counter, within, options["number format"])
    if "number freestyle" in options:
        style = options["number freestyle"].replace("\\noexpand", "")
        reader.counters.restyle(counter, style.replace("\\tcbcounter", counter))
    return None if "no counter" in options else counter


def _new_box_theorem(reader: Reader, cursor: Cursor) -> None:
    options = key_values(cursor.text(cursor.optional()))
    environment, name, style, prefix = (cursor.word() for _ in range(4))
    separator = key_values(style).get("label separator", ":")
    counter = _box_counter(reader, environment, options)
    reader.theorems[environment] = Theorem(name, counter, "otl", prefix + separator)
    reader.theorems[f"{environment}*"] = Theorem(name, None, "ot")


def _new_box(reader: Reader, cursor: Cursor) -> None:
    """A counted tcolorbox is theorem-like when its title is a name and then its number."""
    options = key_values(cursor.text(cursor.optional()))
    environment = cursor.word()
    count = cursor.text(cursor.optional())
    has_option = cursor.optional() is not None
    keys = key_values(cursor.word())
    name, number, rest = keys.get("title", "").partition("\\thetcbcounter")
    if not number:
        return
    arguments = ""
    label = keys.get("label", "")
    for index in range(1, int(count) + 1 if len(count) == 1 and count in "123456789" else 1):
        is_title = f"#{index}" in rest
        if index == 1 and has_option:
            arguments += "[" if is_title else "o"
        else:
            arguments += "l" if f"#{index}" in label else "t" if is_title else "-"
    counter = _box_counter(reader, environment, options)
    prefix = label.partition("#")[0]
    reader.theorems[environment] = Theorem(name.strip("~ "), counter, arguments, prefix)


def _theorem_numbering(reader: Reader, cursor: Cursor) -> None:
    reader.numbering = f"\\{cursor.word()}"


def _new_counter(reader: Reader, cursor: Cursor) -> None:
    name = cursor.word()
    reader.has_chapters |= name == "chapter"
    reader.counters.declare(name)
    reader.counters.reset_with(name, cursor.text(cursor.optional()))


def _alias_counter(reader: Reader, cursor: Cursor) -> None:
    name, other = cursor.word(), cursor.word()
    reader.counters.alias(name, other)
    reader.counters.copy_style(name, other)


def _nest_counter(reader: Reader, cursor: Cursor) -> None:
    keeps_style = cursor.flag() or cursor.command.startswith("\\@")
    style = cursor.text(cursor.optional()) or "\\arabic"
    name, parent = cursor.word(), cursor.word()
    counters = reader.counters
    reader.leave_groups(cursor)
    if cursor.command in ("\\counterwithout", "\\@removefromreset"):
        counters.detach(name, parent)
        parent = ""
    counters.reset_with(name, parent)
    if reader.branches:
        counters.restyle(name, UNKNOWN)
    elif not keeps_style:
        counters.number_within(name, parent, style)


def _set_counter(reader: Reader, cursor: Cursor) -> None:
    name, code = cursor.word(), cursor.word()
    other = re.fullmatch(r"\\(?:value|arabic)\s*\{([^{}]*)\}|\\c@(\w+)", code)
    if other:
        value = reader.counters.value(other[1] or other[2] or "")
    else:
        text = reader.counters.text(code) or ""
        value = int(text) if re.fullmatch(r"[-+]?\d{1,9}", text) else None
    if cursor.command == "\\addtocounter" and value is not None:
        before = reader.counters.value(name)
        value = None if before is None or abs(before) > 2**31 else before + value
    reader.counters.assign(name, value)


def _step_counter(reader: Reader, cursor: Cursor) -> None:
    reader.counters.step(cursor.word())


COMMANDS: dict[str, Handler] = {
    **dict.fromkeys(["newtheorem", "spnewtheorem", "newtheoremrep", "renewtheorem"], _new_theorem),
    **dict.fromkeys(["newmdtheoremenv", "mdtheorem", "newdefinition", "newproof"], _new_theorem),
    **dict.fromkeys(["newframedtheorem", "newshadedtheorem", "newremark"], _new_theorem),
    **dict.fromkeys(["declaretheorem", "newkeytheorem", "renewkeytheorem"], _declare_with_keys),
    **dict.fromkeys(["providekeytheorem", "declarekeytheorem"], _declare_with_keys),
    **dict.fromkeys(["newtcbtheorem", "renewtcbtheorem", "NewTcbTheorem"], _new_box_theorem),
    **dict.fromkeys(["DeclareTcbTheorem", "RenewTcbTheorem"], _new_box_theorem),
    "theoremnumbering": _theorem_numbering,
    "newtcolorbox": _new_box,
    "newcounter": _new_counter,
    "newaliascnt": _alias_counter,
    **dict.fromkeys(["numberwithin", "counterwithin", "counterwithout"], _nest_counter),
    **dict.fromkeys(["@addtoreset", "@removefromreset"], _nest_counter),
    **dict.fromkeys(["setcounter", "addtocounter"], _set_counter),
    **dict.fromkeys(["stepcounter", "refstepcounter"], _step_counter),
}
