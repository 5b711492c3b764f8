r"""A result or a definition has no label, so nothing can link it.

`span link "Lemma 4" NAME` writes a `\label` in the paper's own style, and links it.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for item in alignment.objects.unlabelled:
        yield Diagnostic(
            item.heading,
            f"{item.heading} has no label, so nothing links it",
            item.object.location,
            help=f'`span link "{item.id}" NAME` gives it one',
        )


CHECK = Check("info", find)
