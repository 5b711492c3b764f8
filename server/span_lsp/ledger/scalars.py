"""Text written as a YAML scalar that every reader takes for the same text."""

import re

_PLAIN = re.compile(r"[^\W\d][\w.:/'!+-]*(?<!:)")
_KEYWORDS = frozenset(["y", "n", "yes", "no", "on", "off", "true", "false", "null"])


def quote(text: str) -> str:
    """Safe in a block and in a flow collection alike."""
    if _PLAIN.fullmatch(text) and text.lower() not in _KEYWORDS:
        return text
    return f'"{escape(text)}"'


def escape(text: str) -> str:
    """What stands between double quotes."""
    return "".join(map(_escape_character, text))


def _escape_character(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    if character.isprintable():
        return character
    code = ord(character)
    return "\\n" if character == "\n" else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"
