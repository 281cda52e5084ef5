"""The searches over dynamic executions, against brute force and the values of the paper."""

from hypothesis import given

from durable_nb import optimal_dynamic, outcomes, pareto_front

from . import brute


def vector(run):
    return tuple(run.utilities.values())


@given(brute.markets())
def test_the_optimum_is_that_of_brute_force(market):
    assert optimal_dynamic(market).welfare == brute.best_welfare(market)


@given(brute.markets())
def test_the_front_is_that_of_brute_force(market):
    vectors = brute.utility_vectors(market)
    front = [v for v in vectors if not any(w != v and all(map(int.__ge__, w, v)) for w in vectors)]
    assert [vector(run) for run in pareto_front(market)] == sorted(front, reverse=True)


@given(brute.markets())
def test_the_outcomes_are_those_of_brute_force(market):
    unmet = [tuple(run.states[-1].wants.values()) for run in outcomes(market)]
    assert len(unmet) == len(set(unmet))
    assert set(unmet) == {tuple(state.wants.values()) for state in brute.reachable(market)}
