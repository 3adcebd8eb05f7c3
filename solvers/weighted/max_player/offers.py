"""What a pricing rule returns."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from game.market.valuations import Valuations, top_values
from solvers.runtime.budget import Budget
from solvers.weighted.min_player.adversary import Attack, worst_case
from solvers.weighted.min_player.outcomes import Prices


@dataclass(frozen=True)
class Offer:
    """A price for each item, in money, and what the rule knows about them, in units.

    `known_bound` is the welfare that a theorem guarantees, and its name. A rule that has consulted
    the adversary passes its `attack` on. No prices guarantee more than `best_possible`. A rule that
    chooses among others names the one `chosen`.
    """

    prices: Prices
    known_bound: tuple[int, str] = (0, "")
    attack: Attack | None = None
    best_possible: int | None = None
    chosen: str = ""


def judged(
    valuations: Valuations, offer: Offer, budget: Budget, enough: int = 0
) -> tuple[Offer, Attack]:
    """The offer with the adversary's answer in it, and that answer."""
    attack = worst_case(
        valuations, offer.prices, budget, known_bound=offer.known_bound, enough=enough
    )
    return replace(offer, attack=attack), attack


def out_of_reach(valuations: Valuations) -> list[Fraction]:
    """For each item, a round price that nobody would pay."""
    return [Fraction(math.floor(top) + 1) for top in top_values(valuations)]
