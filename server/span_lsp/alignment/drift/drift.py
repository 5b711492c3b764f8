"""What changed in each span since a person accepted it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from span_lsp.alignment.drift.definitions import ChangedDefinition, compare_meaning
from span_lsp.alignment.drift.equivalence import paper_statement, same_latex
from span_lsp.alignment.drift.label_renames import renamed_labels
from span_lsp.alignment.drift.renames import Rename, Renames
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.alignment.link.objects import Item, Objects
from span_lsp.alignment.link.spans import LeanEnd, PaperEnd, Span
from span_lsp.lean.module import Constant
from span_lsp.ledger.lock import AcceptedDeclaration, AcceptedObject, Record


class Change(NamedTuple):
    what: Literal["paper", "role", "lean", "meaning"]
    end: PaperEnd | LeanEnd
    before: str = ""
    after: str = ""
    shifts: Sequence[
        ChangedDefinition
    ] = ()  # of "meaning": the definitions that changed, nearest first


class Review(NamedTuple):
    record: Record | None
    changes: Sequence[Change] = ()
    gaps: Sequence[str] = ()  # what the lock cannot vouch for, each as a clause

    @property
    def is_accepted(self) -> bool:
        return self.record is not None and not self.changes and not self.gaps


class Drift:
    def __init__(
        self, lock: Sequence[Record], objects: Objects, lean: LeanIndex, spans: Sequence[Span]
    ) -> None:
        self._lock = lock
        self._objects = objects
        self._lean = lean
        self._spans = spans
        self._reviews: dict[Span, Review] = {}
        self.renames = Renames(lock, lean, spans)

    def review(self, span: Span) -> Review:
        if span not in self._reviews:
            self._reviews[span] = self._review(span)
        return self._reviews[span]

    @cached_property
    def label_renames(self) -> dict[str, Rename]:
        return renamed_labels(self._lock, self._objects, self._spans)

    def _review(self, span: Span) -> Review:
        if (record := self._record(span)) is None:
            return Review(None)
        if not span.has_both_legs:
            return Review(record)  # a half-span has no other side to drift from
        changes: list[Change] = []
        gaps: list[str] = []
        for label in span.paper:
            if item := label.item:
                if accepted := self._accepted_object(item, record):
                    changes += self._paper_changes(label, item, accepted)
                else:
                    gaps.append(f"{item.id} was added to the span")
        for end in span.lean:
            declaration = self._accepted_declaration(end, span, record)
            if declaration is None:
                gaps.append(f"{end.name} was added to the span")
            elif end.constant:
                self._compare_lean(end, end.constant, declaration, changes, gaps)
        for name in self._dropped(span, record):
            gaps.append(f"{name} was taken out of the span")
        return Review(record, changes, gaps)

    def _paper_changes(self, end: PaperEnd, item: Item, old: AcceptedObject) -> Iterator[Change]:
        if old.kind != item.object.kind:
            yield Change("role", end, old.kind, item.object.kind)
        now = paper_statement(item)
        if now != old.statement and not same_latex(old.statement, now, self.new_labels):
            yield Change("paper", end, old.statement, now)

    def _compare_lean(
        self,
        end: LeanEnd,
        constant: Constant,
        old: AcceptedDeclaration,
        changes: list[Change],
        gaps: list[str],
    ) -> None:
        if old.origin != "project" and not old.statement:
            if old.origin != "build":
                gaps.append(f"{end.name} was not on disk when the span was accepted")
            return
        if constant.module.external != (old.origin != "project"):
            gaps.append(f"{end.name} has moved between the project and a dependency")
            return
        now = self._lean.statement_text(constant)
        if not self.renames.same_statement(old, constant, now):
            changes.append(Change("lean", end, old.statement, now))
            return
        if self._lean.fingerprints(constant) == old.rests_on:
            return  # without a search for renamed definitions
        shifts, unknown = compare_meaning(old, constant, self._lean, self.renames.definitions)
        if shifts:
            changes.append(Change("meaning", end, shifts=shifts))
        gaps += unknown

    def _record(self, span: Span) -> Record | None:
        """The block of the same objects; else, if its labels are gone, of the same declarations."""
        ends = [end.item or end.label for end in span.paper] or span.names
        records = [record for end in ends for record in self._records.get(end, ())]
        records = [record for record in records if bool(record.lean) == bool(span.lean)]
        if len(records) < 2:
            return records[0] if records else None
        names = set(span.names)
        return max(records, key=lambda r: len(names.intersection(d.name for d in r.lean)))

    @cached_property
    def _records(self) -> dict[Item | str, list[Record]]:
        found: dict[Item | str, list[Record]] = {}
        for record in self._lock:
            keys: list[Item | str] = [d.name for d in record.lean if not record.paper]
            for accepted in record.paper:
                keys += [accepted.label, *self._items_now(accepted.label)]
            for key in keys:
                found.setdefault(key, []).append(record)
        return found

    def _items_now(self, label: str) -> Sequence[Item]:
        if items := self._objects.find(label):
            return items
        rename = self.label_renames.get(label)
        return self._objects.find(rename.new) if rename else ()

    @cached_property
    def new_labels(self) -> dict[str, str]:
        return {old: rename.new for old, rename in self.label_renames.items()}

    def _accepted_object(self, item: Item, record: Record) -> AcceptedObject | None:
        return next((old for old in record.paper if item in self._items_now(old.label)), None)

    def _accepted_declaration(
        self, end: LeanEnd, span: Span, record: Record
    ) -> AcceptedDeclaration | None:
        """A link that followed a rename is still held to what was accepted under the old name."""
        if same := next((old for old in record.lean if old.name == end.name), None):
            return same
        lost = [d for d in record.lean if d.name not in span.names and self.renames.is_lost(d)]
        new = set(span.names) - {old.name for old in record.lean}
        if len(lost) == len(new) == 1:
            return lost[0]
        if (constant := end.constant) is None:
            return None
        return self.renames.predecessor(constant, lost)

    def _dropped(self, span: Span, record: Record) -> list[str]:
        if all(old.name in span.names for old in record.lean):
            return []
        kept = [self._accepted_declaration(end, span, record) for end in span.lean]
        return [old.name for old in record.lean if old not in kept]
