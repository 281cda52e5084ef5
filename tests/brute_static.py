"""A_s by networkx's network simplex: exact, and sharing no algorithm with the package's solver."""

import networkx as nx


def simplex_allocation(market, order=None):
    """The (agent, item) pairs that A_s trades along, from a minimum-cost circulation of G."""
    agents = {agent: k for k, agent in enumerate(market.agents)}
    items = {item: k for k, item in enumerate(market.items, start=len(agents))}
    pairs = [(a, j) for a in market.agents for j in market.owns[a] | market.wants[a]]
    pairs.sort(key=lambda pair: (order(*pair) if order else 0, agents[pair[0]], items[pair[1]]))
    edges = [
        (agents[a], items[j]) if j in market.wants[a] else (items[j], agents[a]) for a, j in pairs
    ]
    graph = nx.DiGraph()
    one = 1 << len(edges)
    for rank, edge in enumerate(edges, start=1):
        graph.add_edge(*edge, capacity=1, weight=-(one + (one >> rank)))
    flow = nx.network_simplex(graph)[1] if edges else {}
    return {pair for pair, (tail, head) in zip(pairs, edges) if flow[tail][head]}


def allocation(run):
    """The (agent, item) pairs that an execution trades along."""
    return {(a, j) for a in run.market.agents for j in run.received[a] | run.given[a]}
