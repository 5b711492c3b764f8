"""A link names a label that two papers have.

Write `stem:label`, where the stem is the name of the paper's root file without `.tex`.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.checks.mending import respellings


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans:
        for end in span.paper:
            if len(end.candidates) > 1:
                roots = " and ".join(item.paper.root for item in end.candidates)
                yield Diagnostic(
                    end.label,
                    f"the label {end.label} is in {roots}",
                    end.written.location,
                    span,
                    end,
                    help=f"write {' or '.join(item.id for item in end.candidates)}",
                    fixes=respellings(alignment, end.written, (item.id for item in end.candidates)),
                )


CHECK = Check("error", find)
