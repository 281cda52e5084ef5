"""The dynamic optimum."""

from ..execution import Execution
from ..market import Market
from .listing import pareto_front


def optimal_dynamic(market: Market, time_limit: float = 60) -> Execution:
    """An execution of the greatest welfare. Past `time_limit` seconds it raises `SearchTimeout`.

    >>> from durable_nb import instances
    >>> optimal_dynamic(instances.figure_1()).welfare
    4
    """
    return max(pareto_front(market, time_limit), key=lambda run: run.welfare)
