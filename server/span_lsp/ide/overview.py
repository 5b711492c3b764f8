"""A project at a glance: its objects by section, how each stands, and what can be done about it."""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import groupby
from typing import Literal, NamedTuple

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.ide.findings import shown_at
from span_lsp.ide.snapshot import Snapshot
from span_lsp.ide.status import DRIFT, standing
from span_lsp.reports.plain_text import one_line, titled
from span_lsp.reports.standing import OPEN_PROOFS
from span_lsp.source import Location

Mark = Literal["error", "warning", "unlinked", "apart", "open", "unaccepted", "aligned"]

_LIKELY = 5
_LISTED = 50
_WIDTH = 85


class Row(NamedTuple):
    label: str | None  # what the commands call it
    title: str
    summary: str
    details: Sequence[str]
    mark: Mark
    attention: bool
    actions: Sequence[str] = ()
    paper: Location | None = None
    lean: Location | None = None
    link: Location | None = None
    changes: Sequence[Location] = ()  # where the editor underlines its drift


class RowGroup(NamedTuple):
    title: str
    rows: Sequence[Row]


class Overview(NamedTuple):
    objects: int = 0
    linked: int = 0  # of those, the ones whose span has a Lean leg
    problems: int = 0  # errors and warnings, as `span check` counts them
    sections: Sequence[RowGroup] = ()


class Choice(NamedTuple):
    name: str
    kind: str
    statement: str
    why: str | None  # of the likeliest few


def overview(snapshot: Snapshot) -> Overview:
    analysis = snapshot.analysis
    problems = [found for found in analysis.diagnostics if found.severity != "info"]
    loose = [_problem_row(found) for found in problems if not found.span]
    apart = [_row(snapshot, [span], None) for span in analysis.spans if not span.items]
    sections = [
        RowGroup("Problems", loose),
        *_sections(snapshot),
        RowGroup("Not in the paper", apart),
    ]
    linked = {item for span in analysis.spans if span.lean for item in span.items}
    return Overview(
        len(analysis.objects), len(linked), len(problems), [s for s in sections if s.rows]
    )


def with_failure(last_good: Overview, cause: str, place: Location | None) -> Overview:
    """When a check could not run at all."""
    row = Row(None, cause, "", [cause], "error", True, link=place)
    sections = [RowGroup("span cannot check this project", [row]), *last_good.sections]
    return last_good._replace(problems=last_good.problems + 1, sections=sections)


def choices(snapshot: Snapshot, item: Item, query: str) -> list[Choice]:
    """The declarations whose names hold each word of the query, the likeliest first."""
    words = query.casefold().split()

    def fits(name: str) -> bool:
        return all(word in name.casefold() for word in words)

    ranked = snapshot.ranker.for_item(item, _LISTED)
    reasons = {each.constant.name: each.why for each in ranked[:_LIKELY]}
    linked = {name for span in snapshot.spans_of([item]) for name in span.names}
    others = (name for name in snapshot.names if fits(name) and name not in linked)
    names = [each.constant.name for each in ranked if fits(each.constant.name)]
    names += nsmallest(_LISTED, others, key=lambda name: (len(name), name))
    lean = snapshot.analysis.lean.project
    return [
        Choice(name, lean.kind(constant), _ending(lean.statement_text(constant)), reasons.get(name))
        for name in list(dict.fromkeys(names))[:_LISTED]
        for constant in lean.find(name)[:1]
    ]


def _ending(statement: str) -> str:
    """Long statements start alike, with their binders, and differ in the conclusion."""
    return statement if len(statement) <= _WIDTH else f"… {statement[-_WIDTH:].split(' ', 1)[-1]}"


def _sections(snapshot: Snapshot) -> Iterator[RowGroup]:
    objects = snapshot.analysis.objects
    has_several = len({item.paper.root for item in objects}) > 1
    for (root, section), run in groupby(objects, lambda i: (i.paper.root, i.object.section)):
        items = list(run)
        title = one_line(items[0], section)
        rows = [_row(snapshot, snapshot.spans_of([item]), item) for item in items]
        yield RowGroup(f"{root}: {title}" if title and has_several else title or root, rows)


def _row(snapshot: Snapshot, spans: Sequence[Span], item: Item | None) -> Row:
    analysis = snapshot.analysis
    found = [each for span in spans for each in snapshot.diagnostics.get(span, ())]
    problems = [each for each in found if each.severity != "info"]
    drift = [each for each in found if each.code in DRIFT]
    codes = {each.code for each in found}
    names = list(dict.fromkeys(name for span in spans for name in span.names))
    lean = next((constant.location for span in spans for constant in span.constants), None)
    label = item.id if item else spans[0].key[0]

    # Without a lock nothing is accepted, and saying so of every object would bury the rest.
    awaits_acceptance = "unaccepted" in codes and bool(analysis.sources.lock)
    states = [_unfinished(snapshot, span) for span in spans if span.lean]
    words: list[str | None] = [each.code.replace("-", " ") for each in problems]
    words = words or [*states]
    if not problems and item and (awaits_acceptance or not names):
        words.append(standing(snapshot, spans[0]))
    words.append(", ".join(names) if item or spans[0].paper else None)

    offered = {
        "review": drift,
        "accept": (drift or "unaccepted" in codes) and not any(s.is_broken for s in spans),
        "link": item,
        "openBoth": item and lean,
    }
    notes = [span.note for span in spans if span.note]
    return Row(
        label,
        _title(item) if item else spans[0].described,
        " · ".join(dict.fromkeys(filter(None, words))),
        [" ↔ ".join([label, ", ".join(names)]) if item and names else label, *notes]
        + [each.headline for each in found],
        _mark(spans, found, any(states)),
        bool(problems) or "paper-only" in codes or awaits_acceptance,
        [action for action, applies in offered.items() if applies],
        item.object.location if item else None,
        lean,
        next((link.location for span in spans for link in span.links), None),
        [place for each in drift for place in shown_at(analysis, each)],
    )


def _title(item: Item) -> str:
    return titled(item) if item.object.title else item.described


def _unfinished(snapshot: Snapshot, span: Span) -> str | None:
    """What keeps a span that has no problem from being called aligned."""
    if span.status != "coherent" and span.has_both_legs:
        return span.status
    return OPEN_PROOFS.get(snapshot.proof_states[span])


def _mark(spans: Sequence[Span], found: Sequence[Diagnostic], is_unfinished: bool) -> Mark:
    marks: dict[Mark, bool] = {
        "error": any(each.severity == "error" for each in found),
        "warning": any(each.severity == "warning" for each in found),
        "unlinked": not any(span.links for span in spans),
        "apart": not any(span.has_both_legs for span in spans),
        "open": is_unfinished,
        "unaccepted": any(each.code == "unaccepted" for each in found),
    }
    return next((mark for mark, applies in marks.items() if applies), "aligned")


def _problem_row(found: Diagnostic) -> Row:
    mark: Mark = "error" if found.severity == "error" else "warning"
    place = found.location
    return Row(None, found.headline, place.path, [found.message], mark, True, link=place)
