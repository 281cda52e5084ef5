"""The paper's mechanism A_s, and the greedy mechanism that repeats it."""

from .circulation.small import best_circulation
from .cycles import Sets, split_into_cycles, trade
from .execution import Execution
from .market import Market, as_market, working_copy
from .names import Cycle, Name, in_order
from .order import Order, Pair, by_order

# Up to this many edges, plain Python has finished before scipy has started.
SMALL = 100


def strategyproof_static(market: Market, order: Order | None = None) -> Execution:
    """A_s: the best static execution, with ties broken so that no lie pays (Theorem 3.6)."""
    return Execution(market, _best_cycles(as_market(market).owns, market.wants, order))


def greedy(market: Market) -> Execution:
    """A_s again and again, until no cycle is left (Appendix C)."""
    owns, wants = working_copy(as_market(market))
    cycles: list[Cycle] = []
    while found := _best_cycles(owns, wants, None):
        cycles += found
        for cycle in found:
            trade(cycle, owns, wants)
    return Execution(market, cycles)


def _best_cycles(owns: Sets, wants: Sets, order: Order | None) -> list[Cycle]:
    pairs: list[Pair] = [(a, item) for a in owns for item in in_order(owns[a] | wants[a])]
    pairs = by_order(pairs, order)
    agents = {agent: k for k, agent in enumerate(owns)}
    items: dict[Name, int] = {}
    edges = []
    for agent, item in pairs:
        node = items.setdefault(item, len(agents) + len(items))
        edges.append((agents[agent], node) if item in wants[agent] else (node, agents[agent]))
    nodes = len(agents) + len(items)
    if len(edges) <= SMALL:
        chosen = best_circulation(nodes, edges)
    else:
        import numpy as np

        from .circulation.first import first_circulation
        from .circulation.largest import largest_circulation

        tails, heads = np.array(edges, dtype=np.int32).T
        used, tied = largest_circulation(nodes, tails, heads)
        used[tied] = first_circulation(nodes, *(a[tied].tolist() for a in (tails, heads, used)))
        chosen = np.flatnonzero(used).tolist()
    if not chosen:
        return []
    receives: dict[Name, set[Name]] = {}
    gives: dict[Name, set[Name]] = {}
    for place in chosen:
        agent, item = pairs[place]
        (receives if item in wants[agent] else gives).setdefault(agent, set()).add(item)
    return split_into_cycles(receives, gives)
