"""The text has changed, and Lean reads it as before.

`span check` cannot know that, and reports a change until `span verify --fix` records the new text.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.spans import LeanEnd
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans if alignment.kernel and alignment.sources.lock else ():
        for change in alignment.drift.review(span).respelled:
            if isinstance(end := change.end, LeanEnd):
                names = ", ".join(shift.name for shift in change.shifts) or "a definition"
                what = end.name if change.what == "lean" else f"{names}, under {end.name},"
                is_here = end.constant and not end.constant.module.external
                yield Diagnostic(
                    end.name,
                    f"{what} is written differently, and Lean reads it as before",
                    end.constant.location if end.constant and is_here else end.written.location,
                    span,
                    end,
                    help="`span verify --fix` records the new text",
                )


CHECK = Check("info", find)
