"""JSON whose strings and objects know their places."""

import json
import re
from collections.abc import Iterator
from typing import Any
from unicodedata import normalize

from span_lsp.ledger.model import Written
from span_lsp.ledger.nodes import refuse_conflict
from span_lsp.refusal import Refusal
from span_lsp.source import Location

_STRING_OR_BRACE = re.compile(r'"(?:[^"\\]++|\\.)*+"|[{}]')


class _PlacedText(str):
    extent = (0, 0)


class PlacedObject(dict[str, Any]):
    extent = (0, 0)


class JsonDocument:
    """`json` decodes the text. Its strings and braces, in order, then give each value's place."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text
        refuse_conflict(path, text)
        try:
            value = json.loads(text, object_pairs_hook=tuple)
            self.root = self._placed(value, _STRING_OR_BRACE.finditer(text))
        except json.JSONDecodeError as error:
            raise Refusal(f"not valid JSON: {error.msg}", path, error.lineno, error.colno) from None
        except (RecursionError, ValueError):
            raise Refusal("nested too deeply, or a number is too long", path, 1) from None
        if not isinstance(self.root, dict):
            raise Refusal("must hold a JSON object", path, 1)

    def refusal(self, cause: str, value: Any) -> Refusal:
        return Refusal.at(cause, self.path, self.text, getattr(value, "extent", (0, 0))[0])

    def written(self, fields: PlacedObject, key: str) -> tuple[Written, ...]:
        items = as_list(fields.get(key))
        if not all(isinstance(item, _PlacedText) for item in items):
            raise self.refusal(f"`{key}` must be a list of strings", fields)
        return tuple(
            Written(normalize("NFC", str(item)), Location(self.path, *item.extent))
            for item in items
            if item
        )

    def _placed(self, value: Any, marks: Iterator[re.Match[str]]) -> Any:
        if isinstance(value, list):
            return [self._placed(item, marks) for item in value]
        if isinstance(value, str):
            text, mark = _PlacedText(value), next(marks)
            text.extent = (mark.start() + 1, mark.end() - 1)
            return text
        if not isinstance(value, tuple):
            return value
        fields, start = PlacedObject(), next(marks).start()
        for key, item in value:
            if key in fields:
                cause = f"`{key}` is repeated in an object; one would be lost"
                raise Refusal.at(cause, self.path, self.text, start)
            next(marks)
            fields[key] = self._placed(item, marks)
        fields.extent = (start, next(marks).end())
        return fields


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]
