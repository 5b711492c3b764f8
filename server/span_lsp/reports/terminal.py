"""Colour, and text that is safe to print."""

import re
from unicodedata import combining, east_asian_width

# All but the tab and the line feed; and Unicode's separators and overrides of direction.
CONTROLS = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
_SPACES = r"[\t-\r\x85\u2028\u2029]"
_COLOURS = {
    "bold": "1",
    "dim": "2",
    "red": "31",
    "green": "32",
    "error": "1;31",
    "warning": "1;33",
    "info": "1;36",
    "success": "1;32",
    "frame": "1;34",
    "removed": "1;4;31",
    "added": "1;4;32",
}


class Palette:
    def __init__(self, enabled: bool) -> None:
        self.enabled = enabled

    def __call__(self, colour: str, text: str) -> str:
        text = printable(text)
        return f"\x1b[{_COLOURS[colour]}m{text}\x1b[0m" if self.enabled and text else text


def printable(text: str) -> str:
    """For one line of output. A line break in a name could otherwise forge a line of a report."""
    return text if text.isprintable() else printable_lines(re.sub(_SPACES, " ", text))


def printable_lines(text: str) -> str:
    """Without the control characters that would command a terminal, or reorder what it shows."""
    return re.sub(CONTROLS, "\ufffd", text)


def width(text: str) -> int:
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
