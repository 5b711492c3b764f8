"""Commands that declare theorem-like environments and counters."""

import re

from span_lsp.paper.model import Macro
from span_lsp.paper.tex.blocks import Theorem
from span_lsp.paper.tex.counters import UNKNOWN
from span_lsp.paper.tex.cursor import Cursor, key_values
from span_lsp.paper.tex.interpreter import Handler, Interpreter

_WITHIN = ("numberwithin", "parent", "within", "number within")
_DOTTED = ("envcountsect", "envcountchap")  # without these, Springer puts no dot in a number
_SHARED = ("sibling", "numberlike", "sharenumber", "use counter", "use counter from")


def declare(
    tex: Interpreter, environment: str, name: str, shared: str | None = "", within: str = ""
) -> None:
    """Declare an environment with its own counter, a shared one, or (None) no number."""
    counter = None if shared is None else shared or environment
    known = tex.theorems.get(environment)
    if known and tex.branches:
        # Declared in two branches: the number holds only if both agree.
        if known.counter != counter or within:
            tex.theorems[environment] = known._replace(counter=None)
        return
    tex.theorems[environment] = Theorem(name, counter)
    tex.environments.pop(environment, None)
    tex.roles.pop(environment, None)
    if shared == "":
        if known:  # acmart declares only what the paper does not, at the end of the preamble
            tex.counters.detach_from_all(environment)
        tex.counters.declare(environment)
        tex.counters.number_within(environment, within, tex.numbering)
    elif shared and shared != environment:
        tex.counters.restyle(environment, f"\\the{shared}")


def _word(tex: Interpreter, code: str) -> str:
    return tex.macros.plain_text(code) or code


def _new_theorem(tex: Interpreter, cursor: Cursor) -> None:
    is_starred = cursor.flag() or cursor.command == "\\newproof"
    if cursor.command != "\\newtheorem":
        cursor.optional()
    environment = _word(tex, cursor.word())
    shared = _word(tex, cursor.text(cursor.optional()))
    name = cursor.word()
    within = _word(tex, cursor.text(cursor.optional()))
    declare(tex, environment, name, None if is_starred else shared, within)
    if within and cursor.command == "\\spnewtheorem" and tex.options.keys().isdisjoint(_DOTTED):
        tex.counters.restyle(environment, f"\\the{within}\\arabic{{{environment}}}")
    elif cursor.command == "\\newtheoremrep":
        tex.theorems[f"{environment}rep"] = tex.theorems[environment]
    elif cursor.command == "\\mdtheorem":
        declare(tex, f"{environment}*", name, None)


def _first(options: dict[str, str], keys: tuple[str, ...]) -> str:
    return next((options[key] for key in keys if key in options), "")


def _declare_with_keys(tex: Interpreter, cursor: Cursor) -> None:
    """thmtools and keytheorems."""
    options = key_values(cursor.text(cursor.optional()))
    environments = cursor.word().split(",")
    options |= key_values(cursor.text(cursor.optional()))
    numbered = options.get("numbered", "yes")
    for environment in map(str.strip, environments):
        name = _first(options, ("name", "title", "heading")) or environment.capitalize()
        shared = _first(options, _SHARED) if numbered in ("yes", "true", "") else None
        declare(tex, environment, name, shared, _first(options, _WITHIN))
        counter = tex.theorems[environment].counter
        if shared and shared != environment:
            tex.counters.alias(environment, shared)
            tex.counters.copy_style(environment, shared)
            counter = environment
        tex.theorems[environment] = Theorem(name, counter)


def _box_counter(tex: Interpreter, environment: str, options: dict[str, str]) -> str | None:
    """The counter that tcolorbox's initial options ask for."""
    shared = _first(options, _SHARED)
    if "use counter from" in options:
        return tex.theorems[shared].counter if shared in tex.theorems else None
    counter = shared or f"tcb@cnt@{environment}"
    tex.counters.declare(counter, options.get("number within", ""))
    if "number format" in options:
        within = options.get("number within", "")
        tex.counters.number_within(counter, within, options["number format"])
    if "number freestyle" in options:
        style = options["number freestyle"].replace("\\noexpand", "")
        tex.counters.restyle(counter, style.replace("\\tcbcounter", counter))
    return None if "no counter" in options else counter


def _new_box_theorem(tex: Interpreter, cursor: Cursor) -> None:
    options = key_values(cursor.text(cursor.optional()))
    environment, name, style, prefix = (cursor.word() for _ in range(4))
    separator = key_values(style).get("label separator", ":")
    counter = _box_counter(tex, environment, options)
    tex.theorems[environment] = Theorem(name, counter, "otl", prefix + separator)
    tex.theorems[f"{environment}*"] = Theorem(name, None, "ot")


def _new_box(tex: Interpreter, cursor: Cursor) -> None:
    """A tcolorbox. A counted one is theorem-like when its title is a name and then its number."""
    options = key_values(cursor.text(cursor.optional()))
    environment = cursor.word()
    count = cursor.text(cursor.optional())
    has_option = cursor.optional() is not None
    keys = key_values(cursor.word())
    parameters = int(count) if len(count) == 1 and count in "12345678" else 0
    forms = tuple(("[" if has_option and not index else "{", "") for index in range(parameters))
    if cursor.command.endswith("tcbox"):
        content = Macro(parameters + 1, None, f"\\text{{#{parameters + 1}}}", (*forms, ("{", "")))
        tex.define(cursor, environment, content)  # with its backslash, so only for display
        return
    title = f"\\textbf{{{keys['title']}}}\\par " if "title" in keys else " "
    tex.define_look(cursor, environment, Macro(parameters, None, title, forms), " ")
    name, number, rest = keys.get("title", "").partition("\\thetcbcounter")
    if not number:
        return
    arguments = ""
    label = keys.get("label", "")
    for index in range(1, parameters + 1):
        is_title = f"#{index}" in rest
        if index == 1 and has_option:
            arguments += "[" if is_title else "o"
        else:
            arguments += "l" if f"#{index}" in label else "t" if is_title else "-"
    counter = _box_counter(tex, environment, options)
    prefix = label.partition("#")[0]
    tex.theorems[environment] = Theorem(name.strip("~ "), counter, arguments, prefix)


def _new_frame(tex: Interpreter, cursor: Cursor) -> None:
    cursor.optional()
    tex.define_look(cursor, cursor.word(), Macro(1, "", " "), " ")


def _theorem_numbering(tex: Interpreter, cursor: Cursor) -> None:
    tex.numbering = f"\\{cursor.word()}"


def _new_counter(tex: Interpreter, cursor: Cursor) -> None:
    name = cursor.word()
    tex.has_chapters |= name == "chapter"
    tex.counters.declare(name)
    tex.counters.reset_with(name, cursor.text(cursor.optional()))


def _alias_counter(tex: Interpreter, cursor: Cursor) -> None:
    name, other = cursor.word(), cursor.word()
    tex.counters.alias(name, other)
    tex.counters.copy_style(name, other)


def _nest_counter(tex: Interpreter, cursor: Cursor) -> None:
    keeps_style = cursor.flag() or cursor.command.startswith("\\@")
    style = cursor.text(cursor.optional()) or "\\arabic"
    name, parent = cursor.word(), cursor.word()
    counters = tex.counters
    tex.leave_groups(cursor)
    if cursor.command in ("\\counterwithout", "\\@removefromreset"):
        counters.detach(name, parent)
        parent = ""
    counters.reset_with(name, parent)
    if tex.branches:
        counters.restyle(name, UNKNOWN)
    elif not keeps_style:
        counters.number_within(name, parent, style)


def _set_counter(tex: Interpreter, cursor: Cursor) -> None:
    name, code = cursor.word(), cursor.word()
    other = re.fullmatch(r"\\(?:value|arabic)\s*\{([^{}]*)\}|\\c@(\w+)", code)
    if other:
        value = tex.counters.value(other[1] or other[2] or "")
    else:
        text = tex.counters.text(code) or ""
        value = int(text) if re.fullmatch(r"[-+]?\d{1,9}", text) else None
    if cursor.command == "\\addtocounter" and value is not None:
        before = tex.counters.value(name)
        value = None if before is None or abs(before) > 2**31 else before + value
    tex.counters.assign(name, value)


def _step_counter(tex: Interpreter, cursor: Cursor) -> None:
    tex.counters.step(cursor.word())


COMMANDS: dict[str, Handler] = {
    **dict.fromkeys(["newtheorem", "spnewtheorem", "newtheoremrep", "renewtheorem"], _new_theorem),
    **dict.fromkeys(["newmdtheoremenv", "mdtheorem", "newdefinition", "newproof"], _new_theorem),
    **dict.fromkeys(["newframedtheorem", "newshadedtheorem", "newremark"], _new_theorem),
    **dict.fromkeys(["declaretheorem", "newkeytheorem", "renewkeytheorem"], _declare_with_keys),
    **dict.fromkeys(["providekeytheorem", "declarekeytheorem"], _declare_with_keys),
    **dict.fromkeys(["newtcbtheorem", "renewtcbtheorem", "NewTcbTheorem"], _new_box_theorem),
    **dict.fromkeys(["DeclareTcbTheorem", "RenewTcbTheorem"], _new_box_theorem),
    "theoremnumbering": _theorem_numbering,
    **dict.fromkeys(["newtcolorbox", "renewtcolorbox", "newtcbox", "renewtcbox"], _new_box),
    "newmdenv": _new_frame,
    "newcounter": _new_counter,
    "newaliascnt": _alias_counter,
    **dict.fromkeys(["numberwithin", "counterwithin", "counterwithout"], _nest_counter),
    **dict.fromkeys(["@addtoreset", "@removefromreset"], _nest_counter),
    **dict.fromkeys(["setcounter", "addtocounter"], _set_counter),
    **dict.fromkeys(["stepcounter", "refstepcounter"], _step_counter),
}
