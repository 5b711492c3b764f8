"""The one ranker behind `span suggest`, the quick fixes and completion."""

from functools import cached_property
from math import sqrt
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.objects import Item
from span_lsp.alignment.suggest.catalogue import Catalogue, catalogue_of
from span_lsp.alignment.suggest.entries import Entry
from span_lsp.alignment.suggest.query import Query
from span_lsp.lean.module import Constant


class Candidate(NamedTuple):
    constant: Constant
    score: float
    why: str


class ObjectCandidate(NamedTuple):
    item: Item
    score: float
    why: str


class Ranker:
    def __init__(self, alignment: Alignment) -> None:
        self._alignment = alignment

    def prepare(self) -> None:
        """Read the Lean files' words now, so that the first question need not wait for that."""
        _ = self._catalogue

    def for_item(self, item: Item, limit: int = 5) -> list[Candidate]:
        query = Query(item.object)
        found = [
            Candidate(constant, self._score(query, entry), "they share words")
            for entry in self._catalogue.search(query.weights, max(limit, 30))
            for constant in self._alignment.lean.find(entry.declaration.name).constants[:1]
        ]
        return sorted(found, key=lambda each: -each.score)[:limit]

    def for_constant(self, constant: Constant, limit: int = 5) -> list[ObjectCandidate]:
        found = [
            ObjectCandidate(item, self._score(Query(item.object), entry), "they share words")
            for entry in self._catalogue.in_file(constant.module.path)
            if entry.declaration is constant.declaration
            for item in self._alignment.objects
        ]
        return sorted(found, key=lambda each: -each.score)[:limit]

    @cached_property
    def _catalogue(self) -> Catalogue:
        return catalogue_of(self._alignment.lean.modules)

    def _score(self, query: Query, entry: Entry) -> float:
        total = self._catalogue.rarity.total
        pairs = (
            (query.heading, entry.name),
            (query.prose, entry.doc),
            (query.all, entry.signature),
        )
        return sum(total(a & b) / sqrt(total(a) * total(b) + 1) for a, b in pairs) / 3
