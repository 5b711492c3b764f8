"""Counts the values of a huge YAML text in libyaml, ten times as fast as building them."""

from contextlib import suppress
from io import StringIO
from time import process_time

_PATIENCE = 3  # seconds; libyaml is quadratic in the depth of brackets, which the reader refuses


def has_too_many_values(text: str, limit: int) -> bool:
    """False also where it cannot tell, which leaves the matter to the reader."""
    if len(text) < limit or (most := sum(map(text.count, (",", "\n", ":", "- ")))) < limit:
        return False
    import yaml

    if not yaml.__with_libyaml__:
        return False
    # A part of the text is usually enough, if it can be cut between two lines.
    head = text[: text.find("\n", 3 * limit * len(text) // (2 * most)) + 1 or None]
    for part in dict.fromkeys([head, text]):
        with suppress(yaml.YAMLError, UnicodeError, TimeoutError):
            events = yaml.CBaseLoader(_Hurried(part)).raw_parse()
            # The stream, the document and each collection have an event at either end.
            if events - 5 - _collections(part) > limit:
                return True
    return False


def _collections(text: str) -> int:
    """How many lists and mappings the text may open below its root."""
    return sum(map(text.count, ("[", "{", ":\n"))) + min(text.count("- "), text.count(": "))


class _Hurried(StringIO):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._deadline = process_time() + _PATIENCE

    def read(self, size: int | None = -1) -> str:
        if process_time() > self._deadline:
            raise TimeoutError
        return super().read(size)
