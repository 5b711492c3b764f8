"""Every declaration of the project, by the terms that it holds."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from heapq import nlargest
from math import log, sqrt
from weakref import WeakKeyDictionary

from span_lsp.alignment.suggest.entries import Entry, read_entries
from span_lsp.alignment.suggest.words import Terms, letters
from span_lsp.lean.module import Module

# For each term, its weight in the declarations that hold it, under ids that outlast an edit.
Postings = dict[str, dict[str, float]]

_NAME_WEIGHT = 2.0
_MOST_POSTINGS = 2500  # after which a search reads no further term; the rarest come first


class _Shelf:
    """One version of one file."""

    def __init__(self, module: Module) -> None:
        self.entries = read_entries(module)
        self.by_id: dict[str, Entry] = {}
        seen: Counter[str] = Counter()
        for entry in self.entries:
            seen[name := entry.declaration.name] += 1
            self.by_id[f"{module.path}\n{name}\n{seen[name]}"] = entry


class Rarity(dict[str, int]):
    """How much each term tells. Whole numbers add up to the same in any order."""

    def __init__(self, postings: Postings, size: int) -> None:
        self._postings = postings
        self._size = size

    def __missing__(self, term: str) -> int:
        rarity = self[term] = _rarity(len(self._postings.get(term, ())), self._size)
        return rarity

    def total(self, terms: Terms) -> int:
        return sum(map(self.__getitem__, terms))


class Catalogue:
    """Immutable. It shares with the previous one all that the edited declarations do not touch."""

    def __init__(self, shelves: Mapping[str, _Shelf], previous: "Catalogue | None") -> None:
        self.shelves = shelves
        self._postings: Postings = dict(previous._postings) if previous else {}
        self._entries: dict[str, Entry] = dict(previous._entries) if previous else {}
        before = previous.shelves if previous else {}
        gone, added = _only_in(before, shelves), _only_in(shelves, before)
        for key in gone:
            del self._entries[key]
        self._entries.update(added)
        for key in gone.keys() & added.keys():
            if _fields(gone[key]) == _fields(added[key]):
                del gone[key], added[key]
        self._post(gone, added)
        self.rarity = Rarity(self._postings, len(self._entries))

    def in_file(self, path: str) -> Sequence[Entry]:
        return self.shelves[path].entries if path in self.shelves else ()

    def statement_of(self, theorem: Entry) -> Entry | None:
        """The definition that is all of a theorem's statement."""
        named = self._holding(f"={letters(theorem.proves)}") if theorem.proves else ()
        found = [e for e in named if e.short_name == theorem.proves and e is not theorem]
        return found[0] if len(found) == 1 else None

    def proofs_of(self, definition: Entry) -> list[Entry]:
        """The theorems whose statement it is."""
        return self._holding(f":{definition.short_name}")

    def search(self, query: Mapping[str, float], limit: int) -> list[Entry]:
        """A rough first choice, for a closer look."""
        postings = self._postings
        scores: dict[str, float] = defaultdict(float)
        budget = _MOST_POSTINGS
        for count, term in sorted([(len(postings[t]), t) for t in query if t in postings]):
            factor = query[term] * self.rarity[term]
            for key, weight in postings[term].items():
                scores[key] += factor * weight
            if (budget := budget - count) < 0:
                break
        least = min(sorted(scores.values())[-limit:], default=0.0)
        best = [(score, self._entries[key]) for key, score in scores.items() if score >= least]
        return [entry for _, entry in nlargest(limit, best)]

    def _holding(self, term: str) -> list[Entry]:
        keys = self._postings.get(term)
        return sorted(map(self._entries.__getitem__, keys), reverse=True) if keys else []

    def _post(self, gone: Mapping[str, Entry], added: Mapping[str, Entry]) -> None:
        fresh: Postings = {}
        for is_added, entries in ((False, gone), (True, added)):
            for key, entry in entries.items():
                for term, weight in _weights(entry).items():
                    if term not in fresh:
                        fresh[term] = dict(self._postings.pop(term, {}))
                    if is_added:
                        fresh[term][key] = weight
                    else:
                        del fresh[term][key]
        self._postings.update((term, holders) for term, holders in fresh.items() if holders)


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


def _only_in(shelves: Mapping[str, _Shelf], others: Mapping[str, _Shelf]) -> dict[str, Entry]:
    differing = (shelf for path, shelf in shelves.items() if others.get(path) is not shelf)
    return {key: entry for shelf in differing for key, entry in shelf.by_id.items()}


@lru_cache(maxsize=1 << 11)
def _rarity(holders: int, size: int) -> int:
    return round(10 * log(1 + size / (holders + 1)) ** 2) + 1


def _fields(entry: Entry) -> tuple[object, ...]:
    """What its weights depend on, besides its name."""
    return entry.signature, entry.doc, entry.keys, entry.proves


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
