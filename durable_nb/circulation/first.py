"""From any largest circulation to the one that is first in the order π."""

from collections.abc import Sequence


def first_circulation(
    nodes: int, tails: Sequence[int], heads: Sequence[int], used: Sequence[bool]
) -> list[bool]:
    """Settle the edges in order, using each one if a cycle of later edges allows it."""
    after: list[list[int]] = [[] for _ in range(nodes)]
    before: list[list[int]] = [[] for _ in range(nodes)]
    for tail, head, is_used in zip(tails, heads, used):
        if is_used:
            tail, head = head, tail
        after[tail].append(head)
        before[head].append(tail)
    chosen = []
    for tail, head in zip(tails, heads):
        if tail in after[head]:
            after[head].remove(tail)
            before[tail].remove(head)
            chosen.append(True)
            continue
        after[tail].remove(head)
        before[head].remove(tail)
        path = _path(head, tail, after, before)
        for u, v in zip(path, path[1:]):
            after[u].remove(v)
            before[v].remove(u)
            after[v].append(u)
            before[u].append(v)
        chosen.append(bool(path))
    return chosen


def _path(start: int, end: int, after: list[list[int]], before: list[list[int]]) -> list[int]:
    seen = {start: -1}, {end: -1}
    fronts = [[start], [end]]
    while fronts[0] and fronts[1]:
        side = len(seen[1]) < len(seen[0])
        mine, theirs, arcs, front = seen[side], seen[not side], before if side else after, []
        for node in fronts[side]:
            for other in arcs[node]:
                if other not in mine:
                    mine[other] = node
                    if other in theirs:
                        return _trail(other, seen[0])[::-1] + _trail(other, seen[1])[1:]
                    front.append(other)
        fronts[side] = front
    return []


def _trail(node: int, parent: dict[int, int]) -> list[int]:
    trail = [node]
    while (node := parent[node]) >= 0:
        trail.append(node)
    return trail
