"""Quick fixes. They ask the core, so they run on its thread."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import LeanEnd
from span_lsp.checks.diagnostic import Diagnostic, Fix
from span_lsp.checks.mending import respelled
from span_lsp.ide.findings import Finding, finding, shown_at
from span_lsp.ide.linking import link_edits, link_path
from span_lsp.ide.occurrences import occurrences_in
from span_lsp.ide.snapshot import Snapshot
from span_lsp.refusal import Refusal
from span_lsp.source import Location

_CANDIDATES = 5
_REPLACEMENTS = 3
_OBJECTS = 3
_OBJECTS_RANKED = 20


class Linking(NamedTuple):
    label: str
    names: tuple[str, ...]


class Action(NamedTuple):
    fix: Fix
    mends: Finding | None = None
    link: Linking | None = None  # to be written to a file that the editor does not have open


def actions(snapshot: Snapshot, selection: Location) -> list[Action]:
    """For what stands on the selected lines."""
    lines = snapshot.analysis.lines(selection.path)
    first, last = (lines.position(offset)[0] for offset in selection[1:])
    end = lines.start(last) + len(lines.line(last))
    here = selection._replace(start=lines.start(first), end=end)
    offered = list(_mending(snapshot, here))
    if not snapshot.analysis.sources.failures:
        offered += [*_from_object(snapshot, here), *_from_declaration(snapshot, here)]
    unique: dict[object, Action] = {}
    for action in offered:
        unique.setdefault((action.fix.title, action.fix.edits), action)
    return list(unique.values())


def _mending(snapshot: Snapshot, here: Location) -> Iterator[Action]:
    analysis = snapshot.analysis
    built = {t.location for item in analysis.objects for t in item.object.lean if not t.editable}
    for found in analysis.diagnostics:
        is_mendable = found.fixes or found.code == "missing-declaration"
        places = shown_at(analysis, found) if is_mendable else []
        if place := next((place for place in places if _overlap(place, here)), None):
            for fix in [*found.fixes, *_replacements(snapshot, found)]:
                is_blocked = analysis.sources.failures and fix.accepts
                if not is_blocked and built.isdisjoint(edit.location for edit in fix.edits):
                    yield Action(fix, finding(found, place))


def _replacements(snapshot: Snapshot, found: Diagnostic) -> Iterator[Fix]:
    """For a lost name that the lock cannot follow, what the object would be linked to afresh."""
    span, end = found.span, found.end
    if found.code != "missing-declaration" or found.suggestion or not span or not span.items:
        return
    if isinstance(end, LeanEnd):
        for candidate in snapshot.ranker.for_item(span.items[0], _REPLACEMENTS):
            if candidate.constant.name not in span.names:
                yield respelled(snapshot.analysis, end.written, candidate.constant.name)


def _from_object(snapshot: Snapshot, here: Location) -> Iterator[Action]:
    items = (
        item
        for each in occurrences_in(snapshot, here.path)
        if each.role in ("label", "opening", "linked label") and _overlap(each.location, here)
        for item in each.items
    )
    if (item := next((each for each in items if _lacks_lean(snapshot, each)), None)) is None:
        return
    spans = snapshot.spans_of([item])
    told = [found for span in spans for found in snapshot.diagnostics.get(span, ())]
    mends = next((finding(d, d.location) for d in told if d.code == "paper-only"), None)
    for candidate in snapshot.ranker.for_item(item, _CANDIDATES):
        name = candidate.constant.name
        yield from _linking(snapshot, f"Link to {name}", item, [name], mends)
    if not any(span.links for span in spans):
        yield from _linking(snapshot, f"Record {item.id} as not formalized", item, [], mends)


def _from_declaration(snapshot: Snapshot, here: Location) -> Iterator[Action]:
    lean = snapshot.analysis.lean
    module = next((module for module in lean.modules if module.path == here.path), None)
    if module is None or all(span.lean for span in snapshot.analysis.spans):
        return
    start, end = (len(module.text[:offset].encode()) for offset in here[1:])
    named = [c for c in lean.project.declared_in(module) if start <= c.declaration.name_extent[0]]
    named = [c for c in named if c.declaration.name_extent[0] <= end]
    constant = min(named, key=lambda each: bool(each.declaration.origin), default=None)
    if constant is None or any(span.paper for span in snapshot.spans_of([constant])):
        return
    ranked = snapshot.ranker.for_constant(constant)[:_OBJECTS_RANKED]
    for item in [item for item in ranked if _lacks_lean(snapshot, item)][:_OBJECTS]:
        yield from _linking(snapshot, f"Link to {item.described}", item, [constant.name], None)


def _linking(
    snapshot: Snapshot, title: str, item: Item, names: Sequence[str], mends: Finding | None
) -> Iterator[Action]:
    """An open file is edited in the editor, where that can be undone; a closed one on disk."""
    analysis = snapshot.analysis
    files, path = analysis.sources.files, link_path(analysis, item, names)
    if files.spelling(path) not in files.buffers or not analysis.text(path):
        yield Action(Fix(title), mends, Linking(item.id, tuple(names)))
        return
    try:
        edits = tuple(link_edits(analysis, item, names))
    except Refusal:
        # The command then says why, where leaving the fix out would not.
        yield Action(Fix(title), mends, Linking(item.id, tuple(names)))
    else:
        yield Action(Fix(title, edits, accepts=(item.id,)), mends)


def _lacks_lean(snapshot: Snapshot, item: Item) -> bool:
    return not any(span.lean for span in snapshot.spans_of([item]))


def _overlap(one: Location, other: Location) -> bool:
    return one.path == other.path and one.start <= other.end and other.start <= one.end
