"""Comparator's challenge and its solution do not state the same.

A link leads to the solution. span compares the challenge's copy of it, and of each definition under
it, as text. If the two say the same, `span accept --change NAME` records that until either changes.

A challenge is a file that a JSON file in or above its folder names as its `challenge_module`; or a
file with a `sorry` that is called `Challenge.lean` or `Problem.lean`, or lies in such a folder.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.changes import difference_lines
from span_lsp.checks.diagnostic import Check, Diagnostic, Difference


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    project = alignment.source_lean.project
    if all(len(project.db.homes.get(end.name, ())) < 2 for _, end in alignment.lean_ends):
        return
    from span_lsp.alignment.drift.causes import challenge_edit
    from span_lsp.alignment.drift.challenges import pending_mismatches

    for span, end, found in pending_mismatches(alignment):
        posed, solved = found.posed, found.solved
        summary = f"{posed.name} is not the same in {posed.module.path} and {solved.module.path}"
        yield Diagnostic(
            end.name,
            summary if posed.name == end.name else f"{summary}, and {end.name} rests on it",
            posed.location,
            span,
            end,
            details=difference_lines(found.solved_text, found.posed_text),
            help="make the challenge and the solution state the same",
            difference=Difference(found.solved_text, found.posed_text),
            edit=challenge_edit(found) if alignment.drift.matching.declaration(span, end) else None,
            summary=summary,
        )


CHECK = Check("warning", find)
