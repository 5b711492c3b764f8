"""The objects of all the project's papers, under the names that links use."""

import os
from collections.abc import Iterable, Iterator, Sequence
from unicodedata import normalize

from span_lsp.paper.model import Paper, PaperObject
from span_lsp.source import Location


class Item:
    """A paper object in its project. There is one of each: compare by identity."""

    __slots__ = ("id", "object", "order", "paper")

    def __init__(self, paper: Paper, found: PaperObject) -> None:
        self.paper = paper
        self.object = found
        self.id = found.label  # `stem:label` if two papers have the label
        self.order = 0

    def __repr__(self) -> str:
        return f"<{self.id}>"

    @property
    def heading(self) -> str:
        """ "Theorem 3.2", or "Theorem" where the number is not known."""
        return " ".join(filter(None, [self.object.name, self.object.number]))

    @property
    def described(self) -> str:
        return f"{self.heading} ({self.id})" if self.object.number else f"{self.heading} {self.id}"


class Objects:
    def __init__(self, papers: Sequence[Paper], linked: Iterable[str]) -> None:
        """A label that a link names is an object, whatever it labels."""
        self.papers = papers
        self._by_label: dict[str, list[Item]] = {}
        self._by_place: dict[Location, Item] = {}
        self._items: dict[str, list[Item]] = {paper.root: [] for paper in papers}
        for paper in papers:
            for found in paper.objects:
                self._add(paper, found)
        promoted = set()
        for label in linked:
            if not self.find(label):
                for paper, bare in self._defining(label):
                    self._add(paper, paper.promote(bare))
                    promoted.add(paper.root)
        for root in promoted:
            self._items[root].sort(key=lambda item: item.paper.rank(item.object.location))
        self.items = [item for items in self._items.values() for item in items]
        for order, item in enumerate(self.items):
            item.order = order
            if len(rivals := self._by_label[item.object.label]) > 1:
                item.id = f"{_qualifier(item, rivals)}:{item.object.label}"

    def __iter__(self) -> Iterator[Item]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def find(self, label: str) -> list[Item]:
        """None, one, or several if the label is ambiguous."""
        if label in self._by_label:
            return self._by_label[label]
        return list(
            dict.fromkeys(
                item
                for paper, bare in self._qualified(label)
                for place in paper.labels.get(bare, ())
                if (item := self._by_place.get(place))
            )
        )

    def cited(self, paper: Paper, label: str) -> Item | None:
        """What a reference in that paper means."""
        if places := paper.labels.get(label):
            return next(filter(None, map(self._by_place.get, places)), None)
        found = self._by_label.get(label, ())
        return found[0] if len(found) == 1 else None

    def _add(self, paper: Paper, found: PaperObject) -> None:
        # Two roots may include one file, and a paper may define a label twice.
        if found.location in self._by_place:
            return
        if any(other.paper is paper for other in self._by_label.get(found.label, ())):
            return
        item = Item(paper, found)
        self._items[paper.root].append(item)
        self._by_place[found.location] = item
        self._by_label.setdefault(found.label, []).append(item)
        for alias in found.aliases:
            self._by_place[alias.location] = item
            if item not in (sharing := self._by_label.setdefault(alias.text, [])):
                sharing.append(item)

    def _defining(self, label: str) -> list[tuple[Paper, str]]:
        plain = [(paper, label) for paper in self.papers if label in paper.labels]
        return plain or [pair for pair in self._qualified(label) if pair[1] in pair[0].labels]

    def _qualified(self, label: str) -> Iterator[tuple[Paper, str]]:
        qualifier, colon, bare = label.partition(":")
        named = [paper for paper in self.papers if colon and qualifier in _qualifiers(paper.root)]
        by_path = [paper for paper in named if qualifier in _qualifiers(paper.root)[1::2]]
        return ((paper, bare) for paper in by_path or named)


def _qualifiers(root: str) -> tuple[str, ...]:
    """The ways to name a paper, shortest first."""
    root = normalize("NFC", root)
    name = os.path.basename(root)
    return os.path.splitext(name)[0], os.path.splitext(root)[0], name, root


def _qualifier(item: Item, rivals: Sequence[Item]) -> str:
    taken = {
        name for other in rivals if other is not item for name in _qualifiers(other.paper.root)
    }
    return next(
        (name for name in _qualifiers(item.paper.root) if name not in taken), item.paper.root
    )
