"""The span was accepted from source alone, so a change that its text hides would go unnoticed.

`span verify --fix` pins it, if it has not changed.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans if alignment.kernel and alignment.sources.lock else ():
        if alignment.drift.review(span).is_unpinned:
            headline = f"{span.described} was accepted from source alone"
            advice = "`span verify --fix` pins it"
            yield Diagnostic(
                span.key[0], headline, span.paper[0].written.location, span, help=advice
            )


CHECK = Check("info", find)
