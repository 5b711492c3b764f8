"""An object's Lean statement needs an object that comes later in the paper.

`span order` shows an order in which that does not happen.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.dependencies import Needs, statement_needs
from span_lsp.alignment.objects import Item
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    possible, certain = statement_needs(alignment, roughly=True), statement_needs(alignment)
    for item in alignment.objects:
        if later := _later(possible, item) and _later(certain, item):
            listed = ", ".join(other.described for other in later)
            yield Diagnostic(
                item.id,
                f"the Lean statement of {item.described} needs {listed}, later in the paper",
                item.object.location,
                alignment.spans_of(item)[0],
            )


def _later(needs: Needs, item: Item) -> list[Item]:
    firsts = {needs.owners(constant)[0] for constant in needs.of(item)}
    later = (other for other in firsts if other.order > item.order and other.paper is item.paper)
    return sorted(later, key=lambda other: other.order)


CHECK = Check("info", find)
