"""Read and extend span-lea's ledger, a JSON file."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from span_lsp.ledger.model import Ledger, Link, Written
from span_lsp.ledger.placed_json import JsonDocument, PlacedObject, as_list
from span_lsp.source import Edit, Location

SCHEMAS = ("span/1", "span/2")
STARTER = "span init-ledger"
NOTES_NAME = "span_notes.json"
# Marks a .lea that `span build` wrote from other links, which is therefore no ledger.
DERIVED_KEY = "derived"
# In an entry, the values that `span build` took from elsewhere. They are curated once they differ.
COPIED_KEY = "copied"
# Tells a Lean half-span that a person listed from those that a build did.
CURATED_KEY = "curated"
# Where span-lea leaves a name that it could not place, until its next build.
UNPLACED_KEYS = ("ambiguous_lean_refs", "missing_lean_ids")
# Tells a later build whether anybody has edited the file.
CHECKSUM_KEY = "checksum"
PATH_KEYS = ("paper", "papers", "lean", "leans")
LEDGER_KEYS = {
    *("schema", "generated_by", "summary", "kind_compat", "entries"),
    *(DERIVED_KEY, CHECKSUM_KEY, *PATH_KEYS),
}
ENTRY_KEYS = {
    *("id", "kind", "title", "note", "status", "span_status", "proof", "fully_formalized"),
    *("paper_ids", "paper_location", "paper_sources", "lean_ids", "lean_decls", "lean_sources"),
    *("candidate_lean_decls", COPIED_KEY, CURATED_KEY, *UNPLACED_KEYS),
}

Fields = dict[str, Any]


class Listed(Link):
    """An entry that a build adds for whatever nothing links, and so nobody's decision."""

    __slots__ = ()


def is_derived(text: str) -> bool:
    try:
        return f'"{DERIVED_KEY}"' in text and json.loads(text).get(DERIVED_KEY) is True
    except (ValueError, RecursionError, AttributeError):
        return False


def read_lea(path: str, text: str) -> Ledger:
    """A label is qualified by its entry's paper, where the entry names one."""
    return read_lea_fields(path, text)[0]


def read_lea_fields(path: str, text: str) -> tuple[Ledger, Fields]:
    """The ledger, and its JSON, whose `entries` are in the same order."""
    data = JsonDocument(path, text)
    root = data.root
    if root.get("schema", SCHEMAS[0]) not in SCHEMAS:
        cause = f"schema `{root['schema']}` is not one that span reads ({', '.join(SCHEMAS)})"
        raise data.refusal(cause, root["schema"])
    entries = root.get("entries")
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise data.refusal("`entries` must be a list of objects", root)
    links = tuple(_entry(data, entry) for entry in entries)
    papers = data.written(root, "papers") or data.written(root, "paper")
    ledger = Ledger(
        path,
        _in_paper_order(links, papers) if root.get("generated_by") == STARTER else links,
        papers,
        data.written(root, "leans") or data.written(root, "lean"),
    )
    return ledger, root


def read_notes(text: str) -> dict[str, str]:
    """span_notes.json: a note for each entry's id."""
    notes = JsonDocument(NOTES_NAME, text).root
    return {str(key): _as_text(note) for key, note in notes.items() if note}


def entry_id(label: str, source: str | None = None) -> str:
    """What span-lea calls an object's entry. `source` is its paper, if any label is shared."""
    if source:
        return f"align:{source.replace('/', '__')}:{label}"
    return f"align:{label.split(':', 1)[-1]}"


def split_source(label: str) -> tuple[str | None, str]:
    """The paper that `read_lea` put before a label, and the label."""
    found = re.match(r"(.+?\.(?:tex|ltx)):(.+)", label, re.IGNORECASE)
    return (found[1], found[2]) if found else (None, label)


def is_copied(entry: Fields, key: str) -> bool:
    copied = entry.get(COPIED_KEY)
    return isinstance(copied, dict) and key in copied and copied[key] == entry.get(key)


def is_inventory(entry: Fields) -> bool:
    """Whether it is just as `--full-lean-coverage` writes it for an unlinked declaration."""
    names = as_list(entry.get("lean_decls"))
    return (
        entry.get("span_status") == "lean_half"
        and "fully_formalized" in entry
        and not (entry.get("paper_ids") or entry.get(CURATED_KEY))
        and len(names) == 1
        and entry.get("id") in [f"align:{name}" for name in names + as_list(entry.get("lean_ids"))]
    )


def lea_text(fields: Fields) -> str:
    text = json.dumps(fields, indent=2, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace").decode()  # JSON may hold half a surrogate pair


def link_in_lea(
    path: str, text: str, index: int | None, label: str, names: Sequence[str], note: str | None
) -> list[Edit]:
    """Extend the entry with that index, or add one. Every other field stays."""
    data = json.loads(text)
    if index is None:
        data["entries"].append({"id": entry_id(label), "paper_ids": [label]})
    entry = data["entries"][-1 if index is None else index]
    if is_copied(entry, "lean_decls"):
        del entry[COPIED_KEY]["lean_decls"]
        entry["lean_ids"] = entry["lean_decls"] = []
    present = as_list(entry.get("lean_decls") or entry.get("lean_ids"))
    entry["lean_ids"] = [*as_list(entry.get("lean_ids") or present), *names]
    entry["lean_decls"] = [*present, *names]
    if note and not entry.get("note"):
        entry["note"] = note
    return [Edit(Location(path, 0, len(text)), lea_text(data))]


def _as_text(note: Any) -> str:
    return str(note) if isinstance(note, str) else json.dumps(note, ensure_ascii=False)


def _entry(data: JsonDocument, entry: PlacedObject) -> Link:
    labels = data.written(entry, "paper_ids")
    sources = data.written(entry, "paper_sources")
    if len(sources) == len(labels):
        pairs = zip(sources, labels, strict=True)
        labels = tuple(_qualified(source.text, label) for source, label in pairs)
    names = data.written(entry, "lean_decls") or data.written(entry, "lean_ids")
    if is_copied(entry, "lean_decls"):
        names = ()
    unplaced = [name for key in UNPLACED_KEYS for name in data.written(entry, key)]
    names += tuple(name for name in unplaced if all(name.text != other.text for other in names))
    note = _as_text(entry["note"]) if entry.get("note") else None
    is_listed = (is_inventory(entry) or not names) and not note and entry.keys() <= ENTRY_KEYS
    place = Location(data.path, *entry.extent)
    return (Listed if is_listed else Link)("ledger", labels, names, place, note=note)


def _in_paper_order(links: Sequence[Link], papers: Sequence[Written]) -> tuple[Link, ...]:
    """span-lea's starter lists a label that all the papers share once for each, and names none."""
    counts = Counter(label.text for link in links for label in link.labels)
    shared = [text for text, count in counts.items() if count == len(papers) > 1]
    owners = {text: iter(papers) for text in shared if split_source(text)[0] is None}

    def placed(label: Written) -> Written:
        return _qualified(next(owners[label.text]).text, label) if label.text in owners else label

    return tuple(link._replace(labels=tuple(map(placed, link.labels))) for link in links)


def _qualified(source: str, label: Written) -> Written:
    text = f"{source}:{label.text}"
    return label._replace(text=text) if split_source(text) == (source, label.text) else label
