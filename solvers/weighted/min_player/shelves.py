"""A priced market by kinds of items, whose cheapest copies sell first.

Nothing here looks at a value for each copy, so it stays quick however many copies there are.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import nlargest

from game.compiled.arrays import NOBODY
from game.market.assignment import Rows
from game.market.copied_values import value_stock
from game.market.valuations import Valuations
from solvers.weighted.min_player.outcomes import Outcome, Prices, Sales


class Shelves:
    """`shelves` has each kind's items, cheapest first. `prices` are in 1/`scale` of a unit."""

    def __init__(self, valuations: Valuations, prices: Prices) -> None:
        self.rows, self.kind_of, members = value_stock(valuations)
        unit, common = valuations.unit, math.lcm(*{price.denominator for price in prices})
        self.scale = common * unit.numerator
        self.prices = [p.numerator * (common // p.denominator) * unit.denominator for p in prices]
        self.shelves = [sorted(items, key=self.prices.__getitem__) for items in members]
        self._unsold = [0] * len(members)

    def value(self, buyer: int, item: int) -> int:
        return self.rows[buyer].get(self.kind_of[item], 0)

    def stake(self, buyer: int) -> int:
        """How much more its first choice is worth to the buyer than its second, or than nothing."""
        row = self.rows[buyer]
        gains = ((gain, -row[kind]) for kind, gain in self._gains(buyer, self._unsold) if gain > 0)
        first, second, *_ = (*(-loss for _, loss in nlargest(2, gains)), 0, 0)
        return first - second

    def sales_along(self, sigma: Iterable[int]) -> Sales:
        """The sales in this order, with each tie broken towards the lower value."""
        sold, sales = [0] * len(self.shelves), []
        for buyer in sigma:
            offers = ((gain, -self.rows[buyer][k], k) for k, gain in self._gains(buyer, sold))
            gain, _, kind = max(offers, default=(0, 0, 0))
            if gain > 0:
                sales.append((buyer, self.shelves[kind][sold[kind]]))
                sold[kind] += 1
        return sales

    def replayed(self, sales: Sales) -> Outcome:
        """Play the sales, and check that every buyer takes one of its best choices."""
        taken, buyers = dict(sales), range(len(self.rows))
        sigma = [*taken, *(buyer for buyer in buyers if buyer not in taken)]
        lots = [taken.get(buyer, NOBODY) for buyer in buyers]
        sold, gone = [0] * len(self.shelves), set()
        for buyer in sigma:
            lot = lots[buyer]
            best = max([0, *(gain for _, gain in self._gains(buyer, sold))])
            utility = 0 if lot == NOBODY else self.value(buyer, lot) * self.scale - self.prices[lot]
            if utility != best or lot in gone:
                raise RuntimeError("the worst order does not replay; please report it")
            if lot != NOBODY:
                gone.add(lot)
                kind = self.kind_of[lot]
                while (
                    sold[kind] < len(self.shelves[kind]) and self.shelves[kind][sold[kind]] in gone
                ):
                    sold[kind] += 1
        return Outcome(sigma, lots, self.welfare(list(taken.items())))

    def welfare(self, sales: Sales) -> int:
        return sum(self.value(buyer, item) for buyer, item in sales)

    def forced_welfare(self) -> int | None:
        """The least welfare, if no buyer can ever be kept from any of its best choices.

        A buyer's *favourites* are its best kinds while nothing is sold. If every kind has a copy
        for each buyer who favours it, at a price that leaves it a favourite, then the order is of
        no account, and each buyer may take its favourite of the least value.
        """
        gains = [dict(self._gains(buyer, self._unsold)) for buyer in range(len(self.rows))]
        bests = [max([0, *own.values()]) for own in gains]
        demand = Counter(
            kind
            for own, best in zip(gains, bests, strict=True)
            for kind in own
            if own[kind] == best
        )
        idle = bests.count(0)  # They may take what costs nothing, even if it is worth nothing.
        welfare = 0
        for row, own, best in zip(self.rows, gains, bests, strict=True):
            favourites = [kind for kind, gain in own.items() if gain == best > 0]
            for kind in favourites:
                shelf = self.shelves[kind]
                claims = demand[kind] + (0 if self.prices[shelf[0]] else idle)
                if claims > len(shelf):
                    return None
                rise = self.prices[shelf[claims - 1]] - self.prices[shelf[0]]
                if rise and best - rise <= max([0, *(own[k] for k in own if k != kind)]):
                    return None
            welfare += min((row[kind] for kind in favourites), default=0)
        return welfare

    def sellable_rows(self) -> Rows:
        """Each buyer's values by item, less the copies that are further back than buyers reach."""
        buyers = Counter(kind for row in self.rows for kind in row)
        gifts = Counter(self.kind_of[item] for item, price in enumerate(self.prices) if not price)
        fronts = [sorted(shelf[: buyers[k] + gifts[k]]) for k, shelf in enumerate(self.shelves)]
        return [
            dict(sorted((item, value) for kind, value in row.items() for item in fronts[kind]))
            for row in self.rows
        ]

    def _gains(self, buyer: int, sold: list[int]) -> Iterator[tuple[int, int]]:
        """Each valued kind that has a copy left, with the buyer's gain from the cheapest."""
        for kind, value in self.rows[buyer].items():
            if sold[kind] < len(self.shelves[kind]):
                yield kind, value * self.scale - self.prices[self.shelves[kind][sold[kind]]]
