"""Trading durable goods: the model, mechanisms, checks and pictures behind the course.

The names below are the public ones. Each module is loaded when one of its names is first used,
so the mathematics never waits for a drawing library.
"""

from importlib import import_module
from typing import Any

_NAMES = {
    "names": ["MarketError"],
    "market": ["Market"],
    "execution": ["Execution", "static_from_dynamic"],
    "matching": [
        "best_matching",
        "exact_matching",
        "execution_from_matching",
        "h_graph",
        "h_prime_graph",
        "literal_strategyproof_static",
        "matching_from_execution",
        "matching_weight",
        "optimal_static",
    ],
    "mechanisms": ["greedy", "strategyproof_static"],
    "dynamic": ["SearchTimeout", "optimal_dynamic", "outcomes", "pareto_front"],
    "lies": ["Manipulation", "MechanismError", "find_manipulation", "true_utility"],
    "exhaustive": ["check_strategyproof"],
    "synthesis": ["find_mechanism", "find_manipulation_among", "hidden_wants", "all_wants"],
    "readers": ["MarketWarning", "read_market", "read_want_lists", "write_handovers"],
    "output": ["source", "table"],
    "pictures.chart": ["plot"],
    "pictures.export": ["figure", "save_figure"],
    "widgets": ["edit", "play", "play_liar", "show", "show_matching"],
}
_MODULES = ["exchange", "figures", "hardness", "instances", "labs", "planted", "synthesis"]
_HOME = {name: module for module, names in _NAMES.items() for name in names}

__all__ = sorted([*_HOME, *_MODULES])


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f".{name}", __name__)
    if name in _HOME:
        return getattr(import_module(f".{_HOME[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
