"""Every declaration of the project, by the terms that it holds."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import log, sqrt
from weakref import WeakKeyDictionary

from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.alignment.suggest.entries import Entries, Entry
from span_lsp.alignment.suggest.words import Terms, letters
from span_lsp.lean.module import Constant, Module
from span_lsp.workspace.term_index import TermIndex, best

_NAME_WEIGHT = 2.0
_MOST_POSTINGS = 2500  # after which a search reads no further term; the rarest come first
_MOST_KEPT = 30_000
_ENTRIES: WeakKeyDictionary[Module, Entries] = WeakKeyDictionary()


class Rarity(dict[str, int]):
    """How much each term tells. Whole numbers add up to the same in any order."""

    def __init__(self, index: TermIndex) -> None:
        self._index = index

    def __missing__(self, term: str) -> int:
        rarity = self[term] = _rarity(self._index.count(term), self._index.size)
        return rarity

    def total(self, terms: Terms) -> int:
        return sum(map(self.__getitem__, terms))


class Catalogue:
    def __init__(self, lean: LeanIndex) -> None:
        self._index = lean.term_index(_weigh)
        self._modules = {module.path: module for module in lean.modules}
        self.rarity = Rarity(self._index)

    def entry(self, constant: Constant) -> Entry | None:
        """None for a dependency's declaration."""
        module = self._modules.get(constant.module.path)
        return _entries(module).of(constant.declaration) if module else None

    def around(self, entry: Entry, before: int, after: int) -> list[Entry]:
        """It, and its neighbours in its file."""
        entries = _entries(self._modules[entry.path])
        places = range(max(0, entry.place - before), min(entry.place + after + 1, len(entries)))
        return [entries[place] for place in places]

    def called(self, name: str) -> list[Entry]:
        """The declarations whose names are this one, or end in it."""
        term = f"={letters(name.rpartition('.')[2])}"
        spelled = self._holding(term) if term in self._index.postings else ()
        return [entry for entry in spelled if f".{entry.declaration.name}".endswith(f".{name}")]

    def statement_of(self, theorem: Entry) -> Entry | None:
        """The definition that is all of a theorem's statement."""
        named = self._holding(f"={letters(theorem.proves)}") if theorem.proves else ()
        found = [e for e in named if e.short_name == theorem.proves and e is not theorem]
        return found[0] if len(found) == 1 else None

    def proof_of(self, definition: Entry) -> Entry | None:
        """The first theorem whose statement it is."""
        term = f":{definition.short_name}"
        return next(self._holding(term)) if term in self._index.postings else None

    def search(self, query: Mapping[str, float], limit: int) -> list[Entry]:
        """A rough first choice, for a closer look."""
        index = self._index
        scores: dict[int, float] = defaultdict(float)
        budget = _MOST_POSTINGS
        for count, term in sorted([(index.count(t), t) for t in query if t in index.postings]):
            factor = query[term] * self.rarity[term]
            for key, weight in index.weighted(term):
                scores[key] += factor * weight
            if (budget := budget - count) < 0:
                break
        return list(map(self._entry, best(scores, limit)))

    def _holding(self, term: str) -> Iterator[Entry]:
        return map(self._entry, self._index.ids(term))

    def _entry(self, key: int) -> Entry:
        module, place = self._index.locate(key)
        return _entries(module)[place]


def keep_entries(modules: Sequence[Module]) -> None:
    """Make every entry now, for an editor, unless they would take too much memory."""
    if sum(len(module.summary.names) for module in modules) <= _MOST_KEPT:
        for entries in map(_entries, modules):
            for place in range(len(entries)):
                entries[place]


def _entries(module: Module) -> Entries:
    if (entries := _ENTRIES.get(module)) is None:
        entries = _ENTRIES.setdefault(module, Entries(module))
    return entries


@lru_cache(maxsize=1 << 11)
def _rarity(holders: int, size: int) -> int:
    return round(10 * log(1 + size / (holders + 1)) ** 2) + 1


def _weigh(module: Module) -> Iterator[dict[str, float]]:
    # A command looks at few of them again, so new ones are not kept.
    entries = _ENTRIES.get(module) or Entries(module)
    return (_weights(entries[place]) for place in range(len(entries)))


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
