"""The edits that remove a link, from the ledger and from the paper's tags."""

import re
from collections.abc import Collection, Iterator, Sequence

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.lean.identifiers import canonical_name
from span_lsp.ledger.model import Link
from span_lsp.ledger.reader import read_ledger
from span_lsp.ledger.removing import lea_without, without_end, without_entry
from span_lsp.refusal import Refusal
from span_lsp.source import Edit, Location, common_ends


def linked_spans(alignment: Alignment, label: str) -> list[Span]:
    """The label may be one that the paper has lost."""
    spans = [span for span in alignment.spans if label in span.labels]
    return [s for s in spans or alignment.spans_of(alignment.objects.named(label)) if s.links]


def unlinking(
    alignment: Alignment, label: str, names: Collection[str], codes: Collection[str]
) -> list[Edit]:
    """With no names, the label loses all of its own. Other labels of its entry keep them."""
    spans = linked_spans(alignment, label)
    linked = {name for span in spans for name in span.names}
    if not spans:
        raise Refusal(f"nothing links {label}")
    if stray := [name for name in names if name not in linked]:
        raise Refusal(f"{label} is not linked to {stray[0]}")
    is_whole = linked <= set(names) or not names
    edits = list(_in_ledger(alignment, spans, label, names, codes))
    item = next(iter(alignment.objects.find(label)), None) or next(iter(spans[0].items), None)
    # Links in the sources come to life once the ledger no longer names the label.
    live = [link for span in spans for link in span.links if link.source != "ledger"]
    live += [each.link for each in alignment.overruled if is_whole and each.item is item]
    for link in live:
        gone = [n for n in link.names if is_whole or canonical_name(n.text) in names]
        if gone and link.source != "tag":
            path, start, _ = link.location
            cause = f"this links {label}, and span does not edit Lean; remove it by hand"
            raise Refusal.at(cause, path, alignment.text(path), start)
        if gone and item:
            edits += _in_tags(alignment, item, {each.location for each in gone})
    return edits


def _in_ledger(
    alignment: Alignment,
    spans: Sequence[Span],
    label: str,
    names: Collection[str],
    codes: Collection[str],
) -> Iterator[Edit]:
    ledger = alignment.sources.ledger
    path, before = ledger.path, alignment.text(ledger.path)
    places = [entry.location for entry in ledger.entries]
    owned = {places.index(k.location): s for s in spans for k in s.links if k.location in places}
    text, expected = before, list(map(_legs, ledger.entries))
    for index, span in sorted(owned.items(), key=lambda pair: -pair[0]):
        entry = ledger.entries[index]
        written = {end.written.text for end in span.lean if not names or end.name in names}
        gone = [n for n, name in enumerate(entry.names) if not names or name.text in written]
        labels, kept = expected[index]
        if len(gone) == len(kept) and len(labels) > 1:
            at = _position(alignment, entry, label)
            expected[index] = labels[:at] + labels[at + 1 :], kept
            is_lea = ledger.is_lea
            text = lea_without(text, index, at, ()) if is_lea else _cut(path, text, index, at)
        elif ledger.is_lea:
            text = lea_without(text, index, None, [kept[n] for n in gone])
        elif len(gone) == len(kept) and not (entry.note and kept):  # a note is somebody's work
            text = without_entry(path, text, index)
            del expected[index]
        else:
            expected[index] = labels, [name for n, name in enumerate(kept) if n not in gone]
            for position in reversed(gone):
                text = without_end(path, text, index, "lean", position)
    if not ledger.is_lea and owned and _read(path, text, codes) != expected:
        raise Refusal("span cannot edit this form of YAML safely; remove the link by hand", path)
    if text != before:
        head, tail = common_ends(before, text)
        yield Edit(Location(path, head, len(before) - tail), text[head : len(text) - tail])


def _cut(path: str, text: str, index: int, position: int) -> str:
    return without_end(path, text, index, "paper", position)


def _position(alignment: Alignment, entry: Link, label: str) -> int:
    texts = [each.text for each in entry.labels]
    if label in texts:
        return texts.index(label)
    item = alignment.objects.named(label)
    return next(n for n, text in enumerate(texts) if item in alignment.objects.find(text))


def _legs(entry: Link) -> tuple[list[str], list[str]]:
    return [label.text for label in entry.labels], [name.text for name in entry.names]


def _read(path: str, text: str, codes: Collection[str]) -> list[tuple[list[str], list[str]]] | None:
    try:
        return list(map(_legs, read_ledger(path, text, codes).entries))
    except Refusal:
        return None


def _in_tags(alignment: Alignment, item: Item, gone: Collection[Location]) -> Iterator[Edit]:
    """A name goes with its comma, and a tag with its last name."""
    tags: dict[Location, list[Location]] = {}
    for name in item.object.lean:
        path, start, end = name.location
        text = alignment.text(path)
        opening = text.rfind(f"\\{name.command}", 0, start)
        tag = re.compile(r"\\\w+\s*\{[^{}]*\}").match(text, max(opening, 0))
        if tag and tag.end() > end and name.editable:
            tags.setdefault(Location(path, *tag.span()), []).append(name.location)
        elif name.location in gone:
            cause = f"a macro writes this link to {name.text}; remove it by hand"
            raise Refusal.at(cause, path, text, start)
    for (path, start, end), places in tags.items():
        text = alignment.text(path)
        if all(place in gone for place in places):
            line = text.rfind("\n", 0, start) + 1
            # An empty line would end the paragraph.
            if not text[line:start].strip() and (rest := re.match(r"[ \t]*\n", text[end:])):
                start, end = line, end + rest.end()
            yield Edit(Location(path, start, end), "")
            continue
        last = max(n for n, place in enumerate(places) if place not in gone)
        for n, place in enumerate(places[:last]):
            if place in gone:
                yield Edit(Location(path, place.start, places[n + 1].start), "")
        if last + 1 < len(places):
            yield Edit(Location(path, places[last].end, places[-1].end), "")
