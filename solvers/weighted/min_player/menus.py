"""What each buyer may come to take at given prices, and the components of the market."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from game.errors import InputError
from game.market.assignment import Rows
from solvers.runtime.budget import Budget
from solvers.weighted.min_player.outcomes import Prices

# Past this, the pairs of an idle buyer and an item that costs nothing fill the memory.
_MOST_GIFTS = 2_000_000

Tier = tuple[int, ...]


class Menu(NamedTuple):
    """A buyer takes a free item of the first of its `tiers` that has one.

    Only if there is none does it turn to `optional`, the items that tie with taking nothing.
    """

    tiers: tuple[Tier, ...]
    optional: Tier = ()

    def items(self) -> Iterator[int]:
        for tier in (*self.tiers, self.optional):
            yield from tier

    def above(self, item: int) -> Iterator[int]:
        """The items that the buyer prefers to this one."""
        for tier in self.tiers:
            if item in tier:
                return
            yield from tier


# By buyer.
Menus = Mapping[int, Menu]


def valued_menus(rows: Rows, prices: Prices) -> list[Menu]:
    """Each buyer's preferences among the items that it values."""
    scale = math.lcm(*{price.denominator for price in prices})
    scaled = [price.numerator * (scale // price.denominator) for price in prices]
    menus = []
    for row in rows:
        losses = sorted((scaled[item] - value * scale, item) for item, value in row.items())
        tied = groupby((pair for pair in losses if pair[0] < 0), key=lambda pair: pair[0])
        tiers = tuple(tuple(item for _, item in group) for _, group in tied)
        menus.append(Menu(tiers, tuple(item for loss, item in losses if loss == 0)))
    return menus


def reachable(menus: list[Menu], rows: Rows, prices: Prices, budget: Budget) -> dict[int, Menu]:
    """The menus, cut off where no order takes a buyer further. There are none if time runs out.

    A buyer gets past its first tiers only if others take all of their items: each item needs
    another buyer who gets that far, and together they need as many buyers. One who gets to the
    end may also take an item that costs nothing and is worth nothing to it.
    """
    gifts = [item for item, price in enumerate(prices) if price == 0]
    depth = [0] * len(menus)
    wanted_by: defaultdict[int, set[int]] = defaultdict(set)
    optional: dict[int, Tier] = {}
    waiting = set(range(len(menus)))
    while waiting:
        if budget.expired():
            return {}
        buyer = waiting.pop()
        tiers = menus[buyer].tiers
        passed = [wanted_by[item] for tier in tiers[: depth[buyer]] for item in tier]
        if buyer in optional or not _enough_rivals(passed):
            continue
        if depth[buyer] < len(tiers):
            opened = tiers[depth[buyer]]
            depth[buyer] += 1
        else:
            if len(optional) * len(gifts) > _MOST_GIFTS:
                raise InputError(
                    f"{len(gifts):,} items cost 0, so that any buyer may take them, which is too "
                    "many choices; give them a small price"
                )
            unvalued = (item for item in gifts if item not in rows[buyer])
            opened = optional[buyer] = (*menus[buyer].optional, *unvalued)
        for item in opened:
            wanted_by[item].add(buyer)
            waiting |= wanted_by[item]
    return {
        buyer: Menu(menu.tiers[: depth[buyer]], optional.get(buyer, ()))
        for buyer, menu in enumerate(menus)
        if menu.tiers or optional.get(buyer)
    }


def _enough_rivals(wanted_by: list[set[int]]) -> bool:
    """Whether others might take all of one buyer's items, given who may want each."""
    if any(len(buyers) < 2 for buyers in wanted_by):
        return False
    everyone: set[int] = set()
    for buyers in wanted_by:
        everyone |= buyers
        if len(everyone) > len(wanted_by):
            return True
    return not wanted_by


def components(menus: Menus) -> list[dict[int, Menu]]:
    """The groups of buyers who compete for the same items, smallest first."""
    wanted_by = defaultdict(list)
    for buyer, menu in menus.items():
        for item in menu.items():
            wanted_by[item].append(buyer)
    found, seen = [], set()
    for first in menus:
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for buyer in group:
            for item in menus[buyer].items():
                fresh = [rival for rival in wanted_by.pop(item, ()) if rival not in seen]
                seen.update(fresh)
                group += fresh
        found.append({buyer: menus[buyer] for buyer in sorted(group)})
    return sorted(found, key=len)
