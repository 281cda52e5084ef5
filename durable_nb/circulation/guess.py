"""Step 2: guess how the ties fall, and prove as much of the guess as one can.

Flipping a cycle never changes how many arcs leave a node, or how many enter it. The guess goes
through the edges in order and uses each one, unless those two counts have already decided it. So it
drops an edge only when the earlier edges leave no choice. Hence, if the guess up to some point can
be completed to a circulation, then up to that point it is the first circulation.
"""

import numpy as np

from .flows import Flags, Numbers, carrying, inflow, residual


def proven_guess(nodes: int, tails: Numbers, heads: Numbers, used: Flags) -> tuple[Flags, int]:
    """Another circulation among tied edges, and how many of its first edges are surely right.

    >>> tails, heads = np.array([(0, 1), (1, 2), (0, 3), (3, 2)]).T
    >>> guess, right = proven_guess(4, tails, heads, np.array([False, False, True, True]))
    >>> guess.tolist(), right
    ([True, True, False, False], 4)
    """
    starts, ends = residual(tails, heads, used)
    leaving, entering = (np.bincount(side, minlength=nodes).tolist() for side in (starts, ends))
    guess = np.array(_guess(tails.tolist(), heads.tolist(), leaving, entering), dtype=bool)
    surplus = inflow(nodes, tails[guess], heads[guess]) - inflow(nodes, tails[used], heads[used])

    # Mend what does not add up, with the last eighth of the edges, or else twice as many, ...
    right = len(guess)
    for eighths in 1, 2, 4, 8:
        if surplus.any():
            right = len(guess) * (8 - eighths) // 8
            starts, ends = residual(tails[right:], heads[right:], guess[right:])
            flipped = carrying(starts, ends, surplus)
            guess[right:] ^= flipped
            surplus += inflow(nodes, starts[flipped], ends[flipped])
    return guess, right


def _guess(
    tails: list[int], heads: list[int], leaving: list[int], entering: list[int]
) -> list[bool | None]:
    """Use each edge in turn, and follow up what that forces. The counts are used up on the way."""
    edges_at: list[list[int]] = [[] for _ in leaving]
    for edge, (tail, head) in enumerate(zip(tails, heads)):
        edges_at[tail].append(edge)
        edges_at[head].append(edge)

    guess: list[bool | None] = [None] * len(tails)
    for chosen in range(len(tails)):
        if guess[chosen] is not None:
            continue
        forced = [(chosen, True)]
        for edge, use in forced:
            if guess[edge] is not None:
                continue
            guess[edge] = use
            start, end = (heads[edge], tails[edge]) if use else (tails[edge], heads[edge])
            leaving[start] -= 1
            entering[end] -= 1
            if leaving[start] == 0 < entering[start]:  # all the other arcs there must enter
                for other in edges_at[start]:
                    if guess[other] is None:
                        forced.append((other, tails[other] == start))
            if entering[end] == 0 < leaving[end]:  # all the other arcs there must leave
                for other in edges_at[end]:
                    if guess[other] is None:
                        forced.append((other, heads[other] == end))
    return guess
