"""An arrival order with each buyer's choice, and its replay by the rules of the game."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from game.compiled.arrays import NOBODY
from game.market.assignment import Rows

Prices = Sequence[Fraction]
# (buyer, item) in the order of the sales. The other buyers come afterwards, and take nothing.
Sales = list[tuple[int, int]]


class Outcome(NamedTuple):
    """The buyers in order, the item or `NOBODY` that each took, by buyer, and the welfare."""

    sigma: list[int]
    lots: list[int]
    welfare: int


def welfare_of(rows: Rows, sales: Sales) -> int:
    return sum(rows[buyer].get(item, 0) for buyer, item in sales)


def replayed(rows: Rows, prices: Prices, sales: Sales) -> Outcome:
    """Play the sales, and check that every buyer takes one of its best choices."""
    taken: Mapping[int, int] = dict(sales)
    sigma = [*taken, *(buyer for buyer in range(len(rows)) if buyer not in taken)]
    lots = [taken.get(buyer, NOBODY) for buyer in range(len(rows))]
    shelf = set(range(len(prices)))
    for buyer in sigma:
        row, lot = rows[buyer], lots[buyer]
        gains = [value - prices[item] for item, value in row.items() if item in shelf]
        utility = 0 if lot == NOBODY else row.get(lot, 0) - prices[lot]
        if utility != max([Fraction(0), *gains]) or (lot != NOBODY and lot not in shelf):
            raise RuntimeError("the worst order does not replay; please report it")
        shelf.discard(lot)
    return Outcome(sigma, lots, welfare_of(rows, list(taken.items())))
