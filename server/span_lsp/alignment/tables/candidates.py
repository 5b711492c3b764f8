"""Where tables and suggestions help each other."""

from collections.abc import Sequence
from contextlib import suppress

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.suggest.pointers import Tabled
from span_lsp.alignment.suggest.ranker import Ranker
from span_lsp.alignment.tables.reading import Outcome, outcomes, read_tables
from span_lsp.refusal import Refusal

_MOST = 2


def tabled_names(alignment: Alignment) -> Tabled:
    """What the authors' tables give for each statement, in the rows that can be imported."""
    tabled: dict[str, list[str]] = {}
    with suppress(Refusal):  # `span import` says what is wrong with the file
        for row in outcomes(alignment, read_tables(alignment, ()), are_named=False).rows:
            for item in row.items if row.is_link else ():
                tabled.setdefault(item.id, []).extend(row.names)
    return tabled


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
