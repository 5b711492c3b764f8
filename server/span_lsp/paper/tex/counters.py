"""LaTeX's counters, and the numbers that they print."""

import re
from functools import lru_cache

from span_lsp.paper.model import Macro
from span_lsp.paper.tex.macros import Format, Macros

UNKNOWN = "\\span@unknown"  # as a format, makes the number one that cannot be known
COUNTER_LIMIT = 500
_STEP_LIMIT = 100
_FORMAT_LIMIT = 300
_STYLES = "arabic|alph|Alph|roman|Roman"
_PART = (
    rf"\\@?({_STYLES}|number|the)\s*+(?:\{{?\\c@([a-zA-Z@]++)|\{{([^{{}}]*+)\}})"
    r"|\\([a-zA-Z@]++|.)\s*+|([^\\{}$]++)"
)
_INVISIBLE = {"relax", "protect", "ignorespaces", "unskip", "normalfont", "upshape", "bfseries"}
_INVISIBLE |= {"textup", "textbf", "textrm", "textnormal", "mbox", "ensuremath", "rm", "bf"}
_ROMAN = list(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"),
        strict=True,
    )
)


class Counters:
    """The counters' values. An unknown value is None, until the counter is next set or reset."""

    def __init__(self, macros: Macros) -> None:
        self.values: dict[str, int | None] = {}
        self.aliases: dict[str, str] = {}
        self._macros = macros
        self._children: dict[str, set[str]] = {}

    def declare(self, name: str, within: str = "") -> None:
        """Make a counter. With `within`, that one resets it and is printed first, as in 2.1."""
        if len(self.values) < COUNTER_LIMIT:
            self.values.setdefault(name, 0)
            self.number_within(name, within)

    def number_within(self, name: str, within: str, style: str = "\\arabic") -> None:
        self.reset_with(name, within)
        self.restyle(name, (f"\\the{within}." if within else "") + f"{style}{{{name}}}")

    def restyle(self, name: str, body: str) -> None:
        self._macros.current[f"the{name}"] = Macro(0, None, body)
        self._macros.formats.clear()

    def reset_with(self, name: str, parent: str) -> None:
        name = self.aliases.get(name, name)
        if parent and name in self.values:
            self._children.setdefault(self.aliases.get(parent, parent), set()).add(name)

    def detach(self, name: str, parent: str) -> None:
        self._children.get(parent, set()).discard(name)

    def detach_from_all(self, name: str) -> None:
        for children in self._children.values():
            children.discard(name)

    def value(self, name: str) -> int | None:
        return self.values.get(self.aliases.get(name, name))

    def assign(self, name: str, value: int | None) -> None:
        name = self.aliases.get(name, name)
        if name in self.values:
            self.values[name] = value

    def alias(self, name: str, other: str) -> None:
        self.aliases[name] = self.aliases.get(other, other)
        self._macros.formats.clear()

    def copy_style(self, name: str, other: str) -> None:
        """Give a counter the current format of another. Later changes to that do not follow."""
        macro = self._macros.current.get(f"the{other}")
        self.restyle(name, macro.body if macro else UNKNOWN)

    def step(self, name: str) -> None:
        name = self.aliases.get(name, name)
        values = self.values
        value = values.get(name)
        if name in self._children:
            for child in self._descendants(name):
                values[child] = 0
        if value is not None:
            values[name] = value + 1

    def number(self, name: str) -> str | None:
        """What \\the<name> prints, if it is made only of what can be known."""
        formats = self._macros.formats
        if name not in formats:
            formats[name] = self._format((("", f"the{name}"),))
        return self._fill(formats[name])

    def text(self, code: str) -> str | None:
        """What a short piece of code such as \\arabic{section} prints, if that can be known."""
        return self._fill(self._format(_parts(code))) if len(code) < _FORMAT_LIMIT else None

    def _descendants(self, name: str) -> set[str]:
        waiting, found = [name], set[str]()
        while waiting:
            if children := self._children.get(waiting.pop()):
                waiting += children - found
                found |= children
        return found

    def _fill(self, format_: Format) -> str | None:
        template, names, styles = format_
        values: tuple[object, ...] = tuple(map(self.values.get, names))
        if styles:
            values = tuple(map(in_style, map(self.values.get, names), styles))
        return None if None in values else template % values or None

    def _format(self, parts: tuple[tuple[str, str], ...]) -> Format:
        waiting, template = list(parts), ""
        names, styles = list[str](), list[str]()
        for _ in range(_STEP_LIMIT):
            if not waiting:
                return template.strip(), names, None if set(styles) <= {"arabic"} else styles
            style, name = waiting.pop()
            if style == "text":
                template += name.replace("%", "%%")
            elif style:
                template += "%s"
                names.append(self.aliases.get(name, name))
                styles.append(style)
            elif (macro := self._macros.current.get(name)) and len(macro.body) < _FORMAT_LIMIT:
                waiting += _parts(macro.body)
            else:
                break
        return "", [], None


@lru_cache(maxsize=256)
def _parts(code: str) -> tuple[tuple[str, str], ...]:
    """A counter's format from last to first: text, a style and a counter, or a macro's name."""
    parts = []
    for style, register, counter, command, text in re.findall(_PART, code):
        if style:
            parts.append((style, register or counter.strip()))
        elif text or command == "prime":
            parts.append(("text", text.replace("~", " ").replace("^", "") if text else "'"))
        elif command not in _INVISIBLE:
            parts.append(("", command))
    return tuple(reversed(parts))


def in_style(value: int | None, style: str) -> str | None:
    """A value as \\arabic, \\alph, \\Alph, \\roman or \\Roman prints it."""
    if value is None:
        return None
    if style.lower() == "alph":
        text = chr(ord("a") + value - 1) if 0 < value <= 26 else ""
    elif style.lower() == "roman":
        text, value = "", value if 0 < value < 10_000 else 0
        for amount, letters in _ROMAN:
            count, value = divmod(value, amount)
            text += letters * count
    else:
        return str(value)
    return text.upper() if style[0].isupper() else text
