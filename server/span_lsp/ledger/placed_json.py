"""JSON whose strings and objects know their places."""

import json
from json.decoder import JSONArray, JSONObject, scanstring  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from typing import Any
from unicodedata import normalize

from span_lsp.ledger.model import Written
from span_lsp.ledger.nodes import refuse_conflict
from span_lsp.refusal import Refusal
from span_lsp.source import Location


class _PlacedText(str):
    extent = (0, 0)


class PlacedObject(dict[str, Any]):
    extent = (0, 0)


class JsonDocument:
    """The standard decoder, with hooks that note where each string and object stands."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text
        refuse_conflict(path, text)
        decoder: Any = json.JSONDecoder(object_pairs_hook=list)
        decoder.parse_string = self._string
        decoder.parse_object = self._object
        decoder.parse_array = JSONArray
        decoder.scan_once = py_make_scanner(decoder)
        try:
            self.root = decoder.decode(text)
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

    def _string(self, text: str, start: int, strict: bool) -> tuple[_PlacedText, int]:
        value, end = scanstring(text, start, strict)
        placed = _PlacedText(value)
        placed.extent = (start, end - 1)
        return placed, end

    def _object(self, at: tuple[str, int], *settings: Any) -> tuple[PlacedObject, int]:
        pairs, end = JSONObject(at, *settings)
        placed = PlacedObject()
        placed.extent = (at[1] - 1, end)
        for key, value in pairs:
            if key in placed:
                raise self.refusal(f"`{key}` is repeated in an object; one would be lost", placed)
            placed[key] = value
        return placed, end


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]
