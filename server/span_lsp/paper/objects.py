"""Turns what a reader has noted into paper objects."""

from bisect import bisect_right
from collections.abc import Mapping

from span_lsp.kinds import UNKNOWN_KIND, kind_of_prefix
from span_lsp.paper.blocks import Passage
from span_lsp.paper.cursor import build
from span_lsp.paper.macros import MacrosAt
from span_lsp.paper.model import Macro, Mention, PaperObject, Proof
from span_lsp.paper.paragraphs import MentionIndex, Paragraphs
from span_lsp.paper.proofs import attribute_proofs, supported
from span_lsp.paper.reader import Reader
from span_lsp.paper.scanner import readable
from span_lsp.source import Location

_NAMES = {"row": "Equation", "subequations": "Equation", "item": "Item", "heading": "Section"}


class Findings:
    """The objects of one root."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.labels = {label.mention.text: label for label in reversed(reader.labels)}
        history = reader.macros.history
        self.macros = {name: versions[-1][1] for name, versions in history.items()}
        self._redefines = any(len(v) > 1 and v[-1][0] for v in history.values())
        self._paragraphs = Paragraphs(reader.transcript)
        self._references = MentionIndex(reader.references)
        self._proofs: dict[Passage, list[Passage]] = {}
        passages = reader.passages
        self._attach_tags()
        attribute_proofs(passages, self.labels, any(p.lean or p.leanok for p in passages))
        for passage in passages:
            if passage.subject:
                self._proofs.setdefault(passage.subject, []).append(passage)
        self.objects = [self._object(passage) for passage in passages if passage.labels]

    def _attach_tags(self) -> None:
        """Give a tag in prose to the object of its paragraph whose label is last before it."""
        prose = [passage for passage in self.reader.passages if passage.role == "prose"]
        starts = [passage.start for passage in prose]
        for found, position in self.reader.tags if prose else ():
            index = bisect_right(starts, position)
            nearest = prose[max(0, index - 1) : index + 1]
            same = (p for p in nearest if self._paragraphs.are_together(p.start, position))
            passage = next(same, None)
            if passage and found.text:
                passage.lean.append(found)
            elif passage and found.command == "leanok":
                passage.leanok = found.location
            elif passage and found.command == "mathlibok":
                passage.mathlibok = True

    def loose_tags(self) -> list[Mention]:
        """The Lean names that no object has."""
        linked = {found.location for item in self.objects for found in item.lean}
        unlabelled = (found for passage in self.reader.passages for found in passage.lean)
        tags = (*(found for found, _ in self.reader.tags), *unlabelled)
        return [found for found in tags if found.text and found.location not in linked]

    def promote(self, name: str) -> PaperObject:
        """Any label as an object."""
        label = self.labels[name]
        owner, location = label.owner, label.mention.location
        if isinstance(owner, Passage) and owner.labels:
            found = self._object(owner)
            return found._replace(label=name, location=location, tag_offset=label.tag_offset)
        block = owner.parent if owner.role == "row" and owner.parent else owner
        if block.role == "heading":
            paragraph = self._paragraphs.after(block.end, location)
        elif block.role not in ("prose", "proof") and block.start < label.position <= block.end:
            paragraph = self._paragraphs.between(block.start, block.end, location)
        else:
            paragraph = self._paragraphs.around(label.position, location)
        kind = kind_of_prefix(name) or UNKNOWN_KIND
        printed = _NAMES.get(owner.role, "Passage") if kind == UNKNOWN_KIND else kind.capitalize()
        if block.role == "float":
            printed = block.name.rstrip("*").capitalize()
        return PaperObject(
            label=name,
            kind=kind,
            name=printed,
            number=owner.number,
            title=None,
            statement=paragraph.statement,
            environment=None,
            section=label.section,
            location=location,
            opening=None,
            extent=paragraph.extent,
            tag_offset=label.tag_offset,
            uses=self._references.within(*paragraph.extent),
            macros=self._macros_at(label.position),
        )

    def _macros_at(self, position: int) -> Mapping[str, Macro]:
        return MacrosAt(self.reader.macros.history, position) if self._redefines else self.macros

    def _object(self, passage: Passage) -> PaperObject:
        label, *others = passage.labels
        location = label.mention.location
        proofs = self._proofs.get(passage, [])
        subject = supported(passage)
        if passage.environment is None:
            statement, extent = self._paragraphs.around(label.position, location)
            uses, end = self._references.within(*extent), label.position
        else:
            end = self._statement_end(passage, proofs)
            statement = readable(self._paragraphs.text[passage.start : end])
            extent, uses = _extent(passage), tuple(passage.citations)
        return PaperObject(
            label=label.mention.text,
            kind=passage.kind,
            name=passage.printed,
            number=passage.number,
            title=passage.title,
            statement=statement,
            environment=passage.environment,
            section=passage.section,
            location=location,
            opening=passage.opening if passage.environment else None,
            extent=extent if extent.path == location.path else location,
            tag_offset=label.tag_offset,
            aliases=tuple([other.mention for other in others]),
            lean=tuple(passage.lean),
            uses=uses,
            leanok=passage.leanok,
            mathlibok=passage.mathlibok,
            proofs=tuple(map(_proof, proofs)),
            supports=subject.labels[0].mention.text if subject else None,
            macros=self._macros_at(end - 1),
        )

    def _statement_end(self, passage: Passage, proofs: list[Passage]) -> int:
        if passage.interruption and not passage.is_whole:
            return passage.interruption[0]
        for proof in proofs:
            if proof.enclosing is passage:
                return proof.before
        return passage.end if passage.closing else len(self._paragraphs.text)


def _extent(passage: Passage) -> Location:
    path, start, end = passage.header
    last = passage.closing
    if passage.interruption and not passage.is_whole:
        last = passage.interruption[1]
    if last and last.path == path:
        end = max(end, last.end)
    elif passage.labels and passage.labels[0].mention.location.path == path:
        end = max(end, passage.labels[0].tag_offset)
    return build(Location, (path, start, end))


def _proof(passage: Passage) -> Proof:
    return Proof(_extent(passage), passage.header, tuple(passage.citations), passage.leanok)
