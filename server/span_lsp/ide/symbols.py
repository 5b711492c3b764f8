"""Search the objects and the linked declarations."""

from collections.abc import Iterator
from typing import NamedTuple

from span_lsp.ide.snapshot import Snapshot
from span_lsp.reports.plain_text import titled
from span_lsp.source import Location


class Symbol(NamedTuple):
    name: str
    kind: str | None
    location: Location
    counterpart: str | None  # what the other side calls it


def symbols(snapshot: Snapshot, query: str) -> list[Symbol]:
    """Those whose name has the query's letters in order. Editors sort and filter further."""
    wanted = "".join(query.casefold().split())
    return [each for each in _all(snapshot) if _has_in_order(each.name.casefold(), wanted)]


def _all(snapshot: Snapshot) -> Iterator[Symbol]:
    for item in snapshot.analysis.objects:
        names = ", ".join(name for span in snapshot.spans_of([item]) for name in span.names)
        name = f"{item.id} · {titled(item)}"
        yield Symbol(name, item.object.kind, item.object.location, names or None)
    for constant in snapshot.stated:
        if spans := snapshot.spans_of([constant]):
            objects = ", ".join(item.described for span in spans for item in span.items)
            yield Symbol(constant.name, spans[0].kind, constant.location, objects or None)


def _has_in_order(text: str, letters: str) -> bool:
    rest = iter(text)
    return all(letter in rest for letter in letters)
