"""What a pricing rule returns."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from game.market.copied_values import top_values, value_stock
from game.market.valuations import Valuations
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
    budget = naming(offer.chosen, budget)
    attack = worst_case(
        valuations, offer.prices, budget, known_bound=offer.known_bound, enough=enough
    )
    return replace(offer, attack=attack), attack


def naming(rule: str, budget: Budget) -> Budget:
    """A budget whose progress says which rule's prices its bounds are about."""
    if not rule or (tell := budget.progress) is None:
        return budget
    return replace(budget, progress=lambda now: tell(now._replace(stage=f"{rule}: {now.stage}")))


def out_of_reach(valuations: Valuations) -> list[Fraction]:
    """For each item, a round price that nobody would pay."""
    tops, stock = top_values(valuations), value_stock(valuations)
    by_kind = [Fraction(math.floor(tops[items[0]]) + 1) for items in stock.members]
    return [by_kind[kind] for kind in stock.kind_of]
