"""The spans of one state of a project, as plain values that outlive it."""

from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.drift.equivalence import paper_statement
from span_lsp.alignment.drift.texts import digest_of, modifier
from span_lsp.alignment.link.objects import Item, Objects
from span_lsp.alignment.link.spans import STATUSES, Span
from span_lsp.lean.db.module_index import form_of
from span_lsp.lean.identifiers import canonical_name
from span_lsp.lean.terms.binding import Form
from span_lsp.ledger.lea import Fields, is_copied, split_source
from span_lsp.ledger.lock import AcceptedObject, Definition, Record
from span_lsp.ledger.lock.model import reached, under
from span_lsp.ledger.model import Ledger
from span_lsp.paper.normalize.citing import title_formulas

_NOTHING: Mapping[str, str] = MappingProxyType({})


class SpanSnapshot(NamedTuple):
    """What its source does not record is None or left out, and is not compared."""

    labels: tuple[str, ...]
    names: tuple[str, ...] | None
    status: str | None
    kind: str | None = None
    proof: str | None = None
    paper: Mapping[str, str] = _NOTHING  # each label's statement
    lean: Mapping[str, str] = _NOTHING  # each name's statement
    rests_on: Mapping[str, str] = _NOTHING  # a definition's name: its digest
    definitions: Mapping[str, str] = _NOTHING  # and its text
    cited: Mapping[str, str] = _NOTHING  # the text of each label that its statements rest on
    # The first format of the lock has neither of these, and lacks some definitions.
    titles: Mapping[str, str] = _NOTHING  # the formulas in each label's title
    modifiers: Mapping[str, str] = _NOTHING  # of each name and definition: `opaque` or `partial`
    forms: Mapping[str, Form] = MappingProxyType({})  # of the same, where the source is at hand
    unread: tuple[str, ...] = ()  # its papers that could not be read as they were then

    @property
    def key(self) -> tuple[str, ...]:
        return self.labels or self.names or ()


def snapshots(alignment: Alignment) -> list[SpanSnapshot]:
    return [_of_span(alignment, span) for span in alignment.spans]


def _of_span(alignment: Alignment, span: Span) -> SpanSnapshot:
    lean = alignment.lean
    stated = {
        end.name: constant
        for end in span.lean
        if (constant := end.constant) and not lean.find(end.name).is_compiled
    }
    below = {
        name: each.constant
        for constant in stated.values()
        if not constant.module.external
        for name, each in lean.project.foundations(constant).items()
    }
    return SpanSnapshot(
        tuple(span.labels),
        tuple(span.names),
        span.status,
        span.kind,
        alignment.proof_state(span),
        {item.id: paper_statement(item) for item in span.items},
        {name: lean.statement_text(constant) for name, constant in stated.items()},
        {name: mark for c in stated.values() for name, mark in lean.fingerprints(c).items()},
        {name: lean.project.essential_text(constant) for name, constant in below.items()},
        {each.name: each.statement for item in span.items for each in _cited(alignment, item)},
        {item.id: " ".join(title_formulas(item.object)) for item in span.items},
        {name: modifier(constant) for name, constant in (below | stated).items()},
        {name: form_of(constant.declaration) for name, constant in (below | stated).items()},
    )


def _cited(alignment: Alignment, item: Item) -> Iterator[Definition]:
    rests_on, below = alignment.drift.citations.record(item.paper, paper_statement(item))
    return under(AcceptedObject(item.id, "", "", rests_on=rests_on, below=below))


def record_snapshot(record: Record) -> SpanSnapshot:
    if record.is_placeholder:
        is_known = record.status == "paper_half"
        return SpanSnapshot(
            record.key, () if is_known else None, record.status if is_known else None
        )
    snapshot = SpanSnapshot(
        tuple(found.label for found in record.paper),
        tuple(declaration.name for declaration in record.lean),
        record.status,
        record.kind or None,
        paper={found.label: found.statement for found in record.paper},
        lean={each.name: each.statement for each in record.lean if each.statement},
        rests_on={d.name: digest_of(d) for d in reached(record.lean) if d.statement or d.digest},
        definitions={d.name: d.statement for d in reached(record.lean) if d.statement},
        cited={each.name: each.statement for each in reached(record.paper)},
    )
    if record.format == 1:
        return snapshot
    written = [*reached(record.lean), *(each.own for each in record.lean)]
    return snapshot._replace(
        titles={found.label: found.title for found in record.paper},
        modifiers={each.name: each.modifier for each in written if each.statement},
    )


def lea_snapshots(
    ledger: Ledger, entries: Iterable[Fields], objects: Objects
) -> list[SpanSnapshot]:
    """The spans as the build that wrote the .lea found them, with labels spelled as today."""
    found = []
    for link, entry in zip(ledger.entries, entries, strict=True):
        written = [name.text for name in link.names]
        if is_copied(entry, "lean_decls") and entry["lean_decls"]:
            written = list(map(str, entry["lean_decls"]))
        labels = tuple(_spelled(label.text, objects) for label in link.labels)
        names = tuple(canonical_name(name.rpartition(":")[2]) for name in written)
        status, proof = entry.get("span_status"), entry.get("proof")
        found.append(
            SpanSnapshot(
                labels,
                names,
                str(status) if status in STATUSES else None,
                proof=str(proof) if isinstance(proof, str) else None,
            )
        )
    return [snapshot for snapshot in found if snapshot.key]


def _spelled(label: str, objects: Objects) -> str:
    items = objects.find(label)
    return items[0].id if len(items) == 1 else split_source(label)[1]
