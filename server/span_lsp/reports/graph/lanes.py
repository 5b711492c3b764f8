"""Routes the arcs beside a column of rows.

The arcs of one type that leave a row in one direction share a lane. Statement arcs run on the left
and the others on the right, short ones innermost, and each meets a row at a height of its own.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from span_lsp.alignment.graph.graph import Edge


class Route(NamedTuple):
    edge: Edge
    side: int  # -1 for the left, 1 for the right
    lane: int  # from 0, outwards
    start: float  # how far down the source's row it leaves, from 0 to 1
    end: float


def routes(edges: Sequence[Edge], row_of: Mapping[int, int]) -> list[Route]:
    left = [edge for edge in edges if edge.type == "statement"]
    right = [edge for edge in edges if edge.type != "statement"]
    return [*_side_routes(left, row_of, -1), *_side_routes(right, row_of, 1)]


def _side_routes(edges: Sequence[Edge], row_of: Mapping[int, int], side: int) -> list[Route]:
    grouped: dict[tuple[int, str, bool], list[Edge]] = {}
    for edge in edges:
        is_down = row_of[edge.target] > row_of[edge.source]
        grouped.setdefault((edge.source, edge.type, is_down), []).append(edge)

    def extent(bundle: Sequence[Edge]) -> range:
        rows = [row_of[node] for edge in bundle for node in edge.arc]
        return range(min(rows), max(rows))

    taken: list[int] = []  # for each lane, the gaps between rows that it spans, as bits
    lane_of: dict[tuple[int, int], int] = {}
    # For each node, the lanes that meet it: from above inside out, then from below outside in.
    meetings: dict[int, set[tuple[bool, int]]] = {}
    for bundle in sorted(grouped.values(), key=lambda bundle: len(extent(bundle))):
        rows = extent(bundle)
        gaps = ((1 << len(rows)) - 1) << rows.start
        lane = next((n for n, used in enumerate(taken) if not used & gaps), len(taken))
        taken += [0] * (lane == len(taken))
        taken[lane] |= gaps
        for edge in bundle:
            lane_of[edge.arc] = lane
            for node, other in (edge.arc, edge.arc[::-1]):
                meetings.setdefault(node, set()).add(_meeting(row_of[other] > row_of[node], lane))
    heights = {
        (node, meeting): (number + 1) / (len(found) + 1)
        for node, found in meetings.items()
        for number, meeting in enumerate(sorted(found))
    }
    found = []
    for edge in edges:
        lane, is_down = lane_of[edge.arc], row_of[edge.target] > row_of[edge.source]
        start = heights[edge.source, _meeting(is_down, lane)]
        end = heights[edge.target, _meeting(not is_down, lane)]
        found.append(Route(edge, side, lane, start, end))
    return found


def _meeting(is_below: bool, lane: int) -> tuple[bool, int]:
    return is_below, -lane if is_below else lane
