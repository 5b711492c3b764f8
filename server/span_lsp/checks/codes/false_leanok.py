r"""A proof is marked `\leanok`, but its Lean reaches a `sorry` or is an axiom.

The mark claims only that this proof is whole, so a `sorry` that lies behind another linked
declaration does not count, and neither does an axiom that the proof only uses. `\mathlibok` in a
proof is a `\leanok` too.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic, Fix
from span_lsp.checks.proofs import path_text
from span_lsp.checks.tags import removal
from span_lsp.lean.module import Constant


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    linked = frozenset(c for span in alignment.spans if span.items for c in span.constants)
    for span in alignment.spans:
        marks = [(i, p.leanok) for i in span.items for p in i.object.proofs if p.leanok]
        for end in span.lean if marks else ():
            if (constant := end.constant) is None or constant.module.external:
                continue
            if (how := _gap(alignment, constant, linked)) is None:
                continue
            for item, mark in marks:
                is_mathlib = alignment.text(mark.path).startswith("\\mathlibok", mark.start)
                tag = "\\mathlibok" if is_mathlib else "\\leanok"
                yield Diagnostic(
                    item.id,
                    f"the proof of {item.described} has {tag}, but {end.name} {how}",
                    mark,
                    span,
                    end,
                    help=f"finish the proof, or remove {tag}",
                    fixes=[Fix(f"Remove {tag}", (removal(alignment, mark),))],
                )


def _gap(alignment: Alignment, constant: Constant, linked: frozenset[Constant]) -> str | None:
    project = alignment.lean.project
    if project.kind(constant) == "axiom":
        return "is an axiom"
    if (proof := project.proof(constant, linked)).state != "sorry":
        return None
    if len(proof.path) < 2:
        return f"uses `{proof.cause}`"
    return f"rests on `{proof.cause}`: {path_text(proof.path)}"


CHECK = Check("warning", find)
