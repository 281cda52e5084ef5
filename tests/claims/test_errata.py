"""The evidence for those errata in docs/claims.md that can be run."""

from durable_nb import Execution, Market, instances, optimal_dynamic, pareto_front

from .cases import all_executions


def test_the_reduction_and_reversal_give_items_several_owners():
    def owners(market, item):
        return [agent for agent in market.agents if item in market.owns[agent]]

    assert owners(instances.reduction(2, []), "z2") == ["x'1", "x1"]
    assert owners(instances.figure_1().reversed(), "x") == ["a", "c"]


def test_as_worded_no_execution_of_two_separate_swaps_is_pareto_efficient():
    market = Market({1: {1}, 2: {2}, 3: {3}, 4: {4}}, {1: {2}, 2: {1}, 3: {4}, 4: {3}})
    runs = {Execution(market, c[::way]) for c in all_executions(market) for way in (1, -1)}

    def as_worded(run):
        others = runs - {run}
        return all(any(o.utilities[a] < run.utilities[a] for a in market.agents) for o in others)

    assert len(runs) == 5 and not any(map(as_worded, runs))
    assert [run.welfare for run in pareto_front(market)] == [4]


def test_the_second_market_of_the_lower_bound_has_a_larger_demand_and_cycle():
    for l in 2, 3:
        market = instances.lower_bound(l, deviator=1)
        assert market.max_demand == l + 1
        assert max(map(len, market.cycles())) // 2 == (l + 1) * (l * l + l) // 2 + 1


def test_the_long_cycle_of_the_pareto_market_is_optimal_only_from_six_agents():
    optima = [optimal_dynamic(instances.pareto(n, extended=True)).welfare for n in range(4, 8)]
    assert optima == [4, 4, 4, 5]


def test_the_first_items_of_the_greedy_market_are_wanted_one_place_round():
    market = instances.greedy_trap(3, 4)
    assert [agent for agent in market.agents if "j1^2" in market.wants[agent]] == ["i4^1"]
