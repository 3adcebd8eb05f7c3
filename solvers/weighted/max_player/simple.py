"""The rules that read their prices off a best matching."""

from fractions import Fraction

from game.compiled.arrays import NOBODY
from game.graph import Graph
from game.market.valuations import Valuations, assignment_of
from solvers.max_player.strategies import STRATEGIES, choose
from solvers.play import STRATEGY_SHARE
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.offers import Offer, out_of_reach
from solvers.weighted.max_player.walrasian import Interior, interior, is_settled, round_step


def half(valuations: Valuations, budget: Budget) -> Offer:
    """Half of each item's value in a best matching. It always guarantees half of the welfare."""
    prices = out_of_reach(valuations)
    for row, lot in zip(valuations.rows, assignment_of(valuations).lots, strict=True):
        if lot != NOBODY:
            prices[lot] = Fraction(row[lot], 2) * valuations.unit
    return Offer(prices)  # The adversary's own bound is the theorem.


def walrasian(valuations: Valuations, budget: Budget, *, pi: str = "peel") -> Offer:
    """Prices that clear the market, with their ties ordered by the strategy `pi`. They get all
    of the welfare if the best matching is unique.
    """
    STRATEGIES.parse(pi)
    found, unit = interior(valuations, high=False), valuations.unit
    if is_settled(valuations, found):
        pairs = zip(found.prices, out_of_reach(valuations), strict=True)
        prices = [price * unit or withheld for price, withheld in pairs]
        return Offer(prices, (assignment_of(valuations).welfare, "Walrasian equilibrium"))
    # At high prices, a buyer who misses its best items has the fewest others to turn to.
    found = interior(valuations, high=True)
    ties, keen_items = _without_spoilers(valuations, found)
    order = choose(ties, pi, budget.share(STRATEGY_SHARE).silent())[1].pi.tolist()
    step = round_step(found.margin / (2 * len(order) + 1), unit)
    prices = [Fraction(0)] * len(order)
    for rank, item in enumerate(order):
        # A rise turns the indifferent buyers away, and a fall makes them buy.
        rises = item in keen_items or not found.prices[item]
        steps = rank + 1 if rises else rank - len(order)
        prices[item] = (found.prices[item] + steps * step) * unit
    return Offer(prices)


def _without_spoilers(valuations: Valuations, found: Interior) -> tuple[Graph, set[int]]:
    """The ties, less those of an indifferent buyer for an item of a keen one; and those items.

    A keen buyer gains from its best items. If it finds none, it takes another's, who does the
    same in turn, which costs far more than an item left unsold.
    """
    choices = list(enumerate(found.ties.wants.lists()))
    keen = {b for b, items in choices for j in items if valuations.rows[b][j] > found.prices[j]}
    keen_items = {item for buyer, items in choices if buyer in keen for item in items}
    kept = [(b, j) for b, items in choices for j in items if b in keen or j not in keen_items]
    buyers, items = [buyer for buyer, _ in kept], [item for _, item in kept]
    return Graph.from_indices(valuations.buyers, valuations.items, buyers, items), keen_items
