"""An arrival order with each buyer's choice."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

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
