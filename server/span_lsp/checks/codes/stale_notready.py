r"""A result is marked `\notready`, but its Lean is stated and has no `sorry`."""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic, Fix
from span_lsp.checks.tags import removal
from span_lsp.lean.queries.trivial import concludes_true


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans:
        for item in span.items if span.status == "coherent" else ():
            if (mark := item.object.notready) is None or alignment.proof_state(span) != "proved":
                continue
            if not any(map(concludes_true, span.constants)):
                yield Diagnostic(
                    item.id,
                    f"{item.described} has \\notready, but its Lean proof has no `sorry`",
                    mark,
                    span,
                    fixes=[Fix("Remove \\notready", (removal(alignment, mark),))],
                )


CHECK = Check("info", find)
