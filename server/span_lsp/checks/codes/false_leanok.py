r"""A proof is marked `\leanok`, but its Lean reaches a `sorry`.

The mark claims only that this proof is whole, so a `sorry` that lies behind another linked
declaration does not count.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic, Fix
from span_lsp.checks.proofs import path_text
from span_lsp.source import Edit, Location


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    linked = frozenset(c for span in alignment.spans if span.items for c in span.constants)
    for span in alignment.spans:
        marks = [(i, p.leanok) for i in span.items for p in i.object.proofs if p.leanok]
        for end in span.lean if marks else ():
            if (constant := end.constant) is None or constant.module.external:
                continue
            if (proof := alignment.lean.project.proof(constant, linked)).state != "sorry":
                continue
            how = f"rests on `{proof.cause}`: {path_text(proof.path)}"
            if len(proof.path) < 2:
                how = f"uses `{proof.cause}`"
            for item, mark in marks:
                yield Diagnostic(
                    item.id,
                    f"the proof of {item.described} has \\leanok, but {end.name} {how}",
                    mark,
                    span,
                    end,
                    help="finish the proof, or remove \\leanok",
                    fixes=[Fix("Remove \\leanok", (_removal(alignment, mark),))],
                )


def _removal(alignment: Alignment, mark: Location) -> Edit:
    """A line left blank would start a new paragraph."""
    text = alignment.text(mark.path)
    start, end = text.rfind("\n", 0, mark.start) + 1, text.find("\n", mark.end) + 1 or len(text)
    if text[start:end].strip() == text[mark.start : mark.end].strip():
        return Edit(Location(mark.path, start, end), "")
    return Edit(mark, "")


CHECK = Check("warning", find)
