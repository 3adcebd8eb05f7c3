"""The least welfare, by trying every arrival and every tie. It shares no code with the model."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

# The states of 11 buyers and 11 items, which take some seconds.
MOST_STATES = 750_000


def state_count(buyers: int, items: int) -> int:
    """The most pairs of served buyers and sold items that can arise, or a number too large."""
    return math.comb(buyers + items, min(buyers, items, 32))


def worst_sales(
    rows: Sequence[Mapping[int, int]],
    prices: Mapping[int, Fraction],
    expired: Callable[[], bool],
) -> list[tuple[int, int]] | None:
    """The (row, item) sales of least value, in their order, or None if time ran out.

    A buyer who takes nothing may as well come last, so only sales are steps.
    """
    scale = math.lcm(*(price.denominator for price in prices.values()))
    scaled = {item: int(price * scale) for item, price in prices.items()}
    bit = {item: 1 << place for place, item in enumerate(prices)}
    liked = []
    for row in rows:
        utilities = [(row.get(item, 0) * scale - price, item) for item, price in scaled.items()]
        liked.append(sorted((pair for pair in utilities if pair[0] >= 0), reverse=True))

    best: tuple[float, list[tuple[int, int]]] = math.inf, []
    # By the buyers served and the items sold: the least welfare, and the sales that give it.
    states: dict[tuple[int, int], tuple[int, list[tuple[int, int]]]] = {(0, 0): (0, [])}
    while states:
        earlier, states = states, {}
        for (served, sold), (welfare, sales) in earlier.items():
            if expired():
                return None
            may_end = True
            for buyer, choices in enumerate(liked):
                if served >> buyer & 1:
                    continue
                top = 0
                for utility, item in choices:
                    if utility < top:
                        break
                    if sold & bit[item]:
                        continue
                    top = utility
                    state = served | 1 << buyer, sold | bit[item]
                    total = welfare + rows[buyer].get(item, 0)
                    if state not in states or total < states[state][0]:
                        states[state] = total, [*sales, (buyer, item)]
                may_end = may_end and top == 0
            if may_end and welfare < best[0]:
                best = welfare, sales
    return best[1]
