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
from solvers.weighted.min_player.component import Part, cheap_sales
from solvers.weighted.min_player.menus import parts, reachable, valued_menus
from solvers.weighted.min_player.outcomes import Outcome, Prices, Sales, replayed, welfare_of

SOLVERS = ("auto", "cpsat", "exhaustive")
_EXHAUSTIVE = "exhaustive search"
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
    floor: tuple[int, str] = (0, ""),
    enough: int = 0,
    start: Sales | None = None,
) -> Attack:
    """The worst outcome found within the budget, at prices in money.

    `floor` is a proved lower bound with its basis, and `start` a known outcome. The search ends
    early at a welfare of `enough` units.
    """
    rows, prices = valuations.rows, [price / valuations.unit for price in prices]
    floor = max(floor, (_split_floor(valuations, prices), _SPLIT), key=_strength)
    menus = valued_menus(rows, prices)
    sales = cheap_sales(dict(enumerate(menus)), rows) if start is None else start
    proved = floor
    if solver == "exhaustive":
        found = exhaustive.worst_sales(rows, dict(enumerate(prices)), budget.expired)
        if found is not None:
            sales, proved = found, (welfare_of(rows, found), _EXHAUSTIVE)
    elif welfare_of(rows, sales) > max(floor[0], enough) and not budget.expired():
        lots = {buyer: (place, item) for place, (buyer, item) in enumerate(sales)}
        pieces = []
        for group in parts(reachable(menus, rows, prices, budget)):
            own = sorted((*lots[buyer], buyer) for buyer in group if buyer in lots)
            pieces.append(Part(group, rows, [(buyer, item) for _, item, buyer in own]))
        if pieces:
            proved = _solve(pieces, valuations, prices, budget, solver, floor[0], enough)
            sales = [sale for piece in pieces for sale in piece.sales]
    attack = Attack(replayed(rows, prices, sales), *max(floor, proved, key=_strength))
    if attack.lower > attack.outcome.welfare:
        raise RuntimeError(f"an order beats the bound by {attack.basis}; please report it")
    return attack


def sales_of(outcome: Outcome) -> Sales:
    lots = outcome.lots
    return [(buyer, lots[buyer]) for buyer in outcome.sigma if lots[buyer] != NOBODY]


def report(budget: Budget, stage: str, unit: Fraction, lower: int, upper: int) -> None:
    """Progress counts in whole numbers, so the bounds in money are rounded outwards."""
    budget.report(f"{stage}, by value", math.floor(lower * unit), math.ceil(upper * unit))


def _strength(bound: tuple[int, str]) -> tuple[int, bool]:
    return bound[0], bool(bound[1])


def _split_floor(valuations: Valuations, prices: Prices) -> int:
    """Of each pair in a best matching, the item earns its price, or the buyer gains as much."""
    pairs = zip(valuations.rows, assignment_of(valuations).lots, strict=True)
    shares = (min(prices[lot], row[lot] - prices[lot]) for row, lot in pairs if lot != NOBODY)
    return math.ceil(sum(share for share in shares if share > 0))


def _solve(
    pieces: list[Part],
    valuations: Valuations,
    prices: Prices,
    budget: Budget,
    solver: str,
    floor: int,
    enough: int,
) -> tuple[int, str]:
    """Improve each part in turn. Returns the lower bound on their sum, and its basis."""
    lower, upper = 0, sum(part.upper for part in pieces)
    methods: dict[str, None] = {}
    for done, part in enumerate(pieces):
        upper -= part.upper
        part.enough = max(floor, enough) - upper

        def show(part: Part = part, lower: int = lower, upper: int = upper) -> None:
            bounds = max(floor, lower + part.lower), upper + part.upper
            report(budget, "worst σ", valuations.unit, *bounds)

        # The parts grow, so a small one that is hard leaves the others some time.
        share = budget.share(1 / min(3, len(pieces) - done))
        if not part.finished and not share.expired():
            methods[_improve(part, prices, share, solver, show)] = None
        lower, upper = lower + part.lower, upper + part.upper
    return lower, " and ".join(methods)


def _improve(
    part: Part, prices: Prices, budget: Budget, solver: str, show: Callable[[], None]
) -> str:
    """Solve the part by the method that suits it, and name the method."""
    items = sorted({item for menu in part.menus.values() for item in menu.items()})
    if solver == "auto" and exhaustive.state_count(len(part.menus), len(items)) <= _FEW_STATES:
        buyers = list(part.menus)
        rows = [part.rows[buyer] for buyer in buyers]
        found = exhaustive.worst_sales(rows, {item: prices[item] for item in items}, budget.expired)
        if found is not None:
            part.offer([(buyers[row], item) for row, item in found])
            part.lower = part.upper
        return _EXHAUSTIVE
    if solver == "auto" and zero_one.applies(part):
        zero_one.solve(part, sorted(items, key=prices.__getitem__), budget)
        return "the solver of the 0-1 game"
    if solver == "auto":
        rng = np.random.default_rng([budget.seed, 4])
        anneal(part, budget.share(0.25), _MOVES_PER_BUYER * len(part.menus), rng)
    if not part.finished:
        from solvers.weighted.min_player import cpsat

        cpsat.solve(part, budget, show)
    return "CP-SAT"
