"""A linked theorem concludes `True`, so it says nothing, whatever its hypotheses are.

Such a placeholder compiles with no `sorry`, and would otherwise count as done.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.lean.queries.trivial import concludes_true


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span, end in alignment.lean_ends:
        constant = end.constant
        if span.items and constant and not end.is_generated and concludes_true(constant):
            yield Diagnostic(
                end.name,
                f"{end.name} concludes `True`, so it does not state {span.described}",
                end.written.location if constant.module.external else constant.location,
                span,
                end,
                help="state the result, with `sorry` as its proof if need be, or remove the link",
            )


CHECK = Check("warning", find)
