"""Positions chosen by hand for the course's own markets. Nothing else here is hand-made.

A market is known by the names of its nodes, so it keeps its look after a trade or a lie.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import isqrt

from ..instances import element_name, figure_1, triple_name
from ..market import Market
from ..names import Edge, Name, Node
from ..order import pair_of
from .picture import Point


@dataclass
class Placement:
    """Where each node goes, which nodes are folded into a gap, and any edge with a set route."""

    at: dict[Node, Point] = field(default_factory=dict)
    folded: dict[Node, Node] = field(default_factory=dict)
    via: dict[Edge, tuple[Point, ...]] = field(default_factory=dict)

    def put(self, kind: str, spots: dict[str, Point], step: Point = (1, 1)) -> None:
        self.at.update({(kind, name): (x * step[0], y * step[1]) for name, (x, y) in spots.items()})

    def put_path(self, path: Sequence[Node], spots: Sequence[Point]) -> None:
        """A path on these spots. If there are too few, the middle spot is a gap."""
        if len(path) > len(spots):
            ends, gap = len(spots) // 2, ("gap", len(self.at))
            self.folded.update(dict.fromkeys(path[ends:-ends], gap))
            path = [*path[:ends], gap, *path[-ends:]]
        self.at.update(zip(path, spots))


def by_hand(market: Market) -> Placement | None:
    """The placement made for this market, if it is one of the course's."""
    nodes = {("agent", a) for a in market.agents} | {("item", j) for j in market.items}
    for placement in _candidates(market):
        if nodes == {node for node in (*placement.at, *placement.folded) if node[0] != "gap"}:
            return placement
    return None


def _candidates(market: Market) -> Iterator[Placement]:
    names, n = set(market.agents), len(market.agents)
    # Readers use these six names for their own markets, which this placement would not suit.
    if n == 3 and set(map(pair_of, market.edges())) <= set(map(pair_of, figure_1().edges())):
        yield _figure_1()
    yield _impossibility()
    if n <= 7:
        yield _tight(n)
    if "p1" in names:
        yield _pareto(n)
    if "i'1" in names:
        yield _lower_bound(sum(f"i'{k}" in names for k in range(1, isqrt(n) + 1)))
    if "i1^1" in names:
        l = sum(f"i1^{k}" in names for k in range(1, n + 1))
        yield _greedy_trap(l, n // l)
    if "x3" in names and n <= 100:
        yield _reduction(names)


def _figure_1() -> Placement:
    place = Placement()
    step = (112.5, 60)  # the paper's 1.5 by 0.8
    place.put("agent", {"a": (0, 0), "b": (2, 0), "c": (1, 1)}, step)
    place.put("item", {"x": (1, 0), "y": (2, 1), "z": (0, 1)}, step)
    return place


def _impossibility() -> Placement:
    place, step = Placement(), (64, 68)
    place.put("agent", {"A": (1, 1), "B": (3, 1), "C": (2, 3), "D": (2, 1.7), "E": (2, -0.6)}, step)
    items = {"a": (0.2, 0.4), "b": (3, 2), "c": (3.8, 2.4), "d": (2, 0.7), "e": (1.1, 2.1)}
    place.put("item", {**items, "f": (1.3, 0.1), "g": (3, -0.1)}, step)
    return place


def _tight(n: int) -> Placement:
    rows = {"agent": 0, "item": 60 + 28 * n}
    return Placement({(kind, k): (90 * k, y) for kind, y in rows.items() for k in range(1, n + 1)})


def _path(item: str, agent: str, length: int) -> list[Node]:
    steps = range(1, length + 1)
    return [node for t in steps for node in (("item", f"{item}{t}"), ("agent", f"{agent}{t}"))]


def _pareto(n: int) -> Placement:
    place, step = Placement(), (84, 68)
    place.put("agent", {"i1": (0, 1), "i2": (1, 2), "i3": (-1, 2)}, step)
    place.put("item", {"a": (1, 1), "b": (0, 2), "c": (-1, 1)}, step)
    path = _path("p'", "p", n - 3)
    count = len(path) if len(path) <= 4 else 5 + (len(path) == 6)
    spacing = 76 if len(path) > 6 else 66
    place.put_path(path, [(spacing * ((count - 1) / 2 - k), 0) for k in range(count)])
    return place


def _lower_bound(l: int) -> Placement:
    place = Placement()
    for k in range(1, l + 1):
        left, top = 128 * k, -16 - 30 * l
        right, middle = left + 62, left + 31
        place.put("agent", {f"i{k}": (left, 0), f"i'{k}": (right, 0)})
        place.put("item", {f"j{k}": (right, top), f"j'{k}": (middle, 58)})
        spots = [(left, 116), (left, 178), (middle, 238), (right, 178), (right, 116)]
        place.put_path(_path(f"j{k}^", f"i{k}^", l * (l + 1) ** 2 // 2), spots)
    return place


def _greedy_trap(l: int, d: int) -> Placement:
    place, across, down = Placement(), max(68, 24 * l - 2), 64
    for y, k in product(range(1, d + 1), range(1, l + 1)):
        x = (y - 1) * (across + 62)
        place.put("item", {f"j{y}^{k}": (x, k * down)})
        place.put("agent", {f"i{y}^{k}": (x + across, k * down)})
    # Each row leads on to the next along the lane below it, and the last goes round to the first.
    right = (d - 1) * (across + 62) + across
    for k in range(1, l + 1):
        lane = (k + 0.5) * down
        via: list[Point] = [(right, lane), (right - 30, lane), (30, lane), (0, lane)]
        if k == l:
            via[2:] = [(-10, lane), (-44, lane), (-44, lane - 30), (-44, down + 30), (-44, down)]
        place.via[("agent", f"i{d}^{k}"), ("item", f"j1^{k % l + 1}")] = tuple(via)
    return place


def _reduction(names: set[Name]) -> Placement:
    """Elements of X and Z on the left, a two-row block for each triple, and Y on the right."""
    present = {
        letter: [k for k in range(len(names)) if element_name(letter, k, part) in names]
        for letter, part in (("x", 3), ("y", 2), ("z", 1))
    }
    written = {str(name)[:-1] for name in names if re.fullmatch(r"\(.*\)2", str(name))}
    possible = product(present["x"], present["y"], present["z"])
    blocks = [name for name in map(triple_name, possible) if name in written]
    height = 124 * max(len(blocks), *map(len, present.values()))

    place = Placement()
    for row, name in enumerate(blocks):
        y = height * (row + 0.5) / len(blocks)
        top, low = y - 30, y + 30
        place.put("item", {f"{name}1": (310, top), f"{name}7": (310, low)})
        place.put("agent", {f"{name}2": (412, top), f"{name}4": (616, top), f"{name}6": (463, low)})
        place.put("item", {f"{name}3": (514, top), f"{name}5": (616, low)})
    parts = {
        "x": [("agent", 1, 78, -30), ("item", 2, 138, -30), ("agent", 3, 198, -30)],
        "y": [("item", 1, 740, -30), ("agent", 2, 740, 30)],
        "z": [("agent", 1, 198, 30), ("item", 2, 0, 30)],
    }
    for letter, indices in present.items():
        for (row, k), (kind, part, x, dy) in product(enumerate(indices), parts[letter]):
            y = height * (row + 0.5) / len(indices) + dy
            place.put(kind, {element_name(letter, k, part): (x, y)})
    return place
