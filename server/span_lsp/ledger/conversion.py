"""A span-lea ledger as span.yaml."""

import json
import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from span_lsp.ledger import lea
from span_lsp.ledger.editing import Fields, new_ledger
from span_lsp.ledger.model import Ledger, Link


def lea_as_ledger(path: str, text: str, notes_text: str | None, **sources: Sequence[str]) -> str:
    """`notes_text` is that of span_notes.json, if the project has one.

    `sources` are the new ledger's `paper` and `lean`. The paths in the .lea are those of its last
    build, and may be gone or another machine's.

    Each link and note becomes part of an entry. What span.yaml has no key for (a field that
    span-lea does not write, its `graph` settings, a note for no entry) ends the text as comments.
    Ids, kinds, titles, places and statuses are left out: span reads those from the sources.
    """
    ledger, fields = lea.read_lea_fields(path, text)
    notes = lea.read_notes(notes_text) if notes_text else {}
    spelling = _spellings(ledger)
    entries: dict[tuple[str, ...], Fields] = {}
    left = list(_unknown(fields, lea.LEDGER_KEYS, ""))
    used: set[str] = set()
    for link, entry in zip(ledger.entries, fields["entries"], strict=True):
        names = [name.text for name in link.names]
        for label in [label.text for label in link.labels] or [""]:
            keys = [key for key in _ids(label, entry) if key in notes] if label or names else []
            used.update(keys)
            own = None if keys and lea.is_copied(entry, "note") else link.note
            note = _joined([own, *(notes[key] for key in keys)])
            converted: Fields = {"paper": spelling.get(label, ""), "lean": names, "note": note}
            is_decision = names and not isinstance(link, lea.Listed)
            if is_decision or (note and (label or names)):
                entries[label, note, *names] = converted
        known = lea.ENTRY_KEYS if link.labels or names else lea.ENTRY_KEYS - {"note"}
        left += _unknown(entry, known, f"{_called(link, entry)}: ")
    left += _unknown(notes, used, f"{lea.NOTES_NAME}: ")
    comments = ["", "# Kept from span-lea's files; span reads none of it.", *left] if left else []
    text = new_ledger(list(entries.values()), **sources)
    return text + "".join(f"{comment}\n" for comment in comments)


def _spellings(ledger: Ledger) -> dict[str, str]:
    """Each label bare, unless several papers may have it."""
    labels = [label.text for link in ledger.entries for label in link.labels]
    sources: dict[str, list[str | None]] = defaultdict(list)
    for source, bare in map(lea.split_source, labels):
        sources[bare].append(source)
    stems = [_stem(paper.text) for paper in ledger.papers]
    # Only a build, which notes its papers, lists every object, and so shows what is shared.
    spelling = {}
    for label in labels:
        source, bare = lea.split_source(label)
        if source is None or (stems and len(sources[bare]) == 1):
            spelling[label] = bare
        else:
            spelling[label] = f"{_stem(source)}:{bare}" if stems.count(_stem(source)) < 2 else label
    return spelling


def _stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


def _ids(label: str, entry: lea.Fields) -> list[str]:
    source, bare = lea.split_source(label)
    own = str(entry.get("id"))
    is_qualified = own == lea.entry_id(bare, source)
    return [own, lea.entry_id(bare)] if label and not is_qualified else [own]


def _joined(notes: Sequence[str | None]) -> str:
    kept: list[str] = []
    for note in filter(None, notes):
        if not any(note in other for other in kept):
            kept.append(note)
    return "\n".join(kept)


def _called(link: Link, entry: lea.Fields) -> str:
    ends = link.labels or link.names
    return _comment_text(ends[0].text if ends else entry.get("id"))


def _unknown(fields: Mapping[str, object], known: Collection[str], prefix: str) -> Iterator[str]:
    for key, value in fields.items():
        if key not in known:
            yield f"# {prefix}{_comment_text({key: value})}"


def _comment_text(value: object) -> str:
    """JSON on one line, in characters that YAML allows."""
    text = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)
