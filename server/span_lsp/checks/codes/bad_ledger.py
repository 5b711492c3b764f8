"""The ledger or the lock cannot be read.

Commands stop with exit status 2 and write nothing. An editor goes on with the last version that it
could read. No rule turns this off.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.source import Location


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for failure in alignment.sources.failures:
        path = failure.path or alignment.sources.ledger.path
        start, end = alignment.lines(path).rest(*failure.position)
        yield Diagnostic("", failure.cause, Location(path, start, end))


CHECK = Check("error", find)
