"""Plain brute force, sharing no algorithm with the package, and markets to run it on."""

from itertools import permutations, product

from hypothesis import strategies as st

from durable_nb import Market

# Agents and items draw on the same names, and integers are mixed with strings.
NAMES = [1, "a", 2, "1", "b", "c", 3, "d"]


@st.composite
def markets(draw, agents=4, items=4):
    """Any small market: items with several owners or none, and clashing names."""
    people = NAMES[: draw(st.sampled_from([agents] * 4 + list(range(agents))))]
    things = NAMES[: draw(st.sampled_from([items] * 4 + list(range(items))))]
    roles = st.sampled_from(["owns", "wants", "wants", "neither"])
    role = {(a, j): draw(roles) for a in people for j in things}
    return Market(
        *({a: {j for j in things if role[a, j] == r} for a in people} for r in ("owns", "wants"))
    )


def all_cycles(market):
    """Every simple cycle, by trying every sequence of agents."""
    for size in range(2, len(market.agents) + 1):
        for ring in permutations(market.agents, size):
            if min(ring, key=market.agents.index) != ring[0]:
                continue
            choices = [market.wants[a] & market.owns[b] for a, b in zip(ring, ring[1:] + ring[:1])]
            for items in product(*choices):
                if len(set(items)) == size:
                    yield tuple(name for pair in zip(ring, items) for name in pair)


def reachable(market, static=False):
    """Every state that some execution ends in."""
    seen, todo = {market}, [market]
    while todo:
        state = todo.pop()
        offered = state
        if static:
            offered = Market({a: state.owns[a] & market.owns[a] for a in state.agents}, state.wants)
        for cycle in all_cycles(offered):
            after = state.step(cycle)
            if after not in seen:
                seen.add(after)
                todo.append(after)
    return seen


def utility_vectors(market, static=False):
    """The utilities of every execution, in the order of market.agents."""
    return {
        tuple(len(market.wants[a] - state.wants[a]) for a in market.agents)
        for state in reachable(market, static)
    }


def best_welfare(market, static=False):
    return max(map(sum, utility_vectors(market, static)))
