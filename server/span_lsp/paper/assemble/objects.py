"""Puts the segments of one root together, and completes their objects."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from span_lsp.paper.assemble.offsets import Placement
from span_lsp.paper.assemble.proofs import attribute_proofs, restated, supported
from span_lsp.paper.model import Macro, PaperObject, Proof
from span_lsp.paper.tex.blocks import Passage
from span_lsp.paper.tex.cursor import build
from span_lsp.paper.tex.macros import History, MacrosAt


class RootObjects:
    """The objects of one root."""

    def __init__(self, placements: Sequence[Placement], files: Sequence[str]) -> None:
        self.placements = placements
        self.files = files
        segments = [placement.segment for placement in placements]
        self.labels = {
            label.mention.text: label
            for segment in reversed(segments)
            for label in reversed(segment.labels)
        }
        self._history: History = {}
        for index, segment in enumerate(segments):
            for name, position, macro in segment.macros:
                self._history.setdefault(name, []).append(((index, position), macro))
        self.macros = {name: versions[-1][1] for name, versions in self._history.items()}
        self._redefines = any(len(v) > 1 and any(v[-1][0]) for v in self._history.values())
        self._indices = {p: i for i, segment in enumerate(segments) for p in segment.passages}
        is_tagged = any(placement.drafts.is_tagged for placement in placements)
        self._subjects = attribute_proofs(list(self._indices), self.labels, is_tagged)
        self._proofs: dict[Passage | None, list[Proof]] = {}
        for placement in placements:
            for passage, proof in placement.proofs.items():
                self._proofs.setdefault(self._subjects[passage], []).append(proof)
        stated = [passage for placement in placements for passage in placement.objects]
        self.objects = [self._object(p) for p in stated if p.labels]
        self.unlabelled = [
            self._object(p) for p in stated if not (p.labels or restated(p, self.labels, {}))
        ]

    @cached_property
    def _homes(self) -> dict[str, int]:
        """For each label, the index of the first segment that defines it."""
        backwards = reversed(list(enumerate(self.placements)))
        return {x.mention.text: i for i, at in backwards for x in at.segment.labels}

    def promote(self, name: str) -> PaperObject:
        """Any label as an object."""
        label, index = self.labels[name], self._homes[name]
        placement = self.placements[index]
        if isinstance(label.owner, Passage) and label.owner.labels:
            location = placement.location(label.mention.location)
            offset = placement.offset(location.path, label.tag_offset)
            found = self._object(label.owner)
            return found._replace(label=name, location=location, tag_offset=offset)
        found = placement.object(placement.drafts.promote(label))
        return found._replace(macros=self._macros_at(index, label.position))

    def excerpt(self, name: str) -> PaperObject | None:
        """See `Paper.excerpt`."""
        label, index = self.labels[name], self._homes[name]
        placement = self.placements[index]
        if draft := placement.drafts.excerpt(label):
            return placement.object(draft)._replace(macros=self._macros_at(index, label.position))
        is_object = isinstance(label.owner, Passage) and label.owner.labels
        return self.promote(name) if is_object else None

    def _macros_at(self, index: int, position: int) -> Mapping[str, Macro]:
        return MacrosAt(self._history, (index, position)) if self._redefines else self.macros

    def _object(self, passage: Passage) -> PaperObject:
        index = self._indices[passage]
        placement = self.placements[index]
        subject = supported(passage, self._subjects) if passage.enclosing else None
        last = (
            tuple(self._proofs.get(passage, ())),
            subject.labels[0].mention.text if subject else None,
            self._macros_at(index, placement.drafts.statement_end(passage) - 1),
        )
        return build(PaperObject, placement.objects[passage][: -len(last)] + last)
