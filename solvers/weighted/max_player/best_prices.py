"""The best prices of each connected market. Guarantees add up over them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from game.compiled.arrays import NOBODY
from game.graph import Graph
from game.market.assignment import EXACT_UNITS
from game.market.copied_values import value_stock
from game.market.valuations import Valuations, assignment_of
from game.play.posted_prices import price_list
from solvers.max_player.choice import NotApplicable
from solvers.runtime.budget import Budget
from solvers.weighted.max_player import regions
from solvers.weighted.max_player.offers import Offer, judged
from solvers.weighted.max_player.simple import half, walrasian
from solvers.weighted.min_player.adversary import Attack, report, worst_case
from solvers.weighted.min_player.menus import Menu, components

# In one call of the search over regions, which cannot be interrupted: some hundredths of a second.
_WORK_PER_CALL = 10_000_000
# With more items and a single value, the search of the 0-1 game is the quicker.
_FEW_ITEMS = 5


@dataclass
class _Component:
    """Its present prices guarantee `lower` units, and no prices more than `upper`."""

    buyers: list[int]
    items: list[int]
    values: set[int]
    too_fine: bool
    lower: int
    upper: int

    @property
    def fits(self) -> bool:
        return regions.fits(len(self.buyers), len(self.items)) and not self.too_fine

    @property
    def is_zero_one(self) -> bool:
        return len(self.values) == 1 and (len(self.items) > _FEW_ITEMS or not self.fits)


def optimal(valuations: Valuations, budget: Budget) -> Offer:
    """The best of all prices, or the best found at the time limit. For up to about 8 items."""
    most = assignment_of(valuations).welfare
    # Any loss at all in a large market is a reason to refuse, and is found at once.
    glance = judged(valuations, walrasian(valuations, budget), budget.share(0.25), most - 1)[1]
    _refuse_large(valuations, glance)
    start, attack = better_simple(valuations, budget.share(0.5))
    if _lossy_large(valuations, attack):  # `half` may win in all, and yet lose where it is large.
        start, attack = judged(valuations, walrasian(valuations, budget), budget.share(0.5))
    _refuse_large(valuations, attack)
    if not attack.closed:
        return replace(start, best_possible=most, chosen="")
    return replace(improved(valuations, start, attack, budget, math.inf), chosen="")


def better_simple(valuations: Valuations, budget: Budget, enough: int = 0) -> tuple[Offer, Attack]:
    """The better of `walrasian` and `half`. Either is dismissed once it gives only `enough`."""
    first = replace(walrasian(valuations, budget), chosen="walrasian")
    first, attack = judged(valuations, first, budget.share(0.9), enough)
    if attack.lower == assignment_of(valuations).welfare:
        return first, attack
    second = replace(half(valuations, budget), chosen="half")
    second, answer = judged(valuations, second, budget, max(enough, attack.lower))
    return (second, answer) if answer.lower > attack.lower else (first, attack)


def searchable_welfare(valuations: Valuations) -> int:
    """What a best matching is worth in the components that are small enough to search."""
    return sum(
        one.upper for one in _components(valuations, assignment_of(valuations).lots) if one.fits
    )


def _components(valuations: Valuations, lots: list[int]) -> Iterator[_Component]:
    """Prices above 0 keep them apart, so a worst outcome is the worst in each."""
    (rows, kind_of, members), best = value_stock(valuations), assignment_of(valuations).lots

    def worth(buyers: Iterable[int], lots: list[int]) -> int:
        return sum(rows[b].get(kind_of[lots[b]], 0) for b in buyers if lots[b] != NOBODY)

    for group in components({buyer: Menu((tuple(row),)) for buyer, row in enumerate(rows) if row}):
        kinds = {kind for buyer in group for kind in rows[buyer]}
        total = sum(x * len(members[k]) for buyer in group for k, x in rows[buyer].items())
        yield _Component(
            buyers=list(group),
            items=sorted(item for kind in kinds for item in members[kind]),
            values={value for buyer in group for value in rows[buyer].values()},
            too_fine=total > EXACT_UNITS,
            lower=worth(group, lots),
            upper=worth(group, best),
        )


def _lossy_large(valuations: Valuations, attack: Attack) -> _Component | None:
    """A component that the attack costs welfare, and that is too large to search."""
    lossy = (one for one in _components(valuations, attack.outcome.lots) if one.lower < one.upper)
    return next((one for one in lossy if not one.fits and not one.is_zero_one), None)


def _refuse_large(valuations: Valuations, attack: Attack) -> None:
    one = _lossy_large(valuations, attack)
    if one and one.too_fine and regions.fits(len(one.buyers), len(one.items)):
        raise NotApplicable(
            "optimal takes values that add up to at most 10^15 times their common unit; round "
            "them to fewer digits, or use the prices search"
        )
    if one:
        raise NotApplicable(
            f"optimal takes a connected market of up to about 10 buyers and 10 items, not "
            f"{len(one.buyers):,} and {len(one.items):,}; use the prices search"
        )


def improved(
    valuations: Valuations, start: Offer, attack: Attack, budget: Budget, calls: float
) -> Offer:
    """Search each component for prices that beat `start`, whose `attack` is closed."""
    components = list(_components(valuations, attack.outcome.lots))
    waiting = [one for one in components if one.lower < one.upper]
    prices, searching = list(start.prices), budget.share(0.9)
    for done, one in enumerate(waiting):
        share = searching.share(1 / min(3, len(waiting) - done))
        if one.is_zero_one and calls == math.inf:
            _order_items(valuations, one, prices, share)
        elif one.fits and calls > 0 and not share.expired():
            for _ in _search_regions(valuations, one, prices):
                calls -= 1
                bounds = sum(c.lower for c in components), sum(c.upper for c in components)
                report(budget, "best prices", valuations.unit, *bounds)
                if calls <= 0 or share.expired():
                    break
    lower, upper = sum(one.lower for one in components), sum(one.upper for one in components)
    if lower == attack.lower:
        return replace(start, best_possible=upper)
    # With no known bound, the adversary's own bound and order then check the search.
    check = worst_case(valuations, prices, budget.silent())
    if check.outcome.welfare < lower or check.lower > upper:
        raise RuntimeError("the adversary contradicts the best prices' welfare; please report it")
    if check.lower < lower:
        check = Attack(check.outcome, lower, "the search for prices")
    return Offer(prices, attack=check, best_possible=upper)


def _search_regions(
    valuations: Valuations, one: _Component, prices: list[Fraction]
) -> Iterator[None]:
    """Improve the component and its prices. It yields after each call that leaves it open."""
    by_kind, kind_of, _ = value_stock(valuations)
    rows = [[by_kind[buyer].get(kind_of[item], 0) for item in one.items] for buyer in one.buyers]
    search = regions.PriceSearch(np.array(rows, np.int64), one.lower)
    while True:
        search.advance(one.upper, _WORK_PER_CALL)
        if search.best > one.lower:
            one.lower = search.best
            for item, price in zip(one.items, search.prices, strict=True):
                prices[item] = price * valuations.unit
        if search.exhausted:
            one.upper = one.lower
        if one.lower == one.upper:
            return
        yield


def _order_items(
    valuations: Valuations, one: _Component, prices: list[Fraction], budget: Budget
) -> None:
    """With a single value, the best prices are those of the best π."""
    from solvers.max_player.optimal.portfolio import find_best

    edges = ((buyer, item) for buyer in one.buyers for item in valuations.rows[buyer])
    pi, lower, upper = find_best(Graph(one.buyers, one.items, edges), budget)[:3]
    (value,) = one.values
    one.upper = upper * value
    if lower * value > one.lower:
        one.lower = lower * value
        for item, price in price_list(one.items[place] for place in pi.tolist()).items():
            prices[int(item)] = Fraction(price) * value * valuations.unit
