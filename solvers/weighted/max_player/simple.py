"""The rules that read their prices off a best matching."""

from fractions import Fraction

from game.compiled.arrays import NOBODY, Adjacency, frozen
from game.graph import Graph
from game.limits import check_size
from game.market.copied_values import value_stock
from game.market.valuations import Valuations, assignment_of
from solvers.max_player.strategies import STRATEGIES, choose
from solvers.play import STRATEGY_SHARE
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.offers import Offer, out_of_reach
from solvers.weighted.max_player.walrasian import Interior, interior, is_settled, round_step


def half(valuations: Valuations, budget: Budget) -> Offer:
    """Half of each item's value in a best matching. It always guarantees half of the welfare."""
    prices = out_of_reach(valuations)
    rows, kind_of, _ = value_stock(valuations)
    for row, lot in zip(rows, assignment_of(valuations).lots, strict=True):
        if lot != NOBODY:
            prices[lot] = Fraction(row[kind_of[lot]], 2) * valuations.unit
    return Offer(prices)  # The adversary's own bound is the theorem.


def walrasian(valuations: Valuations, budget: Budget, *, pi: str = "peel") -> Offer:
    """Prices that clear the market, with their ties ordered by the strategy `pi`. They get all
    of the welfare if the best matching is unique.
    """
    STRATEGIES.parse(pi)
    found, unit = interior(valuations, high=False), valuations.unit
    kind_of = value_stock(valuations).kind_of
    if is_settled(valuations, found):
        by_kind = [price * unit for price in found.prices]
        pairs = zip(kind_of, out_of_reach(valuations), strict=True)
        prices = [by_kind[kind] or withheld for kind, withheld in pairs]
        return Offer(prices, (assignment_of(valuations).welfare, "Walrasian equilibrium"))
    # At high prices, a buyer who misses its best items has the fewest others to turn to.
    found = interior(valuations, high=True)
    ties, keen_kinds = _without_spoilers(valuations, found)
    order = choose(ties, pi, budget.share(STRATEGY_SHARE).silent())[1].pi.tolist()
    step = round_step(found.margin / (2 * len(order) + 1), unit)
    prices = [Fraction(0)] * len(order)
    for rank, item in enumerate(order):
        # A rise turns the indifferent buyers away, and a fall makes them buy.
        rises = kind_of[item] in keen_kinds or not found.prices[kind_of[item]]
        steps = rank + 1 if rises else rank - len(order)
        prices[item] = (found.prices[kind_of[item]] + steps * step) * unit
    return Offer(prices)


def _without_spoilers(valuations: Valuations, found: Interior) -> tuple[Graph, set[int]]:
    """The ties, less those of an indifferent buyer for an item of a keen one; and those kinds.

    A keen buyer gains from its best items. If it finds none, it takes another's, who does the
    same in turn, which costs far more than an item left unsold.
    """
    rows, kind_of, _ = value_stock(valuations)
    choices = list(enumerate(found.ties))
    keen = {b for b, kinds in choices for k in kinds if rows[b][k] > found.prices[k]}
    keen_kinds = {kind for buyer, kinds in choices if buyer in keen for kind in kinds}
    kept = [(b, k) for b, kinds in choices for k in kinds if b in keen or k not in keen_kinds]
    by_kind = Adjacency.from_pairs(len(found.prices), [k for _, k in kept], [b for b, _ in kept])
    check_size(len(rows) + len(kind_of), int(by_kind.degrees()[kind_of].sum()))
    by_item = by_kind.rows(frozen(kind_of))
    ties = Graph.from_indices(valuations.buyers, valuations.items, by_item.to, by_item.sources())
    return ties, keen_kinds
