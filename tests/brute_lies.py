"""Every market of a size and every report in it, straight from the definitions."""

from itertools import product

from durable_nb import Market, true_utility


def every_report(items):
    for roles in product("own", repeat=len(items)):
        yield tuple(frozenset(j for j, r in zip(items, roles) if r == role) for role in "ow")


def every_market(agents, items):
    people, things = "abcdefg"[:agents], "wxyz"[-items:]
    for owners in product(people, repeat=items):
        owns = {a: {j for j, owner in zip(things, owners) if owner == a} for a in people}
        free = [(a, j) for a in people for j in things if j not in owns[a]]
        for bits in product([0, 1], repeat=len(free)):
            wanted = [pair for pair, bit in zip(free, bits) if bit]
            yield Market(owns, {a: {j for b, j in wanted if b == a} for a in people})


def paying_lies(mechanism, agents, items, allowed=lambda market, agent, owns, wants: True):
    """The definition of a profitable lie, with no shortcut."""
    for market in every_market(agents, items):
        honest = mechanism(market).utilities
        for agent, report in product(market.agents, every_report(market.items)):
            if allowed(market, agent, *report):
                run = mechanism(market.with_report(agent, *report))
                if true_utility(market, run, agent) > honest[agent]:
                    yield market, agent, *report


def kinds(market, agent, owns, wants):
    changes = {
        "hide a want": market.wants[agent] - wants,
        "add a want": wants - market.wants[agent],
        "hide a possession": market.owns[agent] - owns,
        "add a possession": owns - market.owns[agent],
    }
    return [kind for kind, items in changes.items() if items]
