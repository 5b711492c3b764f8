"""How much of the paper the Lean covers."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, TypeVar

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.lean.module import Constant

# Where an object stands: the proof state of its span if that is coherent, else the span's status.
WHOLE = ("proved", "defined")
COVERED = (*WHOLE, "sorry", "axiom", "unknown")
STANDINGS = (*COVERED, "unverified", "incoherent", "paper_half", "unlabelled")

Key = TypeVar("Key", bound=Hashable)


class Coverage(NamedTuple):
    counts: Counter[str]  # of objects, by standing

    @property
    def objects(self) -> int:
        return self.counts.total()

    @property
    def covered(self) -> int:
        return sum(self.counts[standing] for standing in COVERED)

    @property
    def percent(self) -> float:
        """To one decimal, but 100 only if nothing is left."""
        if self.covered == self.objects:
            return 100.0 if self.objects else 0.0
        return min(round(100 * self.covered / self.objects, 1), 99.9)


def coverage(alignment: Alignment, items: Iterable[Item]) -> Coverage:
    return Coverage(Counter(_standing(alignment, item) for item in items))


def coverage_by(
    alignment: Alignment, items: Iterable[Item], key: Callable[[Item], Key]
) -> dict[Key, Coverage]:
    """In paper order."""
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return {name: coverage(alignment, group) for name, group in groups.items()}


def _standing(alignment: Alignment, item: Item) -> str:
    """The worst, if it is in several spans. With none, its label is ambiguous in a link."""
    if not item.is_labelled:
        return "unlabelled"
    spans = alignment.spans_of(item)
    found = {alignment.proof_state(s) if s.status == "coherent" else s.status for s in spans}
    worst_first = ("incoherent", "unverified", "sorry", "axiom", "unknown", *WHOLE, "paper_half")
    return next((standing for standing in worst_first if standing in found), "incoherent")


def is_whole(alignment: Alignment, span: Span) -> bool:
    """Whether all its declarations exist, and none reaches a `sorry` or an axiom."""
    return alignment.proof_state(span) in WHOLE


def is_named_by_author(constant: Constant) -> bool:
    """Whether its author named it: no field, constructor, generated lemma or unnamed instance."""
    declaration = constant.declaration
    name = constant.module.file.text(declaration.name_extent)
    return not declaration.origin and name != declaration.keyword


def written_constants(alignment: Alignment) -> list[Constant]:
    """In source order."""
    lean = alignment.lean
    return [
        c
        for module in lean.modules
        for c in lean.project.declared_in(module)
        if is_named_by_author(c)
    ]
