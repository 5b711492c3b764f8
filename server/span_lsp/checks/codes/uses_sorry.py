r"""A linked declaration reaches `sorry` or `admit`, directly or through others.

The message gives the path. It is an info for a blueprint's link, whose authors track this with
`\leanok`.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.checks.proofs import unfinished


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    return unfinished(alignment, "sorry")


CHECK = Check("warning", find)
