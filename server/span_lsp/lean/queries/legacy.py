"""A statement as earlier releases read it, so that the locks that they wrote raise no false alarm.

Each `is_legacy` in `terms/` and `resolve/` keeps one of their faults. They:
- took the `s` of `⋃ (i ∈ s),` and of `IsOpen (s : Set X) → P` for a bound name;
- did not bind the `p` of `∀ p (h : Prime p),` or `∑ p with Prime p,` before the comma;
- took the `u` of `Type u`, and the `H` of a notation `H[X]`, for a section variable;
- took the `f` of `theorem A.f : P f` for that theorem;
- took a name in a term for the project's tactic of that name;
- did not read `open A B C` as `A.B.C`.
"""

from typing import NamedTuple

from span_lsp.lean.db.database import Database
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.foundations import definitions_among
from span_lsp.lean.queries.statements import essential, read_statement
from span_lsp.lean.resolve.origins import stated_by


class LegacyReading(NamedTuple):
    texts: set[str]  # as `essential_text` gives it; with `known`, also whole
    rests_on: set[str]


def legacy_reading(db: Database, constant: Constant, known: str) -> LegacyReading:
    stated = stated_by(db, constant)
    found = read_statement(db, stated, is_legacy=True)
    return LegacyReading(
        {essential(db, stated, found, known, ()), *([" ".join(found.parts)] if known else [])},
        {each.name for each in definitions_among(db, stated, found.uses)},
    )
