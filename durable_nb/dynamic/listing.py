"""Everything that can happen in a market: its outcomes, and the Pareto efficient ones."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from ..execution import Execution
from ..market import Market, as_market
from ..names import MarketError
from .graph import Graph, Loop, Part, demand
from .limits import Clock, Stopped

# How many numbers a listing may hold, in states and answers together: a few hundred megabytes.
ROOM = 20_000_000

Record = tuple[int, ...]  # what is noted of the trades so far, sorted
State = tuple[Record, tuple[Part, ...]]  # and the parts in which trade may go on


def outcomes(market: Market, time_limit: float = 60) -> list[Execution]:
    """One execution for each allocation (`received`) that can be reached, lowest welfare first.

    Past `time_limit` seconds it raises `SearchTimeout`, and a `MarketError` if there are too
    many to hold.

    >>> from durable_nb import instances
    >>> [run.welfare for run in outcomes(instances.figure_1())]
    [0, 2, 3, 4]
    """
    return _Listing(market, time_limit).run("all outcomes", lambda loop: loop[::2])


def endings(market: Market, time_limit: float = 60) -> list[Execution]:
    """Like `outcomes`, but executions that differ in who gave what are kept apart too."""
    return _Listing(market, time_limit).run("all outcomes", lambda loop: loop)


def pareto_front(market: Market, time_limit: float = 60) -> list[Execution]:
    """One execution for each Pareto efficient utility vector.

    An execution is Pareto efficient if no other is as good for all and better for one. The
    vectors, read in the order of `market.agents`, come largest first. The limits are those of
    `outcomes`.

    >>> from durable_nb import instances
    >>> [run.utilities for run in pareto_front(instances.figure_1())]
    [{'a': 1, 'b': 1, 'c': 2}]
    """
    listing = _Front(market, time_limit)
    front = listing.run("the Pareto front", listing.receivers)
    return sorted(front, key=lambda run: tuple(run.utilities.values()), reverse=True)


class _Listing:
    """A depth-first walk through the states of a market that keeps one execution per record."""

    def __init__(self, market: Market, time_limit: float) -> None:
        self.clock = Clock(time_limit)
        self.graph = Graph(as_market(market))
        self.found: dict[Record, tuple[Loop, ...]] = {}
        self.best: tuple[int, tuple[Loop, ...]] = 0, ()
        self.held = 0

    def run(self, goal: str, note: Callable[[Loop], Iterable[int]]) -> list[Execution]:
        parts = tuple(self.graph.parts(self.graph.start))
        try:
            self.walk(((), parts), note)
            runs = []
            for record in sorted(self.found, key=lambda record: (len(record), record)):
                self.clock.check()
                runs.append(self.graph.execution(self.found[record]))
            return runs
        except Stopped as stop:
            best = self.graph.execution(self.best[1])
            raise stop.explained(goal, best, sum(map(demand, parts))) from None

    def walk(self, start: State, note: Callable[[Loop], Iterable[int]]) -> None:
        seen: set[State] = set()
        stack: list[Iterator[tuple[State, tuple[Loop, ...]]]] = [iter([(start, ())])]
        while stack:
            for state, trail in stack[-1]:
                self.clock.check()
                if state in seen or self.hopeless(state):
                    continue
                seen.add(state)
                record, parts = state
                self.hold(40 + len(record) + sum(map(len, parts)))
                if (swaps := sum(map(len, trail)) // 2) > self.best[0]:
                    self.best = swaps, trail
                if parts:
                    self.hold(30 * len(parts[0]))  # what the search for its cycles needs
                    stack.append(self.moves(state, trail, note))
                    break
                self.keep(record, trail)
            else:
                stack.pop()

    def moves(
        self, state: State, trail: tuple[Loop, ...], note: Callable[[Loop], Iterable[int]]
    ) -> Iterator[tuple[State, tuple[Loop, ...]]]:
        """Parts do not affect each other, so trade goes on in the first until it ends there."""
        record, (part, *others) = state
        for loop in self.graph.loops(part):
            parts = (*self.graph.after(part, loop), *others)
            yield (tuple(sorted([*record, *note(loop)])), parts), (*trail, loop)
        self.hold(-30 * len(part))
        yield (record, tuple(others)), trail

    def hopeless(self, state: State) -> bool:
        return False

    def keep(self, record: Record, trail: tuple[Loop, ...]) -> None:
        self.found[record] = trail
        self.hold(70 * len(self.graph.market.agents))  # an Execution has two sets per agent

    def hold(self, numbers: int) -> None:
        self.held += numbers
        if self.held > ROOM:
            raise MarketError(
                "This market can be traded in too many ways to list them all: the search has "
                "used up the memory set aside for it. Try a smaller market, or optimal_dynamic."
            )


class _Front(_Listing):
    """The same walk, where a record names each agent once for every item that they received."""

    def receivers(self, edges: Iterable[int]) -> list[int]:
        return [self.graph.tail[edge] for edge in edges if edge % 2 == 0]

    def hopeless(self, state: State) -> bool:
        """Whether something found already is as good as meeting every want that is left."""
        record, parts = state
        ideal = Counter([*record, *(agent for part in parts for agent in self.receivers(part))])
        return any(ideal <= Counter(other) for other in self.found)

    def keep(self, record: Record, trail: tuple[Loop, ...]) -> None:
        utilities = Counter(record)
        self.found = {r: t for r, t in self.found.items() if not Counter(r) <= utilities}
        super().keep(record, trail)
