"""An object's Lean statement needs an object that comes later in the paper.

`span order` shows an order in which that does not happen.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.dependencies import statement_needs
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    needs = statement_needs(alignment)
    for item in alignment.objects:
        owners = {needs.owners(constant)[0]: None for constant in needs.of(item)}
        if later := [o for o in owners if o.order > item.order and o.paper is item.paper]:
            listed = ", ".join(other.described for other in sorted(later, key=lambda o: o.order))
            yield Diagnostic(
                item.id,
                f"the Lean statement of {item.described} needs {listed}, later in the paper",
                item.object.location,
                alignment.spans_of(item)[0],
            )


CHECK = Check("info", find)
