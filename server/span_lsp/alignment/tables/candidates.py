"""The statements that a row may mean, where it describes its statement in words."""

from collections.abc import Sequence

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.suggest.ranker import Ranker
from span_lsp.alignment.tables.reading import Outcome

_MOST = 2


def with_candidates(alignment: Alignment, rows: Sequence[Outcome]) -> list[Outcome]:
    """Where a row's words fit no title, its Lean may still resemble a statement."""
    ranker = Ranker(alignment)

    def completed(row: Outcome) -> Outcome:
        if not row.names or not row.faults:
            return row
        fault, *others = row.faults
        constants = alignment.lean.find(row.names[0]).constants
        if fault.kind != "unplaced" or fault.candidates or not constants:
            return row
        near = [item.described for item in ranker.for_constant(constants[0])[:_MOST]]
        return row._replace(faults=[fault._replace(candidates=near), *others])

    return list(map(completed, rows))
