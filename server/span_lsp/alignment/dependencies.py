"""Which objects an object's Lean statement needs."""

from collections.abc import Callable, Iterable, Sequence

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.objects import Item
from span_lsp.lean.module import Constant


class Needs:
    """Follows uses from a declaration until they reach one that is linked to an object."""

    def __init__(
        self, alignment: Alignment, uses: Callable[[Constant], Iterable[Constant]]
    ) -> None:
        self._alignment = alignment
        self._uses = uses
        self._reached: dict[Constant, dict[Constant, None]] = {}

    def of(self, item: Item) -> list[Constant]:
        """The other objects' declarations that this object's declarations lead to."""
        own = [c for span in self._alignment.spans_of(item) for c in span.constants]
        reached = (used for constant in own for used in self.reach(constant))
        return [used for used in dict.fromkeys(reached) if used not in own]

    def owners(self, constant: Constant) -> Sequence[Item]:
        """In paper order."""
        spans = self._alignment.spans_of(constant)
        return sorted({item for span in spans for item in span.items}, key=lambda item: item.order)

    def reach(self, start: Constant) -> dict[Constant, None]:
        # Depth first without recursion. A `mutual` block's cycle sees what is known so far.
        pending = [(start, False)]
        while pending:
            constant, is_ready = pending.pop()
            if not is_ready and constant in self._reached:
                continue
            used = () if constant.module.external else tuple(self._uses(constant))
            reached = self._reached.setdefault(constant, {})
            if is_ready:
                for each in used:
                    reached.update({each: None} if self.owners(each) else self._reached[each])
            else:
                pending.append((constant, True))
                pending += [(each, False) for each in used if not self.owners(each)]
        return self._reached[start]


def statement_needs(alignment: Alignment) -> Needs:
    """Through unlinked definitions. A theorem that a statement mentions is only a proof in it."""
    project = alignment.lean.project

    def uses(constant: Constant) -> Iterable[Constant]:
        for used in project.uses(constant).statement:
            if alignment.spans_of(used) or project.kind(used) != "theorem":
                yield used
        if origin := constant.declaration.origin:
            yield from project.find(origin)[:1]

    return Needs(alignment, uses)
