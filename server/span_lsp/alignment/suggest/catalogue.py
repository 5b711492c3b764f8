"""Every declaration of the project, by the terms that it holds."""

from collections.abc import Mapping, Sequence
from heapq import nlargest
from math import log, sqrt
from weakref import WeakKeyDictionary

from span_lsp.alignment.suggest.entries import Entry, read_entries
from span_lsp.alignment.suggest.words import Terms, letters
from span_lsp.lean.module import Module

Postings = dict[str, dict[Entry, float]]

_NAME_WEIGHT = 2.0
_MOST_POSTINGS = 2000  # that one search reads; the rarest terms come first


class _Shelf:
    """One version of one file."""

    def __init__(self, module: Module) -> None:
        self.entries = read_entries(module)
        self.postings: Postings = {}
        for entry in self.entries:
            for term, weight in _weights(entry).items():
                self.postings.setdefault(term, {})[entry] = weight


class Rarity(dict[str, int]):
    """How much each term tells. Whole numbers add up to the same in any order."""

    def __init__(self, postings: Postings, size: int) -> None:
        self._postings = postings
        self._size = size

    def __missing__(self, term: str) -> int:
        holders = len(self._postings.get(term, ()))
        self[term] = round(10 * log(1 + self._size / (holders + 1)) ** 2) + 1
        return self[term]

    def total(self, terms: Terms) -> int:
        return sum(map(self.__getitem__, terms))


class Catalogue:
    """Immutable. It shares with the previous one all that the edited files do not touch."""

    def __init__(self, shelves: Mapping[str, _Shelf], previous: "Catalogue | None") -> None:
        self.shelves = shelves
        self._postings: Postings = dict(previous._postings) if previous else {}
        before = set(previous.shelves.values()) if previous else set()
        gone = before.difference(shelves.values())
        added = [shelf for shelf in shelves.values() if shelf not in before]
        touched = {term for shelf in (*gone, *added) for term in shelf.postings}
        fresh = {term: dict(self._postings.pop(term, ())) for term in touched}
        for shelf in gone:
            for term, holders in shelf.postings.items():
                for entry in holders:
                    del fresh[term][entry]
        for shelf in added:
            for term, holders in shelf.postings.items():
                fresh[term].update(holders)
        self._postings.update((term, holders) for term, holders in fresh.items() if holders)
        self.rarity = Rarity(self._postings, sum(len(s.entries) for s in shelves.values()))

    def in_file(self, path: str) -> Sequence[Entry]:
        return self.shelves[path].entries if path in self.shelves else ()

    def statement_of(self, theorem: Entry) -> Entry | None:
        """The definition that is all of a theorem's statement."""
        named = self._postings.get(f"={letters(theorem.proves)}", ()) if theorem.proves else ()
        found = [e for e in named if e.short_name == theorem.proves and e is not theorem]
        return found[0] if len(found) == 1 else None

    def proofs_of(self, definition: Entry) -> list[Entry]:
        """The reverse."""
        return sorted(self._postings.get(f":{definition.short_name}", ()))

    def search(self, query: Mapping[str, float], limit: int) -> list[Entry]:
        """A rough first choice, for a closer look."""
        postings = self._postings
        scores: dict[Entry, float] = {}
        budget = _MOST_POSTINGS
        for count, term in sorted((len(postings[t]), t) for t in query if t in postings):
            if budget < 0:
                break
            budget -= count
            factor = query[term] * self.rarity[term]
            for entry, weight in postings[term].items():
                scores[entry] = scores.get(entry, 0.0) + factor * weight
        return [entry for _, entry in nlargest(limit, zip(scores.values(), scores, strict=True))]


_SHELVES: WeakKeyDictionary[Module, _Shelf] = WeakKeyDictionary()
_LATEST: WeakKeyDictionary[Module, Catalogue] = WeakKeyDictionary()


def catalogue_of(modules: Sequence[Module]) -> Catalogue:
    for module in modules:
        if module not in _SHELVES:
            _SHELVES[module] = _Shelf(module)
    shelves = {module.path: _SHELVES[module] for module in modules}
    previous = next(filter(None, map(_LATEST.get, modules)), None)
    if previous and previous.shelves == shelves:
        return previous
    catalogue = Catalogue(shelves, previous)
    _LATEST.update(dict.fromkeys(modules, catalogue))
    return catalogue


def _weights(entry: Entry) -> dict[str, float]:
    """A term counts for less in a long text."""
    weights = dict.fromkeys(entry.signature, 1 / sqrt(len(entry.signature) + 10))
    weights.update(dict.fromkeys(entry.namespace, 1 / sqrt(len(entry.namespace) + 10)))
    for field, weight in ((entry.doc, 1.0), (entry.name, _NAME_WEIGHT)):
        share = weight / sqrt(len(field) + 3)
        for term in field:
            weights[term] = weights.get(term, 0.0) + share
    weights.update(dict.fromkeys(entry.keys, 1.0))
    if entry.proves:
        weights[f":{entry.proves}"] = 0.0
    return weights
