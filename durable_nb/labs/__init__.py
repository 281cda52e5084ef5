"""The widgets that belong to one lesson each. End a cell with one to see it."""

from .exchange import ExchangeProof
from .greedy import GreedyTrap
from .impossibility import Impossibility
from .lower_bound import LowerBound
from .pareto import ParetoFronts
from .reduction import Reduction
from .upload import ClassSwap, MathTrade

__all__ = [
    "ClassSwap",
    "ExchangeProof",
    "GreedyTrap",
    "Impossibility",
    "LowerBound",
    "MathTrade",
    "ParetoFronts",
    "Reduction",
]
