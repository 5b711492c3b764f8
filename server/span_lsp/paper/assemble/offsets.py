"""Shifts a segment's locations by the edits that were made before it since it was read."""

from collections.abc import Iterable, Mapping, Sequence

from span_lsp.paper.assemble.drafts import Drafts
from span_lsp.paper.model import InputProblem, Mention, PaperObject, Proof
from span_lsp.paper.tex.cursor import build
from span_lsp.source import Location


class Placement:
    """A segment's objects, proofs and references, at their current offsets."""

    def __init__(self, drafts: Drafts, shifts: Mapping[str, int]) -> None:
        self.drafts = drafts
        self.segment = segment = drafts.segment
        self.shifts = shifts  # for each file, how far the segment has moved since it was read
        self.references: Sequence[Mention] = segment.references
        self.objects, self.proofs = drafts.objects, drafts.proofs
        self.labels = [label.mention.location for label in segment.labels]
        if shifts:
            self.references = self.mentions(segment.references)
            self._moved = dict(zip(map(id, segment.references), self.references, strict=True))
            self.objects = {key: self.object(draft) for key, draft in drafts.objects.items()}
            self.proofs = {key: self._proof(proof) for key, proof in drafts.proofs.items()}
            self.labels = list(map(self.location, self.labels))

    def moved(self, path: str, distance: int) -> "Placement":
        return Placement(self.drafts, {**self.shifts, path: self.offset(path, distance)})

    def offset(self, path: str, offset: int) -> int:
        return offset + self.shifts.get(path, 0)

    def location(self, location: Location) -> Location:
        path, start, end = location
        shift = self.shifts.get(path)
        return build(Location, (path, start + shift, end + shift)) if shift else location

    def mentions(self, mentions: Iterable[Mention]) -> tuple[Mention, ...]:
        if not self.shifts:
            return tuple(mentions)
        shift = self.shifts.get
        return tuple(
            [
                build(
                    Mention, (text, build(Location, (path, start + by, end + by)), command, typed)
                )
                for text, (path, start, end), command, typed in mentions
                for by in [shift(path, 0)]
            ]
        )

    def _cited(self, references: tuple[Mention, ...]) -> tuple[Mention, ...]:
        """Some of the segment's references, which have been moved already."""
        return references and tuple(map(self._moved.__getitem__, map(id, references)))

    def problem(self, problem: InputProblem) -> InputProblem:
        return InputProblem(self.mentions([problem.argument])[0], problem.cause)

    def object(self, draft: PaperObject) -> PaperObject:
        if not self.shifts:
            return draft
        # By position: `_replace` is too slow for every object at every keystroke.
        location, opening, extent, tag_offset, aliases, lean, uses, leanok, notready = draft[8:17]
        places = (
            self.location(location),
            opening and self.location(opening),
            self.location(extent),
            self.offset(location.path, tag_offset),
            aliases and self.mentions(aliases),
            self.mentions(lean),
            self._cited(uses),
            leanok and self.location(leanok),
            notready and self.location(notready),
        )
        return build(PaperObject, draft[:8] + places + draft[17:])

    def _proof(self, proof: Proof) -> Proof:
        location, opening, citations, leanok = proof
        leanok = leanok and self.location(leanok)
        places = self.location(location), self.location(opening), self._cited(citations), leanok
        return build(Proof, places)
