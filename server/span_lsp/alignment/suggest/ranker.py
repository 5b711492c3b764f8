"""The one ranker behind `span suggest`, the quick fixes and completion.

An object's ranking rests on a few objects around it, so one question stays cheap in any project.
"""

from functools import cached_property
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.suggest.catalogue import keep_entries
from span_lsp.alignment.suggest.entries import Entry
from span_lsp.alignment.suggest.evidence import WEIGHTS, Evidence, chances, weigh
from span_lsp.alignment.suggest.matches import Matches
from span_lsp.alignment.suggest.pointers import Tabled
from span_lsp.alignment.suggest.reasons import explain
from span_lsp.alignment.suggest.surroundings import MOST_RIVALRY, Outline, Surroundings
from span_lsp.lean.module import Constant

_CONTESTED = 8  # the best candidates, for which other objects' claims are looked up
_DIGITS = 3


class Candidate(NamedTuple):
    constant: Constant
    score: float  # from 0 to 1: roughly, the chance that this is the one
    why: str


class Ranker:
    def __init__(self, alignment: Alignment, tabled: Tabled | None = None) -> None:
        self._alignment = alignment
        self._tabled = tabled or {}

    def prepare(self) -> None:
        """Read both sides' words now, so that the first question need not wait for that."""
        keep_entries(self._alignment.lean.modules)
        matches = self._matches
        for item in self._alignment.objects.statements:
            matches.query(item)

    def for_item(self, item: Item, limit: int = 5) -> list[Candidate]:
        """The best first, without those that it is linked to. The limit changes no score."""
        around = Surroundings(item, self._outline, self._matches)
        weighed = self._weighed(item, around)
        scores = chances([weight for weight, _, _ in weighed])
        return [
            Candidate(
                self._alignment.lean.find(entry.declaration.name).constants[0],
                round(score, _DIGITS),
                explain(item, entry, evidence, self._matches, around),
            )
            for (_, entry, evidence), score in zip(weighed[:limit], scores, strict=False)
        ]

    def for_constant(self, constant: Constant) -> list[Item]:
        """The objects that a declaration may realize, the likeliest first by their texts alone."""
        matches = self._matches
        if (entry := matches.catalogue.entry(constant)) is None:
            return []
        owners = matches.owners.get(constant.name, ())
        weights = {
            item: matches.compare(item, entry)[0] + WEIGHTS["taken"] * matches.is_decided(item)
            for item in self._alignment.objects.statements
            if item not in owners
        }
        return sorted(weights, key=lambda item: -weights[item])

    def _weighed(self, item: Item, around: Surroundings) -> list[tuple[float, Entry, Evidence]]:
        """The heaviest first, and one for each name."""
        matches = self._matches
        first = []
        for entry in dict.fromkeys([*matches.shortlist(item), *around.nearby()]):
            if item not in matches.owners.get(entry.declaration.name, ()):
                weight, in_texts = matches.compare(item, entry)
                in_surroundings = around.evidence(entry)
                first.append((weight + weigh(in_surroundings), entry, in_texts | in_surroundings))
        second = []
        for place, (weight, entry, evidence) in enumerate(sorted(first, reverse=True)):
            if place < _CONTESTED:
                evidence["rival"] = around.rival(entry)[0]
            weight += WEIGHTS["rival"] * evidence.get("rival", MOST_RIVALRY)
            second.append((weight, entry, evidence))
        by_name: dict[str, tuple[float, Entry, Evidence]] = {}
        for row in sorted(second, reverse=True):
            by_name.setdefault(row[1].declaration.name, row)
        return list(by_name.values())

    @cached_property
    def _matches(self) -> Matches:
        return Matches(self._alignment, self._tabled)

    @cached_property
    def _outline(self) -> Outline:
        return Outline(self._alignment.objects)
