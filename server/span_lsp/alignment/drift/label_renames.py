"""What a label that the lock knows is called now."""

from collections.abc import Sequence

from span_lsp.alignment.drift.equivalence import paper_statement, same_latex
from span_lsp.alignment.drift.renames import Rename
from span_lsp.alignment.link.objects import Item, Objects
from span_lsp.alignment.link.spans import Span
from span_lsp.kinds import UNKNOWN_KIND
from span_lsp.ledger.lock import AcceptedObject, Record
from span_lsp.paper.normalize.statement import tokens

_LEAST_LIKENESS = 0.75
_LEAST_LEAD = 0.1
_MAX_TOKENS = 600


def renamed_labels(
    lock: Sequence[Record], objects: Objects, spans: Sequence[Span]
) -> dict[str, Rename]:
    lost = [(old, record) for record in lock for old in record.paper if not objects.find(old.label)]
    if not lost:
        return {}
    known = {item for record in lock for label in record.key for item in objects.find(label)}
    new = {item: paper_statement(item) for item in objects if item not in known}
    others = _other_labels(objects) if any(o.kind == UNKNOWN_KIND for o, _ in lost) else {}
    found: dict[str, Item] = {}
    # A statement may cite other renamed labels, so each round can settle more.
    while settled := _same_statements([old for old, _ in lost], new | others, found):
        found |= settled
    renames = {label: Rename(item.id, True) for label, item in found.items()}
    for old, record in lost:
        if old.label not in found:
            free = {item: text for item, text in new.items() if item not in found.values()}
            if item := _same_declarations(record, spans, free) or _most_alike(old, free):
                found[old.label] = item
                renames[old.label] = Rename(item.id, False)
    return renames


def _other_labels(objects: Objects) -> dict[Item, str]:
    """An equation or an item is no object until a link names its new label."""
    items = (
        Item(paper, paper.promote(label))
        for paper in objects.papers
        for label in paper.labels
        if not objects.find(label)
    )
    return {item: paper_statement(item) for item in items}


def _same_statements(
    lost: Sequence[AcceptedObject], new: dict[Item, str], found: dict[str, Item]
) -> dict[str, Item]:
    labels = {label: item.object.label for label, item in found.items()}
    taken = set(found.values())
    settled = {}
    for old in lost:
        if old.label not in found:
            same = [
                item
                for item, text in new.items()
                if item not in taken and same_latex(old.statement, text, labels)
            ]
            if len(same) == 1:
                settled[old.label] = same[0]
                taken.add(same[0])
    return settled


def _same_declarations(record: Record, spans: Sequence[Span], new: dict[Item, str]) -> Item | None:
    """A tag moves with its object, and a person may have mended the ledger."""
    names = {declaration.name for declaration in record.lean}
    items = {item for span in spans if names & {*span.names} for item in span.items if item in new}
    return items.pop() if len(items) == 1 else None


def _most_alike(old: AcceptedObject, new: dict[Item, str]) -> Item | None:
    from difflib import SequenceMatcher

    matcher = SequenceMatcher(None, [""], tokens(old.statement)[:_MAX_TOKENS], autojunk=False)
    scores = {}
    for item, text in new.items():
        matcher.set_seq1(tokens(text)[:_MAX_TOKENS])
        if matcher.quick_ratio() >= _LEAST_LIKENESS - _LEAST_LEAD:
            scores[item] = matcher.ratio()
    best, second = [*sorted(scores.values(), reverse=True), 0, 0][:2]
    if best < _LEAST_LIKENESS or best - second < _LEAST_LEAD:
        return None
    return max(scores, key=scores.__getitem__)
