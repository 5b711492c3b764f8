"""The lock as it is once some spans are accepted."""

from collections.abc import Mapping, Sequence

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.drift.equivalence import paper_statement
from span_lsp.alignment.drift.renames import is_plausible
from span_lsp.alignment.link.spans import LeanEnd, Span
from span_lsp.ledger.lock import AcceptedDeclaration, AcceptedObject, Record
from span_lsp.paper.normalize.statement import rename_labels


def accepted_lock(alignment: Alignment, chosen: Sequence[Span], tidy: bool) -> list[Record]:
    """Other spans keep their blocks. `tidy` drops those of spans that are gone."""
    records = _blocks(alignment, chosen, tidy)
    labels = alignment.drift.new_labels
    return [_citing(record, labels) for record in records] if labels else records


def _citing(record: Record, labels: Mapping[str, str]) -> Record:
    """Once a renamed label's own block is accepted, nothing else would show what it was called."""
    paper = (old._replace(statement=rename_labels(old.statement, labels)) for old in record.paper)
    return record._replace(paper=tuple(paper))


def _blocks(alignment: Alignment, chosen: Sequence[Span], tidy: bool) -> list[Record]:
    drift = alignment.drift
    records = [_record(alignment, span) for span in chosen]
    done = set(chosen)
    others = [span for span in alignment.spans if span not in done]
    held = {id(record): record for span in others if (record := drift.review(span).record)}
    if tidy or not alignment.sources.lock:
        unrecorded = [s for s in others if (s.paper or s.links) and not drift.review(s).record]
        return [*records, *held.values(), *map(_placeholder, unrecorded)]
    replaced = {id(drift.review(span).record) for span in chosen} - held.keys()
    keys = {part for record in records for part in record.key}
    return records + [
        record
        for record in alignment.sources.lock
        if id(record) not in replaced and (id(record) in held or keys.isdisjoint(record.key))
    ]


def _placeholder(span: Span) -> Record:
    return Record(span.key, "unaccepted" if span.links else span.status)


def _record(alignment: Alignment, span: Span) -> Record:
    before = alignment.drift.review(span).record
    earlier = {declaration.name: declaration for declaration in before.lean} if before else {}
    lean = tuple(_declaration(alignment, end, earlier.get(end.name)) for end in span.lean)
    # What was accepted with a dependency on disk is not unlearnt where it is absent.
    is_known = span.status == "unverified" and all(d.statement for d in lean)
    return Record(
        span.key,
        before.status if before and is_known else span.status,
        span.kind or "",
        tuple(AcceptedObject(i.id, i.object.kind, paper_statement(i)) for i in span.items),
        lean,
    )


def _declaration(
    alignment: Alignment, end: LeanEnd, earlier: AcceptedDeclaration | None
) -> AcceptedDeclaration:
    lean = alignment.lean
    if (constant := end.constant) is None:
        is_outside = earlier is not None and earlier.origin != "project"
        return earlier if earlier and is_outside else AcceptedDeclaration(end.name, "dependency")
    if lean.find(end.name).is_compiled:
        return AcceptedDeclaration(end.name, "build")
    statement = lean.statement_text(constant)
    if constant.module.external:
        origin = "toolchain" if lean.dependencies.is_toolchain(constant.module) else "dependency"
        return AcceptedDeclaration(end.name, origin, statement)
    lookalikes = {
        alike.constant.name
        for alike in alignment.drift.renames.search.of(end.name, statement)
        if is_plausible(alike) and not alignment.spans_of(alike.constant)
    }
    rests_on = lean.fingerprints(constant)
    return AcceptedDeclaration(end.name, "project", statement, rests_on, tuple(sorted(lookalikes)))
