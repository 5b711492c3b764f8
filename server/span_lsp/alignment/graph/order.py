"""Orders and cycles of a directed graph whose nodes are the numbers from 0, in paper order."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

Arc = tuple[int, int]  # from what is needed to what needs it


def components(count: int, arcs: Iterable[Arc]) -> list[list[int]]:
    """The strongly connected components, in topological order.

    Ties go to the component with the lowest node, so the order stays close to the paper's.
    """
    arcs = list(arcs)
    leaders = _leaders(count, arcs)
    groups: dict[int, list[int]] = {}
    for node, leader in enumerate(leaders):
        groups.setdefault(leader, []).append(node)
    between = {(leaders[a], leaders[b]) for a, b in arcs if leaders[a] != leaders[b]}
    following = neighbours(count, between)
    waiting = [len(needed) for needed in neighbours(count, ((b, a) for a, b in between))]
    ready = [leader for leader in groups if not waiting[leader]]
    ordered = []
    while ready:
        leader = heappop(ready)
        ordered.append(groups[leader])
        for later in following[leader]:
            waiting[later] -= 1
            if not waiting[later]:
                heappush(ready, later)
    return ordered


def linear_extension(count: int, arcs: Sequence[Arc], wishes: Sequence[Arc] = ()) -> list[int]:
    """A topological order. It also follows `wishes`, except where they would close a cycle."""
    strict = [node for group in components(count, arcs) for node in group]
    if not wishes:
        return strict
    rank = {node: place for place, node in enumerate(strict)}
    groups = components(count, [*arcs, *wishes])
    return [node for group in groups for node in sorted(group, key=rank.__getitem__)]


def cycles(count: int, arcs: Sequence[Arc]) -> list[list[int]]:
    """For each group of nodes that need each other, a shortest cycle through its first node."""
    following = neighbours(count, sorted(arcs))
    found = []
    for group in sorted(group for group in components(count, arcs) if len(group) > 1):
        first, inside = group[0], set(group)
        before: dict[int, int] = {}
        queue = [first]
        for node in queue:
            for later in following[node]:
                if later in inside and later not in before:
                    before[later] = node
                    queue.append(later)
        cycle = [before[first]]
        while cycle[-1] != first:
            cycle.append(before[cycle[-1]])
        found.append(cycle[::-1])
    return found


def implied(count: int, arcs: Sequence[Arc]) -> set[Arc]:
    """The arcs that a transitive reduction removes. It keeps every arc inside a cycle."""
    groups = components(count, arcs)
    group_of = {node: number for number, group in enumerate(groups) for node in group}
    between = {(group_of[a], group_of[b]) for a, b in arcs if group_of[a] != group_of[b]}
    following = neighbours(len(groups), between)
    # Bit sets: the groups that each reaches, and those that it reaches by way of another.
    reached, distant = [0] * len(groups), [0] * len(groups)
    for number in reversed(range(len(groups))):
        for later in following[number]:
            distant[number] |= reached[later]
            reached[number] |= reached[later] | 1 << later
    return {(a, b) for a, b in arcs if distant[group_of[a]] >> group_of[b] & 1}


def descendants(count: int, arcs: Sequence[Arc]) -> list[int]:
    """For each node, a bit set of the nodes that it reaches, itself included."""
    following, reached = neighbours(count, arcs), [0] * count
    for group in reversed(components(count, arcs)):
        found = 0
        for node in group:
            found |= 1 << node
            for later in following[node]:
                found |= reached[later]
        for node in group:
            reached[node] = found
    return reached


def members(bits: int) -> Iterator[int]:
    """The nodes of a bit set, in order."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def reachable(start: int, following: Sequence[Sequence[int]]) -> set[int]:
    """The nodes that a path from `start` reaches, and `start` itself."""
    found, pending = {start}, [start]
    while pending:
        fresh = set(following[pending.pop()]) - found
        found |= fresh
        pending += fresh
    return found


def neighbours(count: int, arcs: Iterable[Arc]) -> list[list[int]]:
    following: list[list[int]] = [[] for _ in range(count)]
    for source, target in arcs:
        following[source].append(target)
    return following


def _leaders(count: int, arcs: Sequence[Arc]) -> list[int]:
    """For each node, the first of its strongly connected component (Kosaraju's algorithm)."""
    following = [iter(later) for later in neighbours(count, arcs)]
    seen, finished = [False] * count, []
    for root in range(count):
        path = [] if seen[root] else [root]
        while path:
            seen[path[-1]] = True
            later = next((node for node in following[path[-1]] if not seen[node]), None)
            if later is None:
                finished.append(path.pop())
            else:
                path.append(later)
    preceding = neighbours(count, ((b, a) for a, b in arcs))
    leaders = [-1] * count
    for root in reversed(finished):
        group = [root] if leaders[root] < 0 else []
        leaders[root] = root if group else leaders[root]
        for node in group:
            for earlier in preceding[node]:
                if leaders[earlier] < 0:
                    leaders[earlier] = root
                    group.append(earlier)
        first = min(group, default=root)
        for node in group:
            leaders[node] = first
    return leaders
