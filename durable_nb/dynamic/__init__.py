"""Searches over dynamic executions: the optimum, the Pareto front, and every outcome."""

from .limits import SearchTimeout
from .listing import outcomes, pareto_front
from .optimum import optimal_dynamic

__all__ = ["SearchTimeout", "optimal_dynamic", "outcomes", "pareto_front"]
