"""Each object's matches by its links, or else by its text alone."""

from functools import cached_property
from heapq import nlargest

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.suggest.catalogue import Catalogue
from span_lsp.alignment.suggest.entries import Entry
from span_lsp.alignment.suggest.evidence import Evidence, chances, weigh
from span_lsp.alignment.suggest.pointers import Pointers, Tabled
from span_lsp.alignment.suggest.query import Query, query_of
from span_lsp.alignment.suggest.similarity import Similarity

_SHORTLIST = 30
_GLANCE = 20  # of the shortlist, which is enough to tell where a neighbour lies
_MOST_LIKELY = 5
_LEAST_CHANCE = 0.02
_MOST_RIVALS = 3
_MOST_SHARING = 100  # of the objects that have one term in their headings


class Matches:
    """Works out nothing before it is asked."""

    def __init__(self, alignment: Alignment, tabled: Tabled) -> None:
        self._alignment = alignment
        self.catalogue = Catalogue(alignment.lean)
        self._likeness = Similarity(self.catalogue)
        self.pointers = Pointers(alignment, self.catalogue, tabled)
        self._decided = {item for span in alignment.spans if span.links for item in span.items}
        self._queries: dict[Item, Query] = {}
        self._compared: dict[tuple[Item, Entry], tuple[float, Evidence]] = {}
        self._shortlists: dict[Item, list[Entry]] = {}
        self._rivals: dict[Entry, list[Item]] = {}
        self._likely: dict[Item, dict[Entry, float]] = {}

    def query(self, item: Item) -> Query:
        if item not in self._queries:
            places = (proof.location for proof in item.object.proofs)
            proof = " ".join(self._alignment.text(path)[start:end] for path, start, end in places)
            self._queries[item] = query_of(item.object, proof)
        return self._queries[item]

    def compare(self, item: Item, entry: Entry) -> tuple[float, Evidence]:
        """The evidence in the two texts, after its weight."""
        if (item, entry) not in self._compared:
            evidence = self._likeness.between(self.query(item), entry)
            evidence |= self.pointers.evidence(item, entry)
            self._compared[item, entry] = weigh(evidence), evidence
        return self._compared[item, entry]

    def shortlist(self, item: Item) -> list[Entry]:
        if item not in self._shortlists:
            found = self.catalogue.search(self.query(item).weights, _SHORTLIST)
            found = [each for e in found for each in (e, self.catalogue.proof_of(e)) if each]
            found = [*self.pointers.pointed(item), *found]
            self._shortlists[item] = list(dict.fromkeys(found))
        return self._shortlists[item]

    def taker(self, item: Item, entry: Entry) -> Item | None:
        """An object of the same paper that the declaration is linked to."""
        owners = self.owners.get(entry.declaration.name, ())
        return next((other for other in owners if other.paper is item.paper), None)

    def is_decided(self, item: Item) -> bool:
        """Whether it is linked, or recorded as not formalized."""
        return item in self._decided

    def likely(self, item: Item) -> dict[Entry, float]:
        """Its few best matches, each with its chance."""
        if item not in self._likely:
            self._likely[item] = self._linked(item) if self.is_decided(item) else self._guess(item)
        return self._likely[item]

    def rivals(self, entry: Entry) -> list[Item]:
        """The undecided objects whose labels, titles or numbers point most to a declaration."""
        if entry not in self._rivals:
            scores: dict[Item, float] = {}
            for term in sorted(self._headed.keys() & (entry.name | entry.doc | entry.keys)):
                items = self._headed[term]
                share = (4 if term in entry.keys else 1) / len(items)
                for item in items[:_MOST_SHARING]:
                    scores[item] = scores.get(item, 0.0) + share
            self._rivals[entry] = nlargest(_MOST_RIVALS, scores, key=scores.__getitem__)
        return self._rivals[entry]

    @cached_property
    def owners(self) -> dict[str, list[Item]]:
        """The objects that each name is linked to."""
        owners: dict[str, list[Item]] = {}
        for span in self._alignment.spans:
            for name in span.names:
                owners.setdefault(name, []).extend(span.items)
        return owners

    @cached_property
    def _headed(self) -> dict[str, list[Item]]:
        headed: dict[str, list[Item]] = {}
        for item in self._alignment.objects.statements:
            if not self.is_decided(item):
                query = self.query(item)
                for term in query.heading | query.keys:
                    headed.setdefault(term, []).append(item)
        return headed

    def _linked(self, item: Item) -> dict[Entry, float]:
        constants = [c for span in self._alignment.spans_of(item) for c in span.constants]
        entries = list(filter(None, map(self.catalogue.entry, constants[:_MOST_LIKELY])))
        return {entry: 1 / len(entries) for entry in entries}

    def _guess(self, item: Item) -> dict[Entry, float]:
        entries = [e for e in self.shortlist(item) if not self.taker(item, e)]
        del entries[_GLANCE:]
        likelihoods = chances([self.compare(item, entry)[0] for entry in entries])
        best = nlargest(_MOST_LIKELY, zip(likelihoods, entries, strict=True))
        return {entry: chance for chance, entry in best if chance >= _LEAST_CHANCE}
