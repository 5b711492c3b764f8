"""Nothing links this object.

Link it, or give it an entry with no `lean:` to record that it is not formalized.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans:
        for item in span.items if not span.links else ():
            headline = f"{item.described} is not linked to any Lean declaration"
            yield Diagnostic(item.id, headline, item.object.location, span)


CHECK = Check("info", find)
