"""The places in a file that stand for an object, a declaration or a span."""

import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Literal, NamedTuple
from unicodedata import normalize

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.ide.snapshot import Snapshot
from span_lsp.lean.module import Constant
from span_lsp.source import Location

Role = Literal[
    "label",  # where an object's label is defined
    "opening",  # its \begin
    "reference",  # in \ref and its like
    "use",  # in a blueprint's \uses or \proves
    "declaration",  # where a linked declaration is named
    "linked label",  # in the ledger, or in a hint in the Lean
    "linked name",  # in the ledger or in a tag
    "entry",  # the rest of a ledger entry
]


class Occurrence(NamedTuple):
    location: Location
    role: Role
    spans: Sequence[Span]
    items: Sequence[Item] = ()
    constants: Sequence[Constant] = ()
    label: str = ""  # as it is written here


def occurrences_in(snapshot: Snapshot, path: str) -> list[Occurrence]:
    return overlapping(snapshot, Location(path, 0, sys.maxsize))


def occurrence_at(snapshot: Snapshot, path: str, offset: int) -> Occurrence | None:
    """The narrowest thing that a cursor is in or just after."""
    return min(
        overlapping(snapshot, Location(path, offset, offset)),
        key=lambda each: (
            each.role == "entry",
            each.location.end == offset,
            each.location.end - each.location.start,
        ),
        default=None,
    )


def overlapping(snapshot: Snapshot, within: Location) -> list[Occurrence]:
    """Those that overlap or adjoin a range."""
    # An \input may compose a file name's accents otherwise than the disk does.
    paths = {within.path, normalize("NFC", within.path), normalize("NFD", within.path)}
    _, start, end = within

    def is_wanted(place: Location) -> bool:
        return place.start <= end and start <= place.end and place.path in paths

    found = [*_in_papers(snapshot, is_wanted), *_in_links(snapshot, paths)]
    return [each for each in (*found, *_declarations(snapshot, paths)) if is_wanted(each.location)]


def _in_papers(snapshot: Snapshot, is_wanted: Callable[[Location], bool]) -> Iterator[Occurrence]:
    objects = snapshot.analysis.objects
    for item in objects:
        found = item.object
        for label, place in [(found.label, found.location), *(a[:2] for a in found.aliases)]:
            if is_wanted(place):
                yield Occurrence(place, "label", snapshot.spans_of([item]), [item], label=label)
        if found.opening and is_wanted(found.opening):
            yield Occurrence(found.opening, "opening", snapshot.spans_of([item]), [item])
        for tag in found.lean:
            if is_wanted(tag.location):
                spans = snapshot.spans_of([item])
                yield Occurrence(tag.location, "linked name", spans, (), snapshot.tagged[tag.text])
    for item in snapshot.unlabelled:
        if is_wanted(place := item.object.opening or item.object.location):
            yield Occurrence(place, "opening", (), [item])
    for paper in objects.papers:
        for tag in paper.loose_tags:
            if is_wanted(tag.location) and (constants := snapshot.tagged[tag.text]):
                yield Occurrence(tag.location, "linked name", (), (), constants)
        for text, place, command, _ in paper.references:
            if is_wanted(place) and (cited := objects.cited(paper, text)):
                role: Role = "use" if command in ("uses", "proves") else "reference"
                yield Occurrence(place, role, snapshot.spans_of([cited]), [cited], label=text)


def _in_links(snapshot: Snapshot, paths: Collection[str]) -> Iterator[Occurrence]:
    for span in snapshot.analysis.spans:
        for link in span.links:
            is_placed = link.source != "ledger" or snapshot.ledger_lines is not None
            if link.source == "tag" or link.location.path not in paths or not is_placed:
                continue
            for text, place in link.labels:
                items = snapshot.analysis.objects.find(text)
                yield Occurrence(place, "linked label", [span], items, label=text)
            if link.source == "ledger":
                yield Occurrence(link.location, "entry", [span])
                for end in span.lean:
                    yield Occurrence(
                        end.written.location, "linked name", [span], (), end.candidates
                    )


def _declarations(snapshot: Snapshot, paths: Collection[str]) -> Iterator[Occurrence]:
    """An attribute that generates several names is the place of each."""
    sharing: dict[Location, list[Constant]] = {}
    for constant in snapshot.stated:
        if constant.module.path in paths and snapshot.spans_of([constant]):
            sharing.setdefault(constant.location, []).append(constant)
    for place, constants in sharing.items():
        yield Occurrence(place, "declaration", snapshot.spans_of(constants), (), constants)
