"""The paper's markets, and random ones.

Names are spelt for a keyboard and drawn as in the paper: in "j'2" the 2 is a subscript, and in
"i1^3" the 3 is a superscript.
"""

import random
from collections.abc import Iterable

from .market import Market
from .names import MarketError, Name, as_count

Triple = tuple[int, int, int]
Sets = dict[Name, set[Name]]


def figure_1() -> Market:
    """Three agents and three items: 4 swaps are possible, and 3 if each item moves once."""
    return Market(
        owns={"a": {"z"}, "b": {"x"}, "c": {"y"}},
        wants={"a": {"x"}, "b": {"y"}, "c": {"x", "z"}},
    )


def tight(l: int) -> Market:
    """Claim 3.2: each of l + 1 agents owns the item with their number and wants all the others."""
    numbers = range(1, as_count(l, "l", 1) + 2)
    return Market({i: {i} for i in numbers}, {i: set(numbers) - {i} for i in numbers})


def lower_bound(l: int, deviator: int | None = None) -> Market:
    """Theorem 4.1's market. With `deviator=k`, agent i_k also wants the first item of path k."""
    l = as_count(l, "l", 1)
    if deviator is not None and as_count(deviator, "deviator", 1) > l:
        raise MarketError(f"deviator must be between 1 and l = {l}, not {deviator}.")
    length = l * (l + 1) ** 2 // 2
    owns: Sets = {}
    wants: Sets = {}
    for k in range(1, l + 1):
        owns[f"i{k}"], wants[f"i{k}"] = {f"j'{k}"}, {f"j{m}" for m in range(1, l + 1)}
        owns[f"i'{k}"], wants[f"i'{k}"] = {f"j{k}"}, {f"j'{k}"}
        for t in range(1, length + 1):
            owns[f"i{k}^{t}"] = {f"j{k}^{t}"}
            wants[f"i{k}^{t}"] = {f"j{k}^{t + 1}" if t < length else f"j'{k}"}
    if deviator is not None:
        wants[f"i{deviator}"].add(f"j{deviator}^1")
    return Market(owns, wants)


def pareto(n: int, extended: bool = False) -> Market:
    """Proposition 4.2's market of n agents. If extended, i_1 also wants the path's first item."""
    length = as_count(n, "n", 4) - 3
    owns: Sets = {"i1": {"c"}, "i2": {"a"}, "i3": {"b"}}
    wants: Sets = {"i1": {"a", "b"}, "i2": {"b"}, "i3": {"c"}}
    for t in range(1, length + 1):
        owns[f"p{t}"], wants[f"p{t}"] = {f"p'{t}"}, {f"p'{t + 1}" if t < length else "c"}
    if extended:
        wants["i1"].add("p'1")
    return Market(owns, wants)


def greedy_trap(l: int, d: int) -> Market:
    """Appendix C's market: d groups of l agents, where the best static execution ends all trade."""
    l, d = as_count(l, "l", 1), as_count(d, "d", 2)
    owns: Sets = {}
    wants: Sets = {}
    for y in range(1, d + 1):
        for k in range(1, l + 1):
            onward = f"j{y + 1}^{k}" if y < d else f"j1^{k % l + 1}"
            inner = [f"j{y}^{m}" for m in range(1, l + 1) if m != k and y > 1]
            owns[f"i{y}^{k}"], wants[f"i{y}^{k}"] = {f"j{y}^{k}"}, {onward, *inner}
    return Market(owns, wants)


def reduction(n: int, triples: Iterable[Iterable[int]]) -> Market:
    """Theorem 4.4's market for a 3D-matching problem with triples over range(n).

    Elements 0, 1 and 2 of X are written x, x' and x'', and so for Y and Z.

    >>> reduction(2, [(1, 0, 1)]).wants["(x'yz')2"] == {"(x'yz')3", "(x'yz')7"}
    True
    """
    checked = as_triples(n, triples)
    owns: Sets = {}
    wants: Sets = {}
    for k in range(n):
        x1, x2, x3 = (element_name("x", k, part) for part in (1, 2, 3))
        y1, y2, z1, z2 = (element_name(letter, k, part) for letter in "yz" for part in (1, 2))
        owns[x1], wants[x1] = {element_name("z", z, 2) for z in range(n)}, {x2}
        owns[x3], wants[x3] = {x2}, set()
        owns[y2], wants[y2] = {y1}, set()
        owns[z1], wants[z1] = set(), {z2}
    for triple in checked:
        x, y, z = triple
        t = {part: triple_name(triple, part) for part in range(1, 8)}
        owns[t[2]], wants[t[2]] = {t[1]}, {t[3], t[7]}
        owns[t[4]], wants[t[4]] = {t[3]}, {element_name("y", y, 1)}
        owns[t[6]], wants[t[6]] = {t[5]}, {t[7]}
        wants[element_name("x", x, 3)].add(t[1])
        wants[element_name("y", y, 2)].add(t[5])
        owns[element_name("z", z, 1)].add(t[7])
    return Market(owns, wants)


def impossibility() -> Market:
    """Five agents on whom no mechanism is both strategyproof and Pareto efficient.

    This market is the course's own, not the paper's.
    """
    return Market(
        owns={"A": {"a"}, "B": {"b"}, "C": {"c"}, "D": {"d", "e"}, "E": {"f", "g"}},
        wants={"A": {"d", "e", "f"}, "B": {"c", "d", "g"}, "C": {"a", "e"}, "D": {"b"}, "E": {"a"}},
    )


def random_market(agents: int, items: int, wants: int, seed: int = 0) -> Market:
    """The items are dealt out in turn, and each agent wants `wants` of the others' at random.

    An agent who has fewer than that to choose from wants them all.

    >>> random_market(3, 6, 2, seed=1) == random_market(3, 6, 2, seed=1)
    True
    """
    agents, items = as_count(agents, "agents", 1), as_count(items, "items", 0)
    wants = as_count(wants, "wants", 0)
    rng = random.Random(as_count(seed, "seed", 0))
    names = [f"x{k + 1}" for k in range(items)]
    supply, demand = {}, {}
    for k in range(agents):
        supply[f"a{k + 1}"] = own = set(names[k::agents])
        drawn = rng.sample(names, min(items, wants + len(own)))
        demand[f"a{k + 1}"] = [item for item in drawn if item not in own][:wants]
    return Market(supply, demand)


def as_triples(n: int, triples: Iterable[Iterable[int]]) -> list[Triple]:
    """The triples of a 3D-matching problem: checked, sorted, and each once."""
    n = as_count(n, "n", 1)
    if not isinstance(triples, Iterable):
        raise MarketError(f"triples must be a list such as [(0, 0, 0)], not {triples!r}.")
    checked = set()
    for triple in triples:
        parts = tuple(triple) if isinstance(triple, Iterable) else ()
        if len(parts) != 3 or any(part not in range(n) for part in parts):
            raise MarketError(f"A triple is three numbers from 0 to {n - 1}, not {triple!r}.")
        checked.add((int(parts[0]), int(parts[1]), int(parts[2])))
    return sorted(checked)


def element_name(letter: str, index: int, part: int | str = "") -> str:
    """The reduction's name for a node of an element: with primes, or a superscript past three.

    >>> element_name("x", 1, 3), element_name("z", 5, 2)
    ("x'3", 'z2^5')
    """
    return letter + "'" * index + str(part) if index <= 3 else f"{letter}{part}^{index}"


def triple_name(triple: Triple, part: int | str = "") -> str:
    """The reduction's name for a node of a triple.

    >>> triple_name((1, 0, 1), 7)
    "(x'yz')7"
    """
    return f"({''.join(map(element_name, 'xyz', triple))}){part}"
