"""An anytime search for good prices, in which only proved welfare counts."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from game.compiled.arrays import NOBODY
from game.errors import InputError
from game.market.valuations import Valuations, assignment_of
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.offers import Offer
from solvers.weighted.max_player.quick import quick
from solvers.weighted.max_player.walrasian import round_step
from solvers.weighted.min_player.adversary import report, sales_of, worst_case
from solvers.weighted.min_player.annealing import HOT, WARM, anneal
from solvers.weighted.min_player.component import Component, rounded_down, sales_along
from solvers.weighted.min_player.menus import valued_menus
from solvers.weighted.min_player.outcomes import Sales

# More tries climb higher between two proofs.
_TRIES_PER_ITEM = 4
# Moves of annealing, for each buyer, that try to refute new prices. Fewer let more false gains by.
_BRIEF_MOVES, _THOROUGH_MOVES = 100, 1000
# How many bad orders are kept. Each may refute new prices for the cost of a replay.
_ORDERS_KEPT = 8


def search(valuations: Valuations, budget: Budget, *, patience: int = 4) -> Offer:
    """Improve the quick prices by moves against the adversary's worst orders.

    It stops at the time limit, or after `patience` rounds without a gain.
    """
    if patience < 0:
        raise InputError(f"search: patience must be at least 0, not {patience}")
    best = replace(quick(valuations, budget.share(0.3)), chosen="")
    assert best.attack is not None
    attack, ceiling = best.attack, best.best_possible or assignment_of(valuations).welfare
    rng = np.random.default_rng([budget.seed, 5])
    climb = _Climb(valuations, [p / valuations.unit for p in best.prices], rng)
    climb.learn(sales_of(attack.outcome))
    idle = 0
    while idle < patience and attack.lower < ceiling and not budget.expired():
        report(budget, "best prices", valuations.unit, attack.lower, ceiling)
        climb.ascend(budget.share(0.4), ceiling)
        idle += 1
        if climb.here.upper > attack.lower:
            prices = [price * valuations.unit for price in climb.prices]
            proving = budget.share(0.7).silent()
            answer = worst_case(
                valuations, prices, proving, enough=attack.lower, start=climb.here.sales
            )
            climb.learn(sales_of(answer.outcome))
            if answer.lower > attack.lower:
                best = Offer(prices, attack=answer, best_possible=best.best_possible)
                attack, idle = answer, 0
    return best


class _Climb:
    """Prices in units, and `here` the worst outcome that is known for them."""

    def __init__(
        self, valuations: Valuations, prices: list[Fraction], rng: np.random.Generator
    ) -> None:
        self.valuations, self.prices, self.rng = valuations, prices, rng
        self.orders: list[list[int]] = []
        self.here = self._replay(prices)

    def learn(self, sales: Sales) -> None:
        """Take note of an outcome at the present prices."""
        self.here.offer(sales)
        self._remember(sales)

    def ascend(self, budget: Budget, ceiling: int) -> None:
        for _ in range(_TRIES_PER_ITEM * len(self.prices)):
            if budget.expired() or self.here.upper >= ceiling:
                return
            prices = self._neighbour()
            if prices is None:
                continue
            there = self._replay(prices)
            there.enough = self.here.upper - 1
            self._attack(there, budget, _BRIEF_MOVES, WARM)
            if there.upper > self.here.upper:
                self._attack(there, budget, _THOROUGH_MOVES, HOT)
            if there.upper >= self.here.upper and not budget.expired():
                self.prices, self.here = prices, there
                self._remember(there.sales)

    def _attack(self, component: Component, budget: Budget, moves: int, heat: float) -> None:
        if not component.finished:
            with rounded_down(component) as coarse:
                anneal(coarse, budget, moves * len(coarse.menus), self.rng, heat)

    def _remember(self, sales: Sales) -> None:
        buyers = [*(buyer for buyer, _ in sales), *range(len(self.valuations.rows))]
        order = list(dict.fromkeys(buyers))
        self.orders = [order, *(other for other in self.orders if other != order)][:_ORDERS_KEPT]

    def _replay(self, prices: list[Fraction]) -> Component:
        rows = self.valuations.rows
        listed = enumerate(valued_menus(rows, prices))
        menus = {buyer: menu for buyer, menu in listed if menu.tiers or menu.optional}
        component = Component(menus, rows, sales_along(menus, rows, menus))
        for order in self.orders:
            component.offer(sales_along(menus, rows, order))
        return component

    def _neighbour(self) -> list[Fraction] | None:
        """Prices that just reverse one comparison by a buyer who strays from the best matching."""
        rows, lots = self.valuations.rows, dict(self.here.sales)
        best = assignment_of(self.valuations).lots
        strays = [buyer for buyer, lot in enumerate(best) if lots.get(buyer, NOBODY) != lot]
        buyer = strays[self.rng.integers(len(strays))]
        choices = [NOBODY, *rows[buyer]]
        lot, other = lots.get(buyer, NOBODY), choices[self.rng.integers(len(choices))]
        lead = self._utility(buyer, lot) - self._utility(buyer, other)
        item, direction = (lot, 1) if self.rng.random() < 0.5 else (other, -1)
        if lot == other or item == NOBODY or lead < 0:
            return None
        price = self._just_past(item, self.prices[item] + direction * lead, direction)
        return [*self.prices[:item], price, *self.prices[item + 1 :]] if price > 0 else None

    def _utility(self, buyer: int, choice: int) -> Fraction:
        if choice == NOBODY:
            return Fraction(0)
        return self.valuations.rows[buyer][choice] - self.prices[choice]

    def _just_past(self, item: int, tie: Fraction, direction: int) -> Fraction:
        """A round price between this tie and the next at which any buyer changes its mind."""
        rows = self.valuations.rows
        ties = [
            rows[buyer][item] - self._utility(buyer, other)
            for buyer in self.valuations.graph.wanted_by.of(item).tolist()
            for other in (NOBODY, *rows[buyer])
            if other != item
        ]
        gaps = [direction * (price - tie) for price in (Fraction(0), *ties)]
        room = min((gap for gap in gaps if gap > 0), default=Fraction(1))
        step = round_step(room / 2, self.valuations.unit)
        return round((tie + direction * room / 2) / step) * step
