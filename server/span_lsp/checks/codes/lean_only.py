"""Nothing links this declaration. It is reported only with `--full-lean-coverage`."""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans:
        for constant in span.constants if not span.links else ():
            headline = f"{constant.name} is not linked to any paper object"
            yield Diagnostic(constant.name, headline, constant.location, span)


CHECK = Check("info", find)
