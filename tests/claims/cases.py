"""The markets that the claims are checked on, and plain ways to list what is in them."""

import random
from functools import cache
from itertools import chain, combinations

from durable_nb import Market

from ..brute_lies import every_market


@cache
def sample():
    """Every market of 3 agents and 3 items, then 200 seeded ones of 4 and 4 with shared items."""
    return (*every_market(3, 3), *(seeded(4, 4, seed) for seed in range(200)))


def seeded(agents, items, seed):
    """Each agent owns, wants or ignores each item, at random."""
    rng = random.Random(seed)
    role = [[int(rng.random() * 2.6) for _ in range(items)] for _ in range(agents)]
    return Market(
        *({a: {j for j in range(items) if role[a][j] == r} for a in range(agents)} for r in (0, 1))
    )


def shuffled(seed):
    """An order π that has nothing to do with the names' own."""
    return cache(lambda agent, item: random.Random(f"{seed} {agent} {item}").random())


def subsets(items):
    items = sorted(items)
    sizes = range(len(items) + 1)
    return map(frozenset, chain.from_iterable(combinations(items, size) for size in sizes))


def perfect_matchings(H):
    """Every perfect matching, by giving each left node in turn any neighbour that is free."""
    left = [node for node in H if node[1] == 0]
    neighbours = [list(H[node]) for node in left]

    def extend(taken):
        if len(taken) == len(left):
            yield list(zip(left, taken))
            return
        for other in neighbours[len(taken)]:
            if other not in taken:
                yield from extend([*taken, other])

    return list(extend([]))


def is_perfect(H, matching):
    nodes = [node for pair in matching for node in pair]
    return all(H.has_edge(*pair) for pair in matching) and len(set(nodes)) == len(nodes) == len(H)


def all_executions(market, static=False):
    """The cycles of every execution, in one legal order for each set of cycles.

    It shares no code with the package's search, and works on large markets if they are sparse.
    """
    nodes = sorted({node for edge in market.edges() for node in edge}, key=repr)  # agents first
    number = {node: k for k, node in enumerate(nodes)}
    found = {}

    def walk(edges, trail):
        if frozenset(trail) in found:
            return
        found[frozenset(trail)] = trail
        for cycle in _cycles(edges):
            used = list(zip(cycle, cycle[1:] + cycle[:1]))
            flipped = () if static else ((head, tail) for tail, head in used[::2])
            walk(edges.difference(used).union(flipped), (*trail, cycle))

    walk(frozenset((number[tail], number[head]) for tail, head in market.edges()), ())
    return [[tuple(nodes[k][1] for k in cycle) for cycle in trail] for trail in found.values()]


def _cycles(edges):
    """Every simple cycle of a graph on numbers, from its smallest node."""
    exits = {}
    for tail, head in sorted(edges):
        exits.setdefault(tail, []).append(head)
    paths = [(node,) for node in exits]
    for path in paths:
        for node in exits.get(path[-1], ()):
            if node == path[0]:
                yield path
            elif node > path[0] and node not in path:
                paths.append((*path, node))
