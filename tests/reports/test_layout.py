import itertools
import random

import pytest

from span_lsp.reports.graph.layout import layered


@pytest.mark.parametrize("seed", range(12))
def test_nodes_lie_apart_within_the_drawing(seed):
    """Also with cycles, unconnected parts and no nodes at all."""
    chance, count = random.Random(seed), 3 * seed
    pairs = list(itertools.permutations(range(count), 2))
    arcs = tuple(chance.sample(pairs, chance.randint(0, count)))
    layout = layered(count, arcs, 100, 40)
    assert (len(layout.corners), len(layout.paths)) == (count, len(arcs))
    for x, y in layout.corners:
        assert -1 <= x <= layout.width - 99
        assert -1 <= y <= layout.height - 39
    for (x, y), (other_x, other_y) in itertools.combinations(layout.corners, 2):
        assert abs(x - other_x) >= 100 or abs(y - other_y) >= 40


def test_nodes_with_no_arc_keep_the_order_of_the_paper():
    corners = layered(30, ((3, 7),), 100, 40).corners
    by_rows = sorted(range(30), key=lambda node: corners[node][::-1])
    assert by_rows == [3, 7, *(node for node in range(30) if node not in (3, 7))]
