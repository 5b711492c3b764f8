"""Read and extend span-lea's ledger, a JSON file."""

import json
import re
from collections.abc import Sequence
from json.decoder import JSONArray, JSONObject, scanstring  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from typing import Any
from unicodedata import normalize

from span_lsp.ledger.model import Ledger, Link, Written
from span_lsp.ledger.nodes import refuse_conflict
from span_lsp.refusal import Refusal
from span_lsp.source import Edit, Location

SCHEMAS = ("span/1", "span/2")
# Marks a .lea that `span build` wrote from other links, which is therefore no ledger.
DERIVED_KEY = "derived"


class _Text(str):
    extent = (0, 0)


class _Object(dict[str, Any]):
    extent = (0, 0)


def is_derived(text: str) -> bool:
    return re.search(rf'^\s*"{DERIVED_KEY}": true,?$', text, re.MULTILINE) is not None


def read_lea(path: str, text: str) -> Ledger:
    data = _Reader(path, text)
    root = data.root
    if root.get("schema", SCHEMAS[0]) not in SCHEMAS:
        cause = f"schema `{root['schema']}` is not one that span reads ({', '.join(SCHEMAS)})"
        raise data.refusal(cause, root["schema"])
    entries = root.get("entries")
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise data.refusal("`entries` must be a list of objects", root)
    return Ledger(
        path,
        tuple(_entry(data, entry) for entry in entries),
        data.written(root, "papers") or data.written(root, "paper"),
        data.written(root, "leans") or data.written(root, "lean"),
    )


def link_in_lea(
    path: str, text: str, index: int | None, label: str, names: Sequence[str], note: str | None
) -> list[Edit]:
    """Extend the entry with that index, or add one. Every other field stays."""
    data = json.loads(text)
    if index is None:
        data["entries"].append({"id": f"align:{label}", "paper_ids": [label]})
    entry = data["entries"][-1 if index is None else index]
    present = _as_list(entry.get("lean_decls") or entry.get("lean_ids"))
    entry["lean_ids"] = [*_as_list(entry.get("lean_ids") or present), *names]
    entry["lean_decls"] = [*present, *names]
    if note:
        entry.setdefault("note", note)
    return [Edit(Location(path, 0, len(text)), json.dumps(data, indent=2, ensure_ascii=False))]


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _entry(data: "_Reader", entry: _Object) -> Link:
    note = entry.get("note")
    return Link(
        "ledger",
        data.written(entry, "paper_ids"),
        data.written(entry, "lean_decls") or data.written(entry, "lean_ids"),
        Location(data.path, *entry.extent),
        note=str(note) if note else None,
    )


class _Reader:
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
            raise Refusal("a .lea ledger must be a JSON object", path, 1)

    def refusal(self, cause: str, value: Any) -> Refusal:
        return Refusal.at(cause, self.path, self.text, getattr(value, "extent", (0, 0))[0])

    def written(self, fields: _Object, key: str) -> tuple[Written, ...]:
        items = _as_list(fields.get(key))
        if not all(isinstance(item, _Text) for item in items):
            raise self.refusal(f"`{key}` must be a list of strings", fields)
        return tuple(
            Written(normalize("NFC", str(item)), Location(self.path, *item.extent))
            for item in items
            if item
        )

    def _string(self, text: str, start: int, strict: bool) -> tuple[_Text, int]:
        value, end = scanstring(text, start, strict)
        placed = _Text(value)
        placed.extent = (start, end - 1)
        return placed, end

    def _object(self, at: tuple[str, int], *settings: Any) -> tuple[_Object, int]:
        pairs, end = JSONObject(at, *settings)
        placed = _Object()
        placed.extent = (at[1] - 1, end)
        for key, value in pairs:
            if key in placed:
                raise self.refusal(f"`{key}` is repeated in an object; one would be lost", placed)
            placed[key] = value
        return placed, end
