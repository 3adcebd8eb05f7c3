"""Large dead sets without proof: greedy growth, then a random walk by swaps.

The dead set comes with a matching that keeps it dead. Adding an item repairs the matching along
augmenting paths. When a search fails, the buyers that it met are too many for their items, and
reviving the first dead item of one of them makes room.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Flags, FloatBuffer, IntBuffer, Ints, LongBuffer
from game.compiled.jit import as_int, inner, kernel
from solvers.min_player.augmenting import Paths, find_path
from solvers.min_player.heuristics.copy_search import CopySearch
from solvers.min_player.heuristics.randomness import random_below
from solvers.min_player.instance import Instance, has_copies
from solvers.runtime.budget import Budget

# Steps between looks at the clock.
_WORK_PER_CALL = 4_000_000
# Longer searches nearly always fail, and would make large graphs quadratic.
_LONGEST_SEARCH = 300
_UNCHANGED = -2
# What a move costs beside its searches, and a buyer in a search, in visits of an edge.
_MOVE_STEPS, _BUYER_STEPS = 10, 2
# Shares that agree to so many digits tie, and then the later item goes first.
_SHARE_DIGITS = 2
# With a guide, an item is tried this much more often for each unit of its share. Those that the
# guide is sure of are nearly always dead already, and get a fixed number of tickets.
_TICKETS_PER_SHARE, _SURE, _TICKETS_WHEN_SURE = 30, 0.99, 10
# Even a sure item may be swapped out, or the walk could not leave the guide.
_MOST_LOYALTY = 0.99
_SEARCHES, _CHANGES, _WORK, _RANDOM, _SIZE, _SERVED, _PATIENCE = _COUNTERS = range(7)


class _State(NamedTuple):
    dead: Flags
    loyalty: FloatBuffer  # By item: the chance that it refuses to be swapped out.
    owner: IntBuffer  # By item: the buyer that it is given to.
    held: IntBuffer  # By buyer: how many items it has been given.
    limit: IntBuffer  # By buyer: its first dead item, or the number of items.
    paths: Paths
    changed: IntBuffer  # The items whose owner this move changed, to undo it,
    former: IntBuffer  # and by item the former owner, or `_UNCHANGED`.
    counters: LongBuffer


class LocalSearch:
    """A dead set of one instance, which swaps never make smaller."""

    def __init__(self, instance: Instance, seed: int) -> None:
        n, buyers = len(instance.killable), len(instance.capacity)
        self._instance = instance
        self._killable = np.flatnonzero(instance.killable)[::-1].astype(np.int32)
        self._candidates = self._killable
        self._state = _State(
            dead=np.zeros(n, np.bool_),
            loyalty=np.zeros(n),
            owner=np.full(n, NOBODY, np.int32),
            held=np.zeros(buyers, np.int32),
            limit=np.full(buyers, n, np.int32),
            paths=Paths.empty(buyers),
            changed=np.empty(n, np.int32),
            former=np.full(n, _UNCHANGED, np.int32),
            counters=np.zeros(len(_COUNTERS), np.int64),
        )
        self._state.counters[[_RANDOM, _PATIENCE]] = seed % 2**62, _LONGEST_SEARCH
        self.dead = self._state.dead

    @property
    def size(self) -> int:
        return int(self._state.counters[_SIZE])

    @property
    def work(self) -> int:
        """The steps taken so far."""
        return int(self._state.counters[_WORK])

    def unsold(self) -> Flags:
        """By item: its part of the size."""
        return self.dead

    def solution(self) -> FloatBuffer:
        """The dead set and its matching, as the primal variables of the relaxation."""
        buyers = self._instance.wants.sources()
        given = self._state.owner[self._instance.wants.to] == buyers
        return np.concatenate((self.dead, given / self._instance.capacity[buyers]))

    def grow(self, budget: Budget, guide: FloatBuffer | None = None, exact: bool = False) -> None:
        """Start afresh and add items greedily, from the end of π or by their falling `guide`.

        A guide is a fractional dead set; later swaps lean towards it.
        With `exact`, no search is cut short.
        """
        order = self._candidates = self._killable
        if guide is not None:
            share = guide[order]
            tickets = np.where(share < _SURE, 1 + _TICKETS_PER_SHARE * share, _TICKETS_WHEN_SURE)
            self._candidates = np.repeat(order, tickets.astype(int))
            self._state.loyalty[order] = _MOST_LOYALTY * share
            order = order[np.argsort(-share.round(_SHARE_DIGITS), kind="stable")]
        state = self._state
        state.dead[:], state.owner[:], state.held[:] = False, NOBODY, 0
        state.limit[:], state.counters[[_SIZE, _SERVED]] = len(state.dead), 0
        state.counters[_PATIENCE] = len(state.held) + 1 if exact else _LONGEST_SEARCH
        done = 0
        while done < len(order) and (done == 0 or not budget.expired()):
            done += _advance(self._instance, state, order[done:], _WORK_PER_CALL, len(order), False)

    def swap(self, budget: Budget, work: int, goal: int) -> None:
        """Swap items at random for about `work` steps, or until `goal` items are dead."""
        goal = min(goal, len(self._killable))
        while work > 0 and self.size < goal and not budget.expired():
            allowance = min(work, _WORK_PER_CALL)
            _advance(self._instance, self._state, self._candidates, allowance, goal, True)
            work -= allowance


def new_search(instance: Instance, seed: int) -> LocalSearch | CopySearch:
    return CopySearch(instance, seed) if has_copies(instance) else LocalSearch(instance, seed)


@inner
def _random(state: _State, below: int) -> int:
    return random_below(state.counters, as_int(_RANDOM), as_int(below))


@inner
def _give(state: _State, item: int, buyer: int) -> None:
    owner = state.owner[item]
    if state.former[item] == _UNCHANGED:
        state.former[item] = owner
        state.changed[state.counters[_CHANGES]] = item
        state.counters[_CHANGES] += 1
    if owner != NOBODY:
        state.held[owner] -= 1
    if buyer != NOBODY:
        state.held[buyer] += 1
    state.owner[item] = buyer


@inner
def _set_dead(instance: Instance, state: _State, item: int, dead: bool, release: bool) -> None:
    """Update the limits of the item's buyers. With `release`, they drop what they cannot use."""
    wants, n = instance.wants, len(state.dead)
    state.dead[item] = dead
    state.counters[_SIZE] += 1 if dead else -1
    for link in range(instance.wanted_by.start[item], instance.wanted_by.start[item + 1]):
        buyer = instance.wanted_by.to[link]
        if state.limit[buyer] < item:
            continue
        limit = item if dead else n
        for edge in range(wants.start[buyer + 1] - 1, wants.start[buyer] - 1, -1):
            other = wants.to[edge]
            if other < item:
                break
            state.counters[_WORK] += 1
            if not dead and state.dead[other]:
                limit = other
            if dead and release and state.owner[other] == buyer:
                _give(state, other, NOBODY)
        if state.limit[buyer] == n:
            state.counters[_SERVED] += instance.capacity[buyer]
        elif limit == n:
            state.counters[_SERVED] -= instance.capacity[buyer]
        state.limit[buyer] = limit
        if limit == n and release:
            for edge in range(wants.start[buyer], wants.start[buyer + 1]):
                if state.owner[wants.to[edge]] == buyer:
                    _give(state, wants.to[edge], NOBODY)


@inner
def _augment(instance: Instance, state: _State, root: int) -> int:
    """Find `root` one more item. Returns 0, or on failure how many buyers `queue` holds."""
    counters, paths = state.counters, state.paths
    counters[_SEARCHES] += 1
    search, patience = counters[_SEARCHES], counters[_PATIENCE]
    edge, looked_at, met, visits = find_path(
        instance.wants, state.limit, state.owner, paths, as_int(root), search, patience
    )
    counters[_WORK] += visits + _BUYER_STEPS * (looked_at - (edge != NOBODY))
    if edge == NOBODY:
        return met
    buyer = paths.queue[looked_at - 1]
    _give(state, instance.wants.to[edge], buyer)
    while buyer != root:
        _give(state, paths.gives_up[buyer], paths.gives_to[buyer])
        buyer = paths.gives_to[buyer]
    return 0


@inner
def _kill(instance: Instance, state: _State, item: int, may_revive: bool) -> None:
    """Add `item` to the dead set, if need be and allowed in place of another, or change nothing."""
    _set_dead(instance, state, item, True, True)
    revived = as_int(NOBODY)
    # On a dense graph, counting spares most of the searches that would fail.
    failed = not may_revive and state.counters[_SIZE] + state.counters[_SERVED] > len(state.dead)
    for link in range(instance.wanted_by.start[item], instance.wanted_by.start[item + 1]):
        buyer = instance.wanted_by.to[link]
        while not failed and state.held[buyer] < instance.capacity[buyer]:
            met = _augment(instance, state, buyer)
            failed = met > 0
            if failed and may_revive and revived == NOBODY:
                offset = _random(state, met)
                for step in range(met):
                    blocker = state.limit[state.paths.queue[(offset + step) % met]]
                    if blocker != item and _random(state, 1024) >= 1024 * state.loyalty[blocker]:
                        revived, failed = as_int(blocker), False
                        _set_dead(instance, state, revived, False, True)
                        break
    if failed:
        _set_dead(instance, state, item, False, False)
        if revived != NOBODY:
            _set_dead(instance, state, revived, True, False)
    for index in range(state.counters[_CHANGES]):
        changed = state.changed[index]
        if failed:
            _give(state, changed, state.former[changed])
        state.former[changed] = _UNCHANGED
    state.counters[_CHANGES] = 0
    state.counters[_WORK] += _MOVE_STEPS


@kernel
def _advance(
    instance: Instance, state: _State, items: Ints, allowance: int, goal: int, swapping: bool
) -> int:
    """Try to add `items` in turn, or when `swapping` at random. Returns the number of tries."""
    end = state.counters[_WORK] + allowance
    tries = 0
    while state.counters[_WORK] < end and state.counters[_SIZE] < goal:
        if not swapping and tries == len(items):
            break
        item = as_int(items[_random(state, len(items)) if swapping else tries])
        tries += 1
        state.counters[_WORK] += 1
        if not state.dead[item]:
            _kill(instance, state, item, swapping)
    return tries
