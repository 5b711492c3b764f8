"""Where a challenge does not state what its solution does. Links lead to the solution."""

from collections.abc import Iterator
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.drift.texts import modifier
from span_lsp.alignment.link.challenges import challenges_of
from span_lsp.alignment.link.spans import LeanEnd, Span
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.digest import digest
from span_lsp.ledger.lock import AcceptedDeclaration, Definition


class Mismatch(NamedTuple):
    posed: Constant  # the challenge's theorem, or a definition under it
    solved: Constant
    posed_text: str
    solved_text: str

    @property
    def name(self) -> str:
        return f"{self.posed.name} in {self.posed.module.name}"

    @property
    def mark(self) -> str:
        """What the lock holds once the two texts are accepted as saying the same."""
        return digest(f"{self.posed_text} ⇔ {self.solved_text}")


def pending_mismatches(alignment: Alignment) -> Iterator[tuple[Span, LeanEnd, Mismatch]]:
    for span in alignment.spans:
        for end in span.lean if span.links else ():
            if found := mismatches(alignment, end):
                old = alignment.drift.matching.declaration(span, end)
                accepted = old.challenge if old else ()
                yield from ((span, end, each) for each in found if each.mark not in accepted)


def mismatches(alignment: Alignment, end: LeanEnd) -> list[Mismatch]:
    if (solution := end.constant) is None or end.is_generated:
        return []
    posed = challenges_of(alignment, solution)
    return [found for each in posed for found in _compared(alignment, each, solution)]


def _compared(alignment: Alignment, challenge: Constant, solution: Constant) -> Iterator[Mismatch]:
    lean, texts = alignment.source_lean, alignment.drift.definitions.texts
    project = lean.project

    def used(constant: Constant) -> tuple[str, ...]:
        return tuple(each.name for each in project.rests_on(constant))

    pairs = [(challenge, solution)]
    for posed, solved in pairs:
        if posed.declaration.kind != "theorem" and project.is_left_open(posed):
            continue  # the solution is to supply its value
        if posed.declaration.kind == "theorem":
            text = lean.statement_text(posed)
            stated = AcceptedDeclaration(posed.name, statement=text, rests_on=used(posed))
            is_same = texts.same_statement(stated, solved)
        else:
            text = project.essential_text(posed)
            defined = Definition(posed.name, text, used(posed), modifier(posed))
            is_same = texts.same_definition(defined, solved)
        if not is_same:
            yield Mismatch(posed, solved, lean.statement_text(posed), lean.statement_text(solved))
        theirs = {each.name: each for each in project.rests_on(solved)}
        for copy in project.rests_on(posed):
            if (twin := theirs.get(copy.name, copy)) is not copy and (copy, twin) not in pairs:
                pairs.append((copy, twin))
