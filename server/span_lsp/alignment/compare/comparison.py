"""What changed in the spans between two states of a project."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from span_lsp.alignment.compare.snapshots import SpanSnapshot
from span_lsp.alignment.drift.bound_names import same_but_for_binders
from span_lsp.alignment.drift.citations import title_differs
from span_lsp.alignment.drift.equivalence import same_latex
from span_lsp.alignment.drift.texts import last_components, mentions, with_modifier

Pair = tuple[SpanSnapshot, SpanSnapshot]


class Restatement(NamedTuple):
    span: SpanSnapshot
    side: Literal["paper", "lean"]
    subject: str  # the label or the name, as it is now
    before: str
    after: str


class Comparison(NamedTuple):
    """Each in paper order."""

    added: Sequence[SpanSnapshot]
    removed: Sequence[SpanSnapshot]
    relinked: Sequence[Pair]
    changed: Sequence[Pair]  # in status, proof state or kind
    statements: Sequence[Restatement]
    # Definitions and cited labels that changed and are in no span, each with the spans above it.
    definitions: Mapping[str, Sequence[SpanSnapshot]]
    redefined: Mapping[str, tuple[str, str]]  # their texts before and after, where both are known
    uncompared: Sequence[str] = ()  # the papers that the repository does not hold


def compare(before: Sequence[SpanSnapshot], after: Sequence[SpanSnapshot]) -> Comparison:
    earlier = _match(before, after)
    pairs = [(before[earlier[n]], now) for n, now in enumerate(after) if n in earlier]
    labels = {a: b for old, new in pairs for a, b in _renamed(old.labels, new.labels).items()}
    names = {a: b for old, new in pairs for a, b in _renamed(old.names, new.names).items()}
    # A span may have been pointed at another declaration, while the first lives on.
    alive = {name for span in after for name in (*span.lean, *span.rests_on)}
    names = {old: new for old, new in names.items() if old not in alive}
    statements = [each for pair in pairs for each in _restatements(*pair, labels, names)]
    linked = {name for old, new in pairs for name in new.lean if name in old.lean}
    definitions, redefined = defaultdict(list), {}
    restated = {id(each.span) for each in statements if each.side == "lean"}
    for old, new in pairs:
        edited = [name for name in new.rests_on if _is_edited(old, new, name)]
        texts = {name: name for name in edited if name not in linked}
        if old.modifiers and not (edited or id(new) in restated or _is_relinked(old, new)):
            texts = _swapped(old, new)
        for name, former in texts.items():
            definitions[name].append(new)
            if former in old.definitions and name in new.definitions:
                redefined[name] = _definition(old, former), _definition(new, name)
        for label, text in new.cited.items():
            if label in old.cited and not same_latex(old.cited[label], text, labels):
                definitions[label].append(new)
                redefined[label] = old.cited[label], text
    kept = set(earlier.values())
    return Comparison(
        [span for n, span in enumerate(after) if n not in earlier],
        [span for n, span in enumerate(before) if n not in kept],
        [(old, new) for old, new in pairs if _is_relinked(old, new)],
        [(old, new) for old, new in pairs if changed_fields(old, new)],
        statements,
        dict(sorted(definitions.items())),
        redefined,
        sorted({root for span in before for root in span.unread}),
    )


def changed_fields(old: SpanSnapshot, new: SpanSnapshot) -> dict[str, tuple[str, str]]:
    fields = {
        "status": (old.status, new.status),
        "proof": (old.proof, new.proof),
        "kind": (old.kind, new.kind),
    }
    return {name: (a, b) for name, (a, b) in fields.items() if a and b and a != b}


def _is_edited(old: SpanSnapshot, new: SpanSnapshot, name: str) -> bool:
    if _modifier_differs(old, name, new, name):
        return True
    if old.rests_on.get(name) in (None, new.rests_on[name]):
        return False
    if name not in old.definitions or name not in new.definitions:
        return True
    before, after = old.definitions[name], new.definitions[name]
    return not same_but_for_binders(before, after, new.forms[name], (), {})


def _modifier_differs(old: SpanSnapshot, was: str, new: SpanSnapshot, now: str) -> bool:
    return was in old.modifiers and old.modifiers[was] != new.modifiers[now]


def _swapped(old: SpanSnapshot, new: SpanSnapshot) -> dict[str, str]:
    """The definitions that the same text leads to only now, each with any that it replaces; and
    those that a statement's word no longer leads to. A moved or renamed one keeps its digest."""
    gone, come = (last_components(_only_under(a, b)) for a, b in ((old, new), (new, old)))
    swapped = {name: gone.pop(last, "") for last, name in come.items()}
    lost = (name for name in gone.values() if any(mentions(t, name) for t in new.lean.values()))
    return swapped | dict.fromkeys(lost, "")


def _only_under(span: SpanSnapshot, other: SpanSnapshot) -> list[str]:
    marks = set(other.rests_on.values())
    return [n for n, mark in span.rests_on.items() if n not in other.rests_on and mark not in marks]


def _definition(span: SpanSnapshot, name: str) -> str:
    return with_modifier(span.modifiers.get(name, ""), span.definitions[name])


def _is_relinked(old: SpanSnapshot, new: SpanSnapshot) -> bool:
    if old.names is None:  # all that is known is that it was linked
        return not new.names
    return set(old.labels) != set(new.labels) or set(old.names) != set(new.names or ())


def _match(before: Sequence[SpanSnapshot], after: Sequence[SpanSnapshot]) -> dict[int, int]:
    """For the index of each span that was there before, its index then."""
    # The surest sign first. The last two follow a label that was renamed.
    signs: list[Callable[[SpanSnapshot], Iterable[Hashable]]] = [
        lambda span: [(span.labels, span.names)],
        lambda span: [span.key],
        lambda span: span.key,
        lambda span: [frozenset(span.names)] if span.names else [],
        lambda span: filter(None, span.paper.values()),
    ]
    earlier: dict[int, int] = {}
    taken: set[int] = set()
    for sign in signs:
        waiting = defaultdict(list)
        for index, span in enumerate(before):
            for mark in sign(span) if index not in taken else ():
                waiting[mark].append(index)
        for index, span in enumerate(after):
            marks = sign(span) if index not in earlier else ()
            free = (other for mark in marks for other in waiting[mark] if other not in taken)
            if (found := next(free, None)) is not None:
                earlier[index] = found
                taken.add(found)
    return earlier


def _renamed(before: Sequence[str] | None, after: Sequence[str] | None) -> dict[str, str]:
    """Old spellings to new: the only one that changed, else those that kept their last part."""
    gone = [each for each in before or () if each not in (after or ())]
    come = [each for each in after or () if each not in (before or ())]
    if len(gone) == len(come) == 1:
        return {gone[0]: come[0]}
    endings = {each.rpartition(".")[2]: each for each in come}
    return {each: endings[last] for each in gone if (last := each.rpartition(".")[2]) in endings}


def _restatements(
    old: SpanSnapshot, new: SpanSnapshot, labels: Mapping[str, str], names: Mapping[str, str]
) -> Iterator[Restatement]:
    for was, before in old.paper.items():
        if (label := _renamed(old.labels, new.labels).get(was, was)) not in new.paper:
            continue
        after, title = new.paper[label], new.titles[label]
        if title_differs(former := old.titles.get(was, title), title):
            yield Restatement(new, "paper", label, f"[{former}] {before}", f"[{title}] {after}")
        elif not same_latex(before, after, labels):
            yield Restatement(new, "paper", label, before, after)
    for was, before in old.lean.items():
        if (name := _renamed(old.names, new.names).get(was, was)) not in new.lean:
            continue
        if _modifier_differs(old, was, new, name):
            before = with_modifier(old.modifiers[was], before)
            after = with_modifier(new.modifiers[name], new.lean[name])
            yield Restatement(new, "lean", name, before, after)
        elif not same_but_for_binders(before, new.lean[name], new.forms[name], old.rests_on, names):
            yield Restatement(new, "lean", name, before, new.lean[name])
