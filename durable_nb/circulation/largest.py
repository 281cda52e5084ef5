"""A circulation with the most edges, as a minimum-cost flow."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra, maximum_flow

Numbers = NDArray[np.int32]
Flags = NDArray[np.bool_]


def largest_circulation(nodes: int, tails: Numbers, heads: Numbers) -> tuple[Flags, Flags]:
    """Which edges a largest circulation uses, and which edges another largest one may differ in."""
    used = np.ones(len(tails), dtype=bool)
    price = np.zeros(nodes)
    while True:
        starts, ends = np.where(used, heads, tails), np.where(used, tails, heads)
        cost = np.where(used, 1, -1)
        surplus = np.bincount(heads[used], minlength=nodes)
        surplus -= np.bincount(tails[used], minlength=nodes)
        if not surplus.any():
            break
        graph = csr_array((cost + price[starts] - price[ends], (starts, ends)), (nodes, nodes))
        distance = dijkstra(graph, indices=np.flatnonzero(surplus > 0), min_only=True)
        price += np.minimum(distance, distance[np.isfinite(distance)].max())
        free = np.flatnonzero(cost + price[starts] == price[ends])
        used[free[_carrying(starts[free], ends[free], surplus)]] ^= True
    free = cost + price[starts] == price[ends]
    graph = csr_array((np.ones(free.sum()), (starts[free], ends[free])), (nodes, nodes))
    _, component = connected_components(graph, connection="strong")
    return used, free & (component[starts] == component[ends])


def _carrying(starts: Numbers, ends: Numbers, surplus: NDArray[np.intp]) -> Flags:
    source, sink = len(surplus), len(surplus) + 1
    over, under = np.flatnonzero(surplus > 0), np.flatnonzero(surplus < 0)
    rows = np.concatenate([starts, np.full(len(over), source), under], dtype=np.int32)
    columns = np.concatenate([ends, over, np.full(len(under), sink)], dtype=np.int32)
    room = np.concatenate([np.ones_like(starts), surplus[over], -surplus[under]], dtype=np.int32)
    flow = maximum_flow(csr_array((room, (rows, columns)), (sink + 1, sink + 1)), source, sink).flow
    return flow[starts, ends] > 0
