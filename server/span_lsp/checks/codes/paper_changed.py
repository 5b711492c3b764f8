"""An object's statement is not the one that was accepted.

A change to a macro that the statement uses counts. Layout, comments, the title, the proof,
blueprint tags and a move to another place do not.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.spans import PaperEnd
from span_lsp.checks.changes import changed, changes
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span, change in changes(alignment, "paper"):
        if isinstance(change.end, PaperEnd) and (item := change.end.item):
            headline = (
                f"{item.described} is no longer the statement accepted for {', '.join(span.names)}"
            )
            place = item.object.location
            yield changed(span, change, item.id, headline, place, "the Lean still says this")


CHECK = Check("error", find)
