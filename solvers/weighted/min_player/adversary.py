"""Finds the order and the ties that give the least welfare at given prices."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY
from game.errors import InputError, unknown_name
from game.market.valuations import Valuations, assignment_of
from solvers.runtime.budget import Budget
from solvers.weighted.min_player import exhaustive, zero_one
from solvers.weighted.min_player.annealing import anneal
from solvers.weighted.min_player.component import Component, cheap_sales, rounded_down
from solvers.weighted.min_player.menus import components, reachable, valued_menus
from solvers.weighted.min_player.outcomes import Outcome, Prices, Sales
from solvers.weighted.min_player.shelves import Shelves

SOLVERS = ("auto", "cpsat", "exhaustive")
_EXHAUSTIVE = "exhaustive search"
_FORCED = "room for every buyer's first choice"
_NO_BOUND = 0, ""
_SPLIT = "the bound of Feldman, Gravin and Lucier"
# Up to here, which is 7 buyers and 7 items, enumeration is quicker than building a model.
_FEW_STATES = 3500
# More moves of annealing give CP-SAT a better start, and delay it.
_MOVES_PER_BUYER = 2000


class Attack(NamedTuple):
    """A replayed `outcome`. No order gives under `lower` units, which rests on `basis`."""

    outcome: Outcome
    lower: int
    basis: str

    @property
    def closed(self) -> bool:
        return self.lower == self.outcome.welfare


def check_solver(solver: str, valuations: Valuations) -> None:
    if solver not in SOLVERS:
        raise unknown_name("solver", solver, SOLVERS)
    size = len(valuations.buyers), len(valuations.items)
    if solver == "exhaustive" and exhaustive.state_count(*size) > exhaustive.MOST_STATES:
        raise InputError(
            f"exhaustive search takes about 11 buyers and 11 items, not {size[0]:,} and "
            f"{size[1]:,}; use the solver auto"
        )


def worst_case(
    valuations: Valuations,
    prices: Prices,
    budget: Budget,
    solver: str = "auto",
    *,
    known_bound: tuple[int, str] = (0, ""),
    enough: int = 0,
    start: Sales | None = None,
) -> Attack:
    """The worst outcome found within the budget, at prices in money.

    `known_bound` is a proved lower bound with its basis, and `start` a known outcome. The search
    ends early at a welfare of `enough` units.
    """
    shelves = Shelves(valuations, prices)
    known_bound = max(known_bound, (_split_bound(valuations, shelves), _SPLIT), key=_strength)
    if solver == "auto" and (forced := shelves.forced_welfare()) is not None:
        known_bound = max(known_bound, (forced, _FORCED), key=_strength)
    enough = max(enough, known_bound[0])
    sales = _glance(shelves) if start is None else start
    if solver == "exhaustive" or (shelves.welfare(sales) > enough and not budget.expired()):
        known = sales if start is not None else None
        found, proved = _search(valuations, shelves, budget, solver, known_bound[0], enough, known)
        sales = min(found, sales, key=shelves.welfare)
        known_bound = max(known_bound, proved, key=_strength)
    attack = Attack(shelves.replayed(sales), *known_bound)
    if attack.lower > attack.outcome.welfare:
        raise RuntimeError(f"an order beats the bound by {attack.basis}; please report it")
    return attack


def _glance(shelves: Shelves) -> Sales:
    """A bad order with no search: those who lose most without their first choice come last."""
    return shelves.sales_along(sorted(range(len(shelves.rows)), key=shelves.stake))


def _search(
    valuations: Valuations,
    shelves: Shelves,
    budget: Budget,
    solver: str,
    known_bound: int,
    enough: int,
    start: Sales | None,
) -> tuple[Sales, tuple[int, str]]:
    """The worst sales found among the single items, and the bound that the search proves."""
    rows = shelves.sellable_rows()
    fractions = {price: Fraction(price, shelves.scale) for price in set(shelves.prices)}
    prices = [fractions[price] for price in shelves.prices]
    menus = valued_menus(rows, prices)
    sales = cheap_sales(dict(enumerate(menus)), rows) if start is None else start
    if solver == "exhaustive":
        found = exhaustive.worst_sales(valuations.rows, dict(enumerate(prices)), budget.expired)
        return (
            (sales, _NO_BOUND) if found is None else (found, (shelves.welfare(found), _EXHAUSTIVE))
        )
    if shelves.welfare(sales) <= enough:
        return sales, _NO_BOUND
    lots = {buyer: (place, item) for place, (buyer, item) in enumerate(sales)}
    groups = []
    for group in components(reachable(menus, rows, prices, budget)):
        own = sorted((*lots[buyer], buyer) for buyer in group if buyer in lots)
        groups.append(Component(group, rows, [(buyer, item) for _, item, buyer in own]))
    if not groups:
        return sales, _NO_BOUND
    proved = _solve(groups, valuations, prices, budget, solver, known_bound, enough)
    return [sale for one in groups for sale in one.sales], proved


def sales_of(outcome: Outcome) -> Sales:
    lots = outcome.lots
    return [(buyer, lots[buyer]) for buyer in outcome.sigma if lots[buyer] != NOBODY]


def report(budget: Budget, stage: str, unit: Fraction, lower: int, upper: int) -> None:
    """Progress counts in whole numbers, so the bounds in money are rounded outwards."""
    budget.report(f"{stage}, by value", math.floor(lower * unit), math.ceil(upper * unit))


def _strength(bound: tuple[int, str]) -> tuple[int, bool]:
    return bound[0], bool(bound[1])


def _split_bound(valuations: Valuations, shelves: Shelves) -> int:
    """Of each pair in a best matching, the item earns its price, or the buyer gains as much."""
    total = 0
    for buyer, lot in enumerate(assignment_of(valuations).lots):
        if lot != NOBODY:
            price = shelves.prices[lot]
            total += max(0, min(price, shelves.value(buyer, lot) * shelves.scale - price))
    return -(-total // shelves.scale)


def _solve(
    groups: list[Component],
    valuations: Valuations,
    prices: Prices,
    budget: Budget,
    solver: str,
    known_bound: int,
    enough: int,
) -> tuple[int, str]:
    """Improve each component in turn. Returns the lower bound on their sum, and its basis."""
    lower, upper = 0, sum(component.upper for component in groups)
    methods: dict[str, None] = {}
    for done, component in enumerate(groups):
        upper -= component.upper
        component.enough = max(known_bound, enough) - upper

        def show(component: Component = component, lower: int = lower, upper: int = upper) -> None:
            bounds = max(known_bound, lower + component.lower), upper + component.upper
            report(budget, "worst σ", valuations.unit, *bounds)

        # The components grow, so a small one that is hard leaves the others some time.
        share = budget.share(1 / min(3, len(groups) - done))
        if not component.finished and not share.expired():
            methods[_improve(component, prices, share, solver, show)] = None
        lower, upper = lower + component.lower, upper + component.upper
    return lower, " and ".join(methods)


def _improve(
    component: Component, prices: Prices, budget: Budget, solver: str, show: Callable[[], None]
) -> str:
    """Solve the component by the method that suits it, and name the method."""
    items = sorted({item for menu in component.menus.values() for item in menu.items()})
    if solver == "auto" and exhaustive.state_count(len(component.menus), len(items)) <= _FEW_STATES:
        buyers = list(component.menus)
        rows = [component.rows[buyer] for buyer in buyers]
        found = exhaustive.worst_sales(rows, {item: prices[item] for item in items}, budget.expired)
        if found is not None:
            component.offer([(buyers[row], item) for row, item in found])
            component.lower = component.upper
        return _EXHAUSTIVE
    if solver == "auto" and zero_one.applies(component):
        zero_one.solve(component, sorted(items, key=prices.__getitem__), budget)
        return "the solver of the 0-1 game"
    with rounded_down(component) as coarse:
        if solver == "auto":
            rng = np.random.default_rng([budget.seed, 4])
            anneal(coarse, budget.share(0.25), _MOVES_PER_BUYER * len(coarse.menus), rng)
        if not coarse.finished:
            from solvers.weighted.min_player import cpsat

            cpsat.solve(coarse, budget, show)
    return "CP-SAT"
