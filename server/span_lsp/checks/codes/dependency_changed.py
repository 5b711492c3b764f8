"""A pinned definition of a dependency has changed.

Only `span verify` finds this. Read the difference, then run `span accept --verify --change NAME`.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.changes import changed_definitions
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    return changed_definitions(alignment, "dependency")


CHECK = Check("warning", find)
