"""An object's label is defined twice in one paper.

Links mean the first definition, and LaTeX's references the last. Among several papers, it is only
an info in one that nothing links.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for item in alignment.objects:
        first = item.object.location
        spans = alignment.spans_of(item)
        for place in item.paper.labels.get(item.object.label, ()):
            if place != first:
                line = alignment.lines(first.path).position(first.start)[0] + 1
                yield Diagnostic(
                    item.id,
                    f"the label {item.object.label} is also defined at {first.path}:{line}",
                    place,
                    spans[0] if spans else None,
                    help="give one of them another label",
                    is_expected=alignment.is_idle(item.paper),
                )


CHECK = Check("error", find)
