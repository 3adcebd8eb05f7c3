"""The default pricing rule, which tries the others that are cheap."""

from dataclasses import replace

from game.market.copied_values import value_stock
from game.market.valuations import Valuations, assignment_of
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.auction import auction
from solvers.weighted.max_player.best_prices import better_simple, improved, searchable_welfare
from solvers.weighted.max_player.offers import Offer, judged
from solvers.weighted.min_player.adversary import Attack

# What the search for the best prices spends on the whole market. It settles most markets of 7
# buyers and 7 items.
_QUICK_CALLS = 50
# The most of the time that the auction may take.
_AUCTION_SHARE = 0.1


def quick(valuations: Valuations, budget: Budget) -> Offer:
    """The best of auction, walrasian and half, or optimal where that is quick. The default."""
    most, has_copies = assignment_of(valuations).welfare, value_stock(valuations).has_copies
    bids = replace(auction(valuations, budget.share(_AUCTION_SHARE)), chosen="auction")
    bids, sure = judged(valuations, bids, budget.share(_AUCTION_SHARE))
    if has_copies and sure.lower == most:
        return bids
    # The others are given up once an order shows that even a search could not lift them above it.
    bar = max(0, sure.lower - searchable_welfare(valuations))
    rival = _searched(valuations, *better_simple(valuations, budget, bar), budget)
    # Its prices are the rounder ones, but only the auction's are the same for all copies.
    if _lower(rival) > sure.lower or (_lower(rival) == sure.lower and not has_copies):
        return rival
    if rival.best_possible == sure.lower:
        return replace(bids, best_possible=sure.lower)
    return _searched(valuations, bids, sure, budget)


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
