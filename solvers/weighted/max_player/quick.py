"""The default pricing rule, which tries the others that are cheap."""

from dataclasses import replace
from fractions import Fraction

from game.market.copied_values import CopiedValuations, value_stock
from game.market.valuations import Valuations, assignment_of
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.auction import auction
from solvers.weighted.max_player.best_prices import better_simple, improved, searchable_welfare
from solvers.weighted.max_player.offers import Offer, judged
from solvers.weighted.max_player.polish import can_polish, polished
from solvers.weighted.min_player.adversary import Attack

# What the search for the best prices spends on the whole market. It settles most markets of 7
# buyers and 7 items.
_QUICK_CALLS = 50
# The most of the time that the auction may take, and its proof.
_STEP_SHARE = 0.1
# Prices are polished if they guarantee less than this part of the best welfare. A polish, and its
# proof, each get this part of the time left. So many seconds are kept, or this part of all.
_GOOD_ENOUGH, _POLISH_SHARE = Fraction(98, 100), 0.5
_POLISH_SECONDS, _KEPT_SHARE = 1.5, 0.1
# Past so many values of single copies, listing them takes seconds. A good auction's rivals then
# have only their theorems, and get no search.
_MOST_VALUES_OF_COPIES = 2_000_000


def quick(valuations: Valuations, budget: Budget) -> Offer:
    """The best of auction, walrasian and half, improved where that is quick. The default."""
    most, has_copies = assignment_of(valuations).welfare, isinstance(valuations, CopiedValuations)
    bids = replace(auction(valuations, budget.share(_STEP_SHARE)), chosen="auction")
    bids, sure = judged(valuations, bids, budget.share(_STEP_SHARE))
    if has_copies and sure.lower == most:
        return bids
    # The others are given up once an order shows that even a search could not lift them above it.
    searchable = searchable_welfare(valuations)
    polishing = searchable < most and not has_copies and can_polish(valuations)
    kept = min(_POLISH_SECONDS, _KEPT_SHARE * budget.remaining()) if polishing else 0
    is_huge = has_copies and valuations.graph.edge_count > _MOST_VALUES_OF_COPIES
    rivals = budget.share(0) if is_huge and sure.lower >= _GOOD_ENOUGH * most else budget.less(kept)
    simple = better_simple(valuations, rivals, max(0, sure.lower - searchable))
    best = _searched(valuations, *simple, budget)
    # Its prices are the rounder ones, but only the auction's are the same for all copies.
    if _lower(best) < sure.lower or (_lower(best) == sure.lower and has_copies):
        proved = best.best_possible == sure.lower
        best = (
            replace(bids, best_possible=sure.lower)
            if proved
            else _searched(valuations, bids, sure, budget)
        )
    if polishing:
        for start in (bids, simple[0]):
            best = _with_polish(valuations, best, start, budget)
    return _with_one_price_an_item(valuations, best, budget) if has_copies else best


def _with_one_price_an_item(valuations: Valuations, best: Offer, budget: Budget) -> Offer:
    """All copies of an item at their lowest price, or at their highest, if that is no worse."""
    stock = value_stock(valuations)
    for pick in (min, max):
        by_kind = [pick(best.prices[item] for item in items) for items in stock.members]
        if (prices := [by_kind[kind] for kind in stock.kind_of]) == list(best.prices):
            break
        offer = Offer(prices, best_possible=best.best_possible)
        offer = judged(valuations, offer, budget.share(_STEP_SHARE), _lower(best) - 1)[0]
        if _lower(offer) >= _lower(best):
            return offer
    return best


def _with_polish(valuations: Valuations, best: Offer, start: Offer, budget: Budget) -> Offer:
    """The better of `best` and the polished prices of `start`."""
    if _lower(best) >= _GOOD_ENOUGH * assignment_of(valuations).welfare:
        return best
    prices = polished(valuations, start.prices, budget.share(_POLISH_SHARE))
    offer = Offer(prices, best_possible=best.best_possible)
    offer = judged(valuations, offer, budget.share(_POLISH_SHARE, _POLISH_SECONDS), _lower(best))[0]
    return offer if _lower(offer) > _lower(best) else best


def _searched(valuations: Valuations, start: Offer, attack: Attack, budget: Budget) -> Offer:
    """The offer, with better prices in the small components."""
    if not attack.closed:
        return start
    offer = improved(valuations, start, attack, budget, _QUICK_CALLS)
    if offer.prices == start.prices:
        return offer
    return replace(offer, chosen="optimal" if _lower(offer) == offer.best_possible else "")


def _lower(offer: Offer) -> int:
    return 0 if offer.attack is None else offer.attack.lower
