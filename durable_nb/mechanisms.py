"""The paper's mechanism A_s, and the greedy mechanism that repeats it."""

from collections import defaultdict
from collections.abc import Iterable

from .circulation import small
from .cycles import Sets, split_into_cycles, trade
from .execution import Execution
from .market import Market, as_market, working_copy
from .names import Cycle, Name
from .order import Order, Pair

# Up to this many edges, plain Python has finished before scipy has got going.
MOST_EDGES_IN_PLAIN_PYTHON = 100


def strategyproof_static(market: Market, order: Order | None = None) -> Execution:
    """A_s: the best static execution, with ties broken so that no lie pays (Theorem 3.6).

    Of the static executions with the greatest welfare, it takes the one that trades along the
    first (agent, item) pair in the order π if any does, then the second, and so on. That is
    exactly what the heaviest matching of H'(G) gives, and `literal_strategyproof_static` returns
    an equal execution. The package `durable_nb.circulation` tells how this one is faster.

    `order(agent, item)` is a sort key for π, the smallest key first. It must not depend on the
    reports. The default is by agent and then by item, integers before strings.

    >>> market = Market(owns={"a": {"x"}, "b": {"y"}, "c": {"z"}},
    ...                 wants={"a": {"y", "z"}, "b": {"x"}, "c": {"x"}})
    >>> strategyproof_static(market).cycles
    (('a', 'y', 'b', 'x'),)
    >>> strategyproof_static(market, order=lambda agent, item: agent != "c").cycles
    (('a', 'z', 'c', 'x'),)
    """
    return Execution(market, _best_cycles(as_market(market).owns, market.wants, order))


def greedy(market: Market) -> Execution:
    """A_s again and again, on the market that it leaves, until no cycle is left (Appendix C).

    Items move on, so its welfare is at least that of A_s. But it does not look ahead, and the
    dynamic optimum can be nearly l times as large.

    >>> from durable_nb import instances
    >>> market = instances.tight(2)
    >>> strategyproof_static(market).welfare, greedy(market).welfare
    (3, 6)
    """
    owns, wants = working_copy(as_market(market))
    cycles: list[Cycle] = []
    while found := _best_cycles(owns, wants, None):
        cycles += found
        for cycle in found:
            trade(cycle, owns, wants)
        # An agent who wants nothing more never trades again, so later rounds do without them.
        owns = {agent: items for agent, items in owns.items() if wants[agent]}
        wants = {agent: wants[agent] for agent in owns}
    return Execution(market, cycles)


def _best_cycles(owns: Sets, wants: Sets, order: Order | None) -> list[Cycle]:
    pairs: Iterable[Pair]
    if sum(map(len, owns.values())) + sum(map(len, wants.values())) <= MOST_EDGES_IN_PLAIN_PYTHON:
        pairs = small.traded_pairs(owns, wants, order)
    else:
        from .circulation import large  # only now, as loading scipy takes a moment

        pairs = large.traded_pairs(owns, wants, order)
    receives: dict[Name, set[Name]] = defaultdict(set)
    gives: dict[Name, set[Name]] = defaultdict(set)
    for agent, item in pairs:
        (gives if item in owns[agent] else receives)[agent].add(item)
    return split_into_cycles(receives, gives) if receives else []
