"""The paper's mechanism A_s, and the greedy mechanism that repeats it."""

from .execution import Execution
from .market import Market
from .matching import literal_strategyproof_static
from .names import Cycle
from .order import Order


def strategyproof_static(market: Market, order: Order | None = None) -> Execution:
    """A_s: the best static execution, with ties broken so that no lie pays (Theorem 3.6)."""
    return literal_strategyproof_static(market, order)


def greedy(market: Market) -> Execution:
    """A_s again and again, until no cycle is left (Appendix C)."""
    cycles: list[Cycle] = []
    state = market
    while (run := strategyproof_static(state)).cycles:
        cycles += run.cycles
        state = run.states[-1]
    return Execution(market, cycles)
