"""A definition that a statement rests on is not the one that was accepted.

The definition may lie at any depth in the project; the message names it and the way to it. It also
counts when the same word leads to another definition, or to none, and when a definition becomes
`opaque` or `partial`.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.changes import changed_definitions
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    return changed_definitions(alignment, "meaning")


CHECK = Check("error", find)
