"""What no truthful mechanism can do, and what greedy cannot."""

from fractions import Fraction
from itertools import product

from durable_nb import (
    Execution,
    greedy,
    instances,
    optimal_dynamic,
    outcomes,
    pareto_front,
    true_utility,
)

from .cases import all_executions


def every_outcome(market):
    """The package's list of outcomes, once a plain search has found the same allocations."""
    runs = outcomes(market)
    plain = (Execution(market, cycles) for cycles in all_executions(market))
    assert {tuple(r.received.values()) for r in runs} == {tuple(r.received.values()) for r in plain}
    return runs


def test_4_1_lower_bound(enumerated):
    counts = []
    for l in 2, 3:
        deviations = {k: instances.lower_bound(l, deviator=k) for k in range(1, l + 1)}
        first, *seconds = map(every_outcome, [instances.lower_bound(l), *deviations.values()])

        def beats_the_bound(runs, l=l):
            top = max(run.welfare for run in runs)
            return [run for run in runs if top < Fraction(l + 1, 2) * run.welfare]

        # Whichever good execution a mechanism picks in the first market, some agent i_k would
        # rather have it than any good execution of their own second market, and hides a want.
        honest = {
            k: max(run.utilities[f"i{k}"] for run in beats_the_bound(runs))
            for k, runs in zip(deviations, seconds)
        }
        assert set(honest.values()) == {1} and beats_the_bound(first)
        for run in beats_the_bound(first):
            assert any(true_utility(deviations[k], run, f"i{k}") > honest[k] for k in honest)
        counts.append(len(first) + sum(map(len, seconds)))
    enumerated(*counts)


def test_4_2_pareto(enumerated):
    sizes = range(4, 31)
    for n in sizes:
        market, extended = instances.pareto(n), instances.pareto(n, extended=True)
        (forced,) = pareto_front(market)
        for run in every_outcome(market):
            assert all(run.utilities[a] <= forced.utilities[a] for a in market.agents)
        by_hiding = true_utility(extended, forced, "i1")
        runs = every_outcome(extended)
        truthful = max(run.welfare for run in runs if run.utilities["i1"] >= by_hiding)
        assert len(extended.agents) == n
        assert (truthful, max(run.welfare for run in runs)) == (4, max(4, n - 2))
    enumerated(len(sizes))


def test_c_1_greedy_ratio(enumerated):
    sizes = list(product(range(1, 5), range(2, 6)))
    for l, d in sizes:
        market = instances.greedy_trap(l, d)
        ratio = Fraction(optimal_dynamic(market).welfare, greedy(market).welfare)
        assert market.max_demand == l
        assert ratio == l - Fraction(l - 1, d)
    enumerated(len(sizes))


def test_c_2_greedy_is_stuck(enumerated):
    sizes = list(product(range(1, 7), range(2, 9)))
    for l, d in sizes:
        market = instances.greedy_trap(l, d)
        ring = [(f"j{y}^{k}", f"i{y}^{k}") for k in range(1, l + 1) for y in range(1, d + 1)]
        first, *rest = (name for pair in ring for name in pair)
        c_all = Execution(market, [(*rest, first)])
        assert greedy(market).received == c_all.received
        assert list(c_all.states[-1].cycles()) == []
    enumerated(len(sizes))
