"""Large dead sets of items with copies, without proof: annealing, with a flow to size each set.

The buyers of the dead items are given copies of earlier items, as far as those last. The others
*overflow*, and take a copy of their first dead item. A set's size is its copies less the overflow.
"""

import math
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Flags, FlagTable, FloatBuffer, Ints, LongBuffer, frozen
from game.compiled.jit import as_int, inner, kernel
from game.limits import MAX_VERTICES
from game.market.flow import WORK, Flow, repair, set_limit
from solvers.min_player.heuristics.randomness import random_below
from solvers.min_player.instance import Instance
from solvers.runtime.budget import Budget

# Steps between looks at the clock.
_WORK_PER_CALL = 4_000_000
# A guide is rounded at so many thresholds.
_THRESHOLDS = 12
# A cooling starts at this part of the mean item's copies, and has so many moves for each item.
_HOTTEST, _MOVES_PER_ITEM = 0.12, 30
# The resolution of a random chance.
_CHANCES = 2**20
_RANDOM, _COPIES, _SIZE, _BEST_SIZE, _MOVES = _COUNTERS = range(5)


class _State(NamedTuple):
    flow: Flow
    dead: Flags
    best: Flags
    counters: LongBuffer


class CopySearch:
    """The same interface as `LocalSearch`. The items may be given another ranking."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self._instance = instance
        self._flow = Flow.empty(instance.wants, instance.capacity, instance.copies)
        dead = np.zeros(len(instance.copies), np.bool_)
        self._state = _State(self._flow, dead, dead.copy(), np.zeros(len(_COUNTERS), np.int64))
        self._state.counters[_RANDOM] = seed % 2**62
        self._killable = frozen(np.flatnonzero(instance.killable)[::-1])
        self._hottest = _HOTTEST * int(instance.copies.sum()) / max(1, len(dead))
        self.dead = self._state.best

    @property
    def size(self) -> int:
        return int(self._state.counters[_BEST_SIZE])

    @property
    def work(self) -> int:
        """The steps taken so far."""
        return int(self._flow.counters[WORK])

    def unsold(self) -> Ints:
        """By item: its part of the size."""
        self.consider(self.dead[None])
        flow, short = self._flow, self._flow.waiting > 0
        first_dead = np.argsort(flow.rank)[flow.limit[short]]
        overflow = np.bincount(first_dead, flow.waiting[short], len(self.dead))
        return frozen(flow.copies * self.dead - overflow)

    def solution(self) -> FloatBuffer:
        """The dead set and its flow, as the primal variables of the relaxation."""
        self.consider(self.dead[None])
        flow = self._flow
        return np.concatenate((self.dead, flow.given / flow.capacity[flow.buyer_of]))

    def rerank(self, rank: Ints, killable: Ints) -> None:
        """Start afresh, with each item at its `rank`, and with only these items allowed to die."""
        self._killable = killable
        _rerank(self._state, frozen(rank))

    def consider(self, sets: Flags, enough: float = math.inf) -> int:
        """Size each row, and keep the best. Returns the first row that is `enough`, or NOBODY."""
        return _consider(self._state, sets.copy(), float(enough))

    def grow(self, budget: Budget, guide: FloatBuffer | None = None, exact: bool = False) -> None:
        """Start afresh from the last few items of π, or from those that lead in the `guide`.

        The set of all above one half in the guide is always tried, so `exact` changes nothing.
        """
        self.dead[:], self._state.counters[_BEST_SIZE] = False, 0
        n, killable = len(self.dead), self._instance.killable
        share = np.arange(1, n + 1) / n if guide is None else guide[:n]
        for threshold in (0.5, *np.linspace(0, 1, _THRESHOLDS + 1)[:-1]):
            self.consider((killable & (share > threshold))[None])
            if budget.expired():
                break
        self.consider(self.dead[None])
        self._state.counters[_MOVES] = _MOVES_PER_ITEM * len(self._killable) // 2
        self._drop_sold_out()

    def swap(self, budget: Budget, work: int, goal: int = MAX_VERTICES) -> None:
        """Anneal for about `work` steps, or until the size reaches `goal`."""
        size = self.size
        while work > 0 and self.size < goal and len(self._killable) and not budget.expired():
            _anneal(self._state, self._killable, self._hottest, min(work, _WORK_PER_CALL), goal)
            work -= _WORK_PER_CALL
        if self.size > size:
            self._drop_sold_out()

    def _drop_sold_out(self) -> None:
        """Leave only items that keep a copy, so that the set is dead. That loses nothing."""
        while (sold_out := self.dead & (self.unsold() <= 0)).any():
            self.dead[sold_out], self._state.counters[_BEST_SIZE] = False, 0


@inner
def _flip(state: _State, item: int) -> None:
    """Let the item die or live, and move the limits of its buyers."""
    flow = state.flow
    state.dead[item] = not state.dead[item]
    state.counters[_COPIES] += flow.copies[item] if state.dead[item] else -flow.copies[item]
    for link in range(flow.edges_of.start[item], flow.edges_of.start[item + 1]):
        buyer = as_int(flow.buyer_of[flow.edges_of.to[link]])
        if flow.limit[buyer] != NOBODY and flow.limit[buyer] < flow.rank[item]:
            continue
        limit = as_int(NOBODY)
        for edge in range(flow.wants.start[buyer], flow.wants.start[buyer + 1]):
            other = flow.wants.to[edge]
            if state.dead[other] and (limit == NOBODY or flow.rank[other] < limit):
                limit = as_int(flow.rank[other])
        set_limit(flow, buyer, limit)


@inner
def _measure(state: _State) -> int:
    size = state.counters[_COPIES] - repair(state.flow)
    if size > state.counters[_BEST_SIZE]:
        state.counters[_BEST_SIZE] = size
        for item in range(len(state.dead)):
            state.best[item] = state.dead[item]
    return int(size)


@kernel
def _rerank(state: _State, rank: Ints) -> None:
    for buyer in range(len(state.flow.limit)):
        set_limit(state.flow, buyer, as_int(NOBODY))
    for item in range(len(rank)):
        state.flow.rank[item], state.dead[item], state.best[item] = rank[item], False, False
    state.counters[_COPIES] = state.counters[_SIZE] = state.counters[_BEST_SIZE] = 0


@kernel
def _consider(state: _State, sets: FlagTable, enough: float) -> int:
    for row in range(len(sets)):
        for item in range(len(state.dead)):
            if state.dead[item] != sets[row, item]:
                _flip(state, item)
        state.counters[_SIZE] = _measure(state)
        if state.counters[_SIZE] >= enough:
            return row
    return NOBODY


@kernel
def _anneal(state: _State, items: Ints, hottest: float, allowance: int, goal: int) -> None:
    """A move flips one item, or swaps a dead one with one that is alive."""
    counters, cooling = state.counters, _MOVES_PER_ITEM * len(items)
    end = state.flow.counters[WORK] + allowance
    while state.flow.counters[WORK] < end and counters[_BEST_SIZE] < goal:
        counters[_MOVES] += 1
        temperature = hottest * (1 - counters[_MOVES] % cooling / cooling)
        one = as_int(items[random_below(counters, as_int(_RANDOM), len(items))])
        other = as_int(items[random_below(counters, as_int(_RANDOM), len(items))])
        swapping = state.dead[one] != state.dead[other]
        _flip(state, one)
        if swapping:
            _flip(state, other)
        chance = (1 + random_below(counters, as_int(_RANDOM), as_int(_CHANCES))) / _CHANCES
        size = _measure(state)
        if size >= counters[_SIZE] + temperature * math.log(chance):
            counters[_SIZE] = size
            continue
        _flip(state, one)
        if swapping:
            _flip(state, other)
