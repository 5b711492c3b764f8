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
        self._owners: dict[Constant, list[Item]] = {}
        for item in alignment.objects:
            for constant in self._own(item):
                self._owners.setdefault(constant, []).append(item)
        self._reached: dict[Constant, dict[Constant, None]] = {}

    def of(self, item: Item) -> list[Constant]:
        """The other objects' declarations that this object's declarations lead to."""
        own = self._own(item)
        reached = (used for constant in own for used in self.reach(constant))
        return [used for used in dict.fromkeys(reached) if used not in own]

    def owners(self, constant: Constant) -> Sequence[Item]:
        """In paper order."""
        return self._owners.get(constant, ())

    def _own(self, item: Item) -> dict[Constant, None]:
        return {c: None for span in self._alignment.spans_of(item) for c in span.constants}

    def reach(self, start: Constant) -> dict[Constant, None]:
        # Depth first without recursion. A `mutual` block's cycle sees what is known so far.
        pending: list[tuple[Constant, Sequence[Constant] | None]] = [(start, None)]
        while pending:
            constant, used = pending.pop()
            if used is not None:
                reached = self._reached[constant]
                for each in used:
                    reached.update({each: None} if each in self._owners else self._reached[each])
            elif constant not in self._reached:
                self._reached[constant] = {}
                used = () if constant.module.external else tuple(self._uses(constant))
                pending.append((constant, used))
                pending += [(each, None) for each in used if each not in self._owners]
        return self._reached[start]


def statement_needs(alignment: Alignment, roughly: bool = False) -> Needs:
    """Through unlinked definitions: an unlinked theorem in a statement is only a proof in it.

    `roughly` finds more than there is, but quickly.
    """
    project = alignment.lean.project
    direct = project.worded_uses if roughly else project.statement_uses

    def uses(constant: Constant) -> Iterable[Constant]:
        for used in direct(constant):
            if project.kind(used) != "theorem" or alignment.spans_of(used):
                yield used
        if origin := constant.declaration.origin:
            yield from project.find(origin)[:1]

    return Needs(alignment, uses)
