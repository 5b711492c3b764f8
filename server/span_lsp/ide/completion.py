"""The labels or names that fit a slot, likeliest first."""

import re
from collections.abc import Collection, Iterator, Sequence
from heapq import nsmallest
from itertools import chain, islice
from typing import NamedTuple

from span_lsp.alignment.link.objects import Item
from span_lsp.ide.slots import Slot
from span_lsp.ide.snapshot import Snapshot
from span_lsp.ledger.editing import respell
from span_lsp.reports.plain_text import titled
from span_lsp.source import Location

MOST = 50
_RANKED = 20


class Completion(NamedTuple):
    word: str
    detail: str | None = None


def subject(snapshot: Snapshot, slot: Slot, path: str, offset: int) -> Item | None:
    """The object that a tag or an entry is about. The offset is in the snapshot's text."""
    objects = snapshot.analysis.objects
    if slot.syntax == "ledger":
        return next(iter(objects.find(slot.label or "")), None)
    around = [
        i for i in objects if i.object.extent.path == path and i.object.extent.touches(offset)
    ]
    return max(around, key=lambda item: item.object.extent.start, default=None)


def ranking(snapshot: Snapshot, label: str) -> list[Completion]:
    """For the core's thread only. The names that the object has already come first."""
    items = snapshot.analysis.objects.find(label)[:1]
    linked = [Completion(c.name) for span in snapshot.spans_of(items) for c in span.constants]
    ranked = [found for item in items for found in snapshot.ranker.for_item(item, _RANKED)]
    return [*linked, *(Completion(found.constant.name, found.why) for found in ranked)]


def names(snapshot: Snapshot, slot: Slot, ranked: Sequence[Completion]) -> list[Completion]:
    """`ranked` may be of an earlier snapshot."""
    likely = {each.word: each for each in ranked if each.word in snapshot.names}
    first = set(_fitting(likely, slot.typed))
    words = chain((word for word in likely if word in first), _fitting(snapshot.names, slot.typed))
    return [likely.get(word) or Completion(word) for word in _distinct(words)]


def labels(snapshot: Snapshot, slot: Slot, own: Item | None) -> list[Completion]:
    """In a link, those that nothing links come first; in a tag, the nearest earlier ones."""
    items = list(snapshot.analysis.objects)
    if slot.syntax != "tag":
        items.sort(key=lambda item: any(span.links for span in snapshot.spans_of([item])))
    elif own:
        items = [*reversed(items[: own.order]), *items[own.order + 1 :]]
    spelt: dict[str, Item] = {}
    for item in items:
        spelt.setdefault(item.object.label if slot.syntax == "tag" else item.id, item)
    typed = slot.typed.lower()
    words = chain((word for word in spelt if typed in word.lower()), _fitting(spelt, slot.typed))
    return [Completion(word, titled(spelt[word])) for word in _distinct(words)]


def insertion(text: str, slot: Slot, word: str) -> str:
    """The word, quoted as its place needs."""
    if slot.syntax != "ledger":
        return word
    return respell(text, Location("", slot.start, slot.end), word).text


def _distinct(words: Iterator[str]) -> list[str]:
    seen: dict[str, None] = {}
    for word in words:
        seen[word] = None
        if len(seen) == MOST:
            break
    return list(seen)


def _fitting(words: Collection[str], typed: str) -> Iterator[str]:
    """Those that hold what was typed, the shortest first; then those that hold its letters."""
    typed = typed.lower()
    holding = [word for word in words if typed in word.lower()] if typed else list(words)
    yield from (word for _, word in nsmallest(MOST, zip(map(len, holding), holding, strict=True)))
    letters = re.compile("".join(f"[^{e}]*+{e}" for e in map(re.escape, typed)), re.IGNORECASE)
    yield from sorted(islice(filter(letters.match, words), 10 * MOST), key=lambda w: (len(w), w))
