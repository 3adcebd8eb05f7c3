"""Prices under which every buyer has one best choice, and there is a copy for each who makes it.

The order of arrival is then of no account. An ascending auction finds the lowest such prices. Every
price keeps a small offset of its own, so that no buyer is ever indifferent. The offsets decide who
gives way where values tie, so a local search tries other orders of them.
"""

from fractions import Fraction
from typing import NamedTuple, cast

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer, frozen
from game.compiled.jit import Kernel, as_int, inner, kernel_above
from game.market.assignment import coarseness
from game.market.copied_values import assignment_by_kind, value_stock
from game.market.transport import value_arrays
from game.market.valuations import Valuations
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.offers import Offer

# The first auction raises prices by a tenth of a unit, which sorts the offsets well.
_FIRST_STEPS_PER_UNIT = 10
# Buyers with equal values outbid each other for as long as the values are high. So the step doubles
# whenever an auction has taken this many more steps for each value.
_WORK_PER_DOUBLING = 400
# The search of the offsets ends after so much work, a fraction of a second, or after so many
# auctions without a gain, for each item.
_MOST_WORK, _TRIES_PER_ITEM = 100_000_000, 12
# What Python spends on an auction, in steps.
_OVERHEAD = 20_000
# Values that do not fit 64 bits once they are scaled take plain Python, which is so much slower.
_LARGEST, _PLAIN_SLOWNESS = 2**60, 100
# Array entries of a market of about 8 a side.
_TINY = 400


class _Bids(NamedTuple):
    wants: Adjacency
    values: LongBuffer  # By edge.
    edges_of: Adjacency  # By item.
    buyer_of: Ints  # By edge.
    copies: Ints
    choice: IntBuffer  # By buyer: its best edge, or NOBODY.
    runner_up: LongBuffer  # By buyer: its second best gain when it last chose. It can only fall.
    demand: IntBuffer  # By item.


def auction(valuations: Valuations, budget: Budget) -> Offer:
    """One price for all copies of an item, at which no item is the first choice of too many.

    Every order of arrival gives the same welfare, which is usually close to the best. Where many
    values are equal, it prices buyers out.
    """
    stock, best = value_stock(valuations), assignment_by_kind(valuations)
    wants, values = value_arrays(stock.rows)
    kinds = len(stock.members)
    tick = 10 ** len(str(kinds))  # Above every offset, and round so that the prices are short.
    unit = _FIRST_STEPS_PER_UNIT * tick
    fits = coarseness(stock.rows, _LARGEST // unit) == 1
    numbers = np.int64 if fits else object
    ascend, slowness = (_ascend, 1) if fits else (cast(Kernel, _ascend).plain, _PLAIN_SLOWNESS)
    bids = _bids(wants, values.astype(numbers) * unit, frozen([*map(len, stock.members)]))
    lowest = np.array(best.prices, numbers) * unit
    rng = np.random.default_rng([budget.seed, 8])

    def hold(offsets: LongBuffer, step: int) -> tuple[int, LongBuffer, int]:
        prices = lowest + offsets
        work = slowness * ascend(bids, prices, step, _WORK_PER_DOUBLING // slowness * len(values))
        return int(values[bids.choice[bids.choice != NOBODY]].sum()), prices, work

    welfare, prices, work = hold(1 + rng.permutation(kinds), tick)
    order, tries = np.argsort(prices % unit), 0
    while welfare < best.welfare and work < _MOST_WORK and tries < _TRIES_PER_ITEM * kinds:
        if budget.expired():
            break
        source, target = rng.integers(kinds, size=2)
        moved = np.insert(np.delete(order, source), target, order[source])
        reached, found, spent = hold(_FIRST_STEPS_PER_UNIT * (1 + np.argsort(moved)), unit)
        work, tries = work + spent + _OVERHEAD, 0 if reached > welfare else tries + 1
        if reached >= welfare:
            welfare, prices, order = reached, found, moved
    by_kind = [Fraction(price, unit) * valuations.unit for price in prices.tolist()]
    return Offer([by_kind[kind] for kind in stock.kind_of])


def _bids(wants: Adjacency, values: LongBuffer, copies: Ints) -> _Bids:
    buyers = len(wants.start) - 1
    return _Bids(
        wants=wants,
        values=values,
        edges_of=Adjacency.from_pairs(len(copies), wants.to, np.arange(len(values))),
        buyer_of=frozen(wants.sources()),
        copies=copies,
        choice=np.zeros(buyers, np.int32),
        runner_up=np.zeros(buyers, values.dtype),
        demand=np.zeros(len(copies), np.int32),
    )


@inner
def _choose(bids: _Bids, prices: LongBuffer, buyer: int) -> int:
    """Let the buyer choose anew. Returns the steps taken."""
    if bids.choice[buyer] != NOBODY:
        bids.demand[bids.wants.to[bids.choice[buyer]]] -= 1
    choice, best, second = as_int(NOBODY), 0, 0
    for edge in range(bids.wants.start[buyer], bids.wants.start[buyer + 1]):
        gain = bids.values[edge] - prices[bids.wants.to[edge]]
        if gain > best:
            choice, best, second = as_int(edge), gain, best
        elif gain > second:
            second = gain
    bids.choice[buyer], bids.runner_up[buyer] = choice, second
    if choice != NOBODY:
        bids.demand[bids.wants.to[choice]] += 1
    return int(bids.wants.start[buyer + 1] - bids.wants.start[buyer])


@inner
def _raise_price(bids: _Bids, prices: LongBuffer, item: int, step: int) -> int:
    """By the fewest steps that may make one of its buyers leave. Returns the work."""
    first, end = bids.edges_of.start[item], bids.edges_of.start[item + 1]
    lead, work = -1, 2 * int(end - first)
    for link in range(first, end):
        edge = bids.edges_of.to[link]
        if bids.choice[bids.buyer_of[edge]] == edge:
            own = bids.values[edge] - prices[item] - bids.runner_up[bids.buyer_of[edge]]
            lead = own if lead < 0 else min(lead, own)
    prices[item] += (lead // step + 1) * step
    for link in range(first, end):
        edge = bids.edges_of.to[link]
        buyer = as_int(bids.buyer_of[edge])
        if bids.choice[buyer] == edge and bids.values[edge] - prices[item] < bids.runner_up[buyer]:
            work += _choose(bids, prices, buyer)
    return work


@kernel_above(_TINY)
def _ascend(bids: _Bids, prices: LongBuffer, step: int, patience: int) -> int:
    """Raise the prices until no item is the choice of too many. Returns the work."""
    for item in range(len(prices)):
        bids.demand[item] = 0
    top = bids.values.max() if len(bids.values) else 0
    work, next_doubling, crowded = 0, patience, True
    for buyer in range(len(bids.choice)):
        bids.choice[buyer] = NOBODY
        work += _choose(bids, prices, buyer)
    while crowded:
        crowded = False
        for item in range(len(prices)):
            while bids.demand[item] > bids.copies[item]:
                work += _raise_price(bids, prices, item, step)
                crowded = True
        work += len(prices)
        if crowded and work > next_doubling and step < top:
            step, next_doubling = 2 * step, work + patience
    return work
