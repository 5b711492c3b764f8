"""A stand-in for a paper that is not at hand: the labels that the lock and the links have."""

from collections.abc import Sequence

from span_lsp.kinds import UNKNOWN_KIND
from span_lsp.ledger.lock import LOCK_NAME
from span_lsp.ledger.model import Link
from span_lsp.ledger.scalars import quote
from span_lsp.paper.model import Mention, Paper, PaperObject
from span_lsp.source import Location
from span_lsp.workspace.workspace import Sources


def absent_paper(sources: Sources, links: Sequence[Link]) -> Paper:
    """Where the ledger lacks a label, its accepted names stand for the paper's tag."""
    text = sources.files.text(LOCK_NAME) or ""
    written = {label.text: label.location for link in links for label in link.labels}
    in_ledger = {label.text for link in sources.ledger.entries for label in link.labels}
    objects: dict[str, PaperObject] = {}
    done = 0

    def place(key: str, value: str) -> Location:
        start = max(text.find(f"- {key}: {quote(value)}\n", done), 0) + len(key) + 4
        return Location(LOCK_NAME, start, start + len(quote(value)))

    for record in sources.lock:
        for old in record.paper:
            done = (location := place("label", old.label)).start
            tags = [Mention(d.name, place("name", d.name), "leanref", False) for d in record.lean]
            found = _object(old.label, old.kind, written.get(old.label, location))
            objects[old.label] = found._replace(lean=() if old.label in in_ledger else tuple(tags))
    for label, location in written.items():
        objects.setdefault(label, _object(label, UNKNOWN_KIND, location))
    return Paper(
        root=LOCK_NAME,
        files=(),
        objects=tuple(objects.values()),
        labels={label: [found.location] for label, found in objects.items()},
        references=(),
        macros={},
        problems=(),
        title=None,
        promote=objects.__getitem__,
        excerpt=objects.get,
        rank=lambda location: (0, location.start),
        is_absent=True,
    )


def _object(label: str, kind: str, place: Location) -> PaperObject:
    name = "Statement" if kind == UNKNOWN_KIND else kind.capitalize()
    return PaperObject(label, kind, name, None, None, "", None, None, place, None, place, place.end)
