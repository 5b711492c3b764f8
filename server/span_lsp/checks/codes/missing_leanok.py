r"""A result's Lean proof is whole, but its proof in the blueprint is not marked `\leanok`."""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic, Fix
from span_lsp.source import Edit, Location


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans:
        for item in span.items if span.status == "coherent" else ():
            found = item.object
            is_tagged = any(tag.command == "lean" for tag in found.lean)
            is_unmarked = found.proofs and not any(proof.leanok for proof in found.proofs)
            if not is_tagged or not is_unmarked or found.mathlibok:
                continue
            if alignment.proof_state(span) == "proved":
                path, _, end = opening = found.proofs[0].opening
                is_joined = alignment.text(path)[end : end + 1].isalpha()
                mark = Edit(Location(path, end, end), "\\leanok" + " " * is_joined)
                is_proved = alignment.evidence(span) == "lean"
                verdict = "is proved in Lean" if is_proved else "has no `sorry` in Lean"
                yield Diagnostic(
                    item.id,
                    f"{item.described} {verdict}, but its proof has no \\leanok",
                    opening,
                    span,
                    fixes=[Fix("Add \\leanok to the proof", (mark,))],
                )


CHECK = Check("info", find)
