"""The best of all prices for a tiny market, by a search over regions of prices.

A region bounds the difference of each two prices, where taking nothing is a last item that costs
0. The search tries one point of a region, and finds an outcome there that is no better than the
best guarantee so far. That outcome rests on some comparisons by buyers, and only where one of them
goes the other way can prices do better. docs/methods/pricing.md proves that nothing is missed.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import LongBuffer
from game.compiled.bits import bit, count_bits, trailing_zeros
from game.compiled.jit import inner, kernel_above

# The adversary's states at 10 buyers and 10 items. A region then takes some milliseconds.
_MOST_STATES = 200_000
_MOST_ITEMS, _WORD = 12, 62
# Array entries up to which the search is quick as plain Python: about 3 buyers and 3 items.
_TINY = 800
# Odd, and small enough that a key below 2^31 times it fits a word.
_SCATTER = 1_540_483_477
_WAITING, _BEST, _WORK = range(3)


class _Comparisons(NamedTuple):
    """By buyer and choice, the set of the other choices that…"""

    better: LongBuffer  # are better at the point tried,
    doubtful: LongBuffer  # and that are better somewhere in the region.


class _States(NamedTuple):
    """What the adversary can reach. A key has a bit for each choice, then for each buyer, gone."""

    key: LongBuffer
    welfare: LongBuffer
    doubts: LongBuffer  # How many doubtful comparisons lead there.
    parent: LongBuffer
    table: LongBuffer  # A hash table of the states, in which 0 is a free slot.


class _Search(NamedTuple):
    buyers: int
    choices: int
    values: LongBuffer
    # A stack of square tables: at [j, k], the most that price j may be above price k.
    regions: LongBuffer
    region: LongBuffer
    best_prices: LongBuffer
    counters: LongBuffer
    comparisons: _Comparisons
    states: _States


def fits(buyers: int, items: int) -> bool:
    """Whether the search takes a market of this size."""
    small = items <= _MOST_ITEMS and buyers + items <= _WORD
    return small and math.comb(buyers + items, items) <= _MOST_STATES


class PriceSearch:
    """A search that can be resumed, for prices that guarantee more than `known`.

    `values` is a matrix of whole numbers. Prices are whole multiples of 1 / `steps`.
    """

    def __init__(self, values: LongBuffer, known: int = -1) -> None:
        buyers, items = values.shape
        choices = items + 1
        # Any number from `choices` up would do. A power of ten gives decimal prices.
        self.steps = 10 if choices <= 10 else 100
        scaled = np.zeros((buyers, choices), np.int64)
        scaled[:, :items] = values * self.steps
        states = math.comb(buyers + items, items)
        # At most one region waits for each comparison that a buyer can make.
        depth = buyers * choices * items // 2 + 2
        key, welfare, doubts, parent = np.empty((4, states), np.int64)
        self._search = _Search(
            buyers=buyers,
            choices=choices,
            values=scaled.ravel(),
            regions=np.empty(depth * choices**2, np.int64),
            region=np.empty(choices**2, np.int64),
            best_prices=np.zeros(items, np.int64),
            counters=np.array([1, known * self.steps, 0], np.int64),
            comparisons=_Comparisons(*np.empty((2, scaled.size), np.int64)),
            states=_States(key, welfare, doubts, parent, np.zeros(2 * states + 1, np.int64)),
        )
        # Each price is above 0, and less than a unit above the item's top value.
        highest = scaled.max(axis=0, initial=0) + self.steps - 1
        lowest = np.ones(choices, np.int64)
        highest[items] = lowest[items] = 0
        whole = highest[:, None] - lowest
        np.fill_diagonal(whole, 0)
        self._search.regions[: whole.size] = whole.ravel()

    def advance(self, goal: int, work: int) -> None:
        """Search until prices guarantee `goal`, or none are left, or about `work` is done."""
        _advance(self._search, goal * self.steps, work)

    @property
    def exhausted(self) -> bool:
        """Whether no prices guarantee more than `best`."""
        return bool(self._search.counters[_WAITING] == 0)

    @property
    def best(self) -> int:
        return int(self._search.counters[_BEST]) // self.steps

    @property
    def prices(self) -> list[Fraction]:
        """Prices that guarantee `best`, once that is more than was known."""
        return [Fraction(price, self.steps) for price in self._search.best_prices.tolist()]


@inner
def _price(search: _Search, choice: int) -> int:
    """At the point that is tried, every price is the highest of the region."""
    return int(search.region[choice * search.choices + search.choices - 1])


@inner
def _compare(search: _Search) -> None:
    """An item that a buyer does not value is never its choice, since prices are above 0."""
    choices = search.choices
    for buyer in range(search.buyers):
        row = buyer * choices
        for choice in range(choices):
            better = doubtful = 0
            for other in range(choices):
                if search.values[row + other] > 0 or other == choices - 1:
                    worth = search.values[row + choice] - search.values[row + other]
                    if _price(search, choice) - _price(search, other) > worth:
                        better |= bit(other)
                    if search.region[choice * choices + other] > worth:
                        doubtful |= bit(other)
            search.comparisons.better[row + choice] = better
            search.comparisons.doubtful[row + choice] = doubtful


@inner
def _slot(states: _States, key: int) -> int:
    slot = key % (bit(31) - 1) * _SCATTER % len(states.table)
    while states.table[slot] and states.key[states.table[slot]] != key:
        slot = (slot + 1) % len(states.table)
    return slot


@inner
def _reach(states: _States, count: int, parent: int, key: int, welfare: int, doubts: int) -> int:
    """Keep the way to a state with the least welfare, then the fewest doubts. Returns the count."""
    slot = _slot(states, key)
    state = states.table[slot]
    if state == 0:
        state = states.table[slot] = count
        count += 1
    elif (welfare, doubts) >= (states.welfare[state], states.doubts[state]):
        return count
    states.key[state], states.parent[state] = key, parent
    states.welfare[state], states.doubts[state] = welfare, doubts
    return count


@inner
def _worst_outcome(search: _Search) -> int:
    """The last state of the worst outcome.

    Outcomes that do not beat the best guarantee are equally bad, so the least doubtful is taken.
    """
    states, nothing = search.states, search.choices - 1
    better, doubtful = search.comparisons
    states.key[0] = states.welfare[0] = states.doubts[0] = 0
    worst, worst_rank = -1, (0, 0)
    state, count = 0, 1
    while state < count:  # Breadth first, so that a state is final before its turn.
        key, may_end, final_doubts = states.key[state], True, states.doubts[state]
        for buyer in range(search.buyers):
            if key & bit(search.choices + buyer):
                continue
            row = buyer * search.choices
            may_end = may_end and better[row + nothing] & ~key == 0
            final_doubts += count_bits(doubtful[row + nothing] & ~key)
            for item in range(nothing):
                if key & bit(item) == 0 and better[row + item] & ~key == 0:
                    after = key | bit(item) | bit(search.choices + buyer)
                    welfare = states.welfare[state] + search.values[row + item]
                    doubts = states.doubts[state] + count_bits(doubtful[row + item] & ~key)
                    count = _reach(states, count, state, after, welfare, doubts)
        rank = max(states.welfare[state], search.counters[_BEST]), final_doubts
        if may_end and (worst < 0 or rank < worst_rank):
            worst, worst_rank = state, rank
        state += 1
    for state in range(count - 1, 0, -1):  # Latest first, or the earlier would not be found.
        states.table[_slot(states, states.key[state])] = 0
    search.counters[_WORK] += (count + search.choices) * search.buyers * search.choices
    return worst


@inner
def _restrict(table: LongBuffer, start: int, size: int, one: int, other: int, most: int) -> None:
    """Let price `one` be at most `most` above price `other`, with all that follows from it."""
    for j in range(size):
        to_other = table[start + j * size + one] + most
        for k in range(size):
            place = start + j * size + k
            table[place] = min(table[place], to_other + table[start + other * size + k])


@inner
def _split_off(search: _Search, buyer: int, choice: int, gone: int) -> bool:
    """Stack the parts of the region in which the buyer prefers something else that is left.

    The region keeps the rest. Returns whether there is any.
    """
    size, region, row = search.choices, search.region, buyer * search.choices
    for other in range(size):
        worth = search.values[row + choice] - search.values[row + other]
        rival = search.comparisons.doubtful[row + choice] & ~gone & bit(other)
        if rival and region[choice * size + other] > worth:
            start = search.counters[_WAITING] * len(region)
            search.counters[_WAITING] += 1
            for place in range(len(region)):
                search.regions[start + place] = region[place]
            _restrict(search.regions, start, size, other, choice, -worth - 1)
            if region[other * size + choice] + worth - 1 < 0:
                return False
            _restrict(region, 0, size, choice, other, worth - 1)
    return True


@inner
def _branch(search: _Search, state: int) -> None:
    """Stack the parts of the region in which the outcome that ends in `state` cannot happen."""
    key, nothing = search.states.key[state], search.choices - 1
    for buyer in range(search.buyers):
        if key & bit(search.choices + buyer) == 0 and not _split_off(search, buyer, nothing, key):
            return
    while state:
        state = search.states.parent[state]
        sale, key = key ^ search.states.key[state], search.states.key[state]
        if not _split_off(
            search, trailing_zeros(sale >> search.choices), trailing_zeros(sale), key
        ):
            return


@kernel_above(_TINY)
def _advance(search: _Search, goal: int, allowance: int) -> None:
    counters, size = search.counters, len(search.region)
    counters[_WORK] = 0
    while counters[_WAITING] and counters[_BEST] < goal and counters[_WORK] < allowance:
        counters[_WAITING] -= 1
        for place in range(size):
            search.region[place] = search.regions[counters[_WAITING] * size + place]
        _compare(search)
        worst = _worst_outcome(search)
        if search.states.welfare[worst] > counters[_BEST]:
            counters[_BEST] = search.states.welfare[worst]
            for item in range(search.choices - 1):
                search.best_prices[item] = _price(search, item)
        _branch(search, worst)
