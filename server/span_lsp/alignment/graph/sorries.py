"""Which linked declarations hold a `sorry`, and which only inherit one from another."""

from collections.abc import Iterator
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.order import Arc, descendants, members
from span_lsp.lean.module import Constant


class Sorries(NamedTuple):
    # The declarations with a `sorry` that are this one's to finish: itself, or unlinked helpers.
    own: list[Constant]
    # The linked declarations below it that hold a `sorry` of their own.
    inherited: list[Constant]


def trace_sorries(alignment: Alignment) -> dict[Constant, Sorries]:
    """For each declaration that is linked to the paper and reaches a `sorry`.

    A helper's `sorry` belongs to the lowest linked declarations that use it. So one `sorry` has one
    culprit, even where later results also use the helper directly.
    """
    lean = alignment.lean
    linked = dict.fromkeys(c for span in alignment.spans if span.items for c in span.constants)
    nodes = [c for c in linked if lean.of(c).proof(c).state == "sorry"]
    count = len(nodes)
    numbers = {constant: number for number, constant in enumerate(nodes)}
    arcs: list[Arc] = []
    for number, user in enumerate(nodes):  # the list grows as helpers are found
        for used in _unfinished_uses(alignment, user):
            if used not in numbers:
                numbers[used] = len(nodes)
                nodes.append(used)
            arcs.append((number, numbers[used]))
    reached = descendants(len(nodes), arcs)
    holes = sum(1 << n for n, c in enumerate(nodes) if len(lean.of(c).proof(c).path) == 1)
    is_linked = (1 << count) - 1
    own = []
    for number in range(count):
        explained = 0
        for lower in members(reached[number] & is_linked):
            if not reached[lower] >> number & 1:  # neither itself nor of its `mutual` block
                explained |= reached[lower]
        own.append(reached[number] & holes & ~explained)
    culprits = sum(1 << number for number in range(count) if own[number])
    return {
        nodes[number]: Sorries(
            [nodes[hole] for hole in members(own[number])],
            [nodes[n] for n in members(reached[number] & culprits) if n != number],
        )
        for number in range(count)
    }


def _unfinished_uses(alignment: Alignment, user: Constant) -> Iterator[Constant]:
    environment = alignment.lean.of(user)
    # The known path also covers steps that are not plain uses, such as a field's default value.
    yield from environment.proof(user).path[1:2]
    uses = environment.uses(user)
    for used in (*uses.statement, *uses.proof):
        if environment.proof(used).state == "sorry":
            yield used
