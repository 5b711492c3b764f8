r"""A file that the document's body includes is missing, or includes itself.

Its objects cannot be checked. An `\input` in the preamble is not reported, as it may be TeX's own.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    sources = alignment.sources
    are_named = bool(sources.options.papers or sources.ledger.papers)
    for paper in sources.papers:
        # A poster or a figure's source is no paper of the project.
        if are_named or paper.objects or len(sources.papers) == 1:
            for argument, cause in paper.problems:
                yield Diagnostic(argument.text, cause, argument.location)


CHECK = Check("warning", find)
