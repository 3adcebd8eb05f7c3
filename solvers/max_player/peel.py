"""Fills π from the back with good items (Section 5), and gives an item up when there is none.

An item is good when its buyers cannot all be given other items that are not yet placed. It is then
always sold, so the order sells all but the items given up.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Adjacency, Flags, IntBuffer, Ints, LongBuffer, frozen
from game.compiled.jit import LINEAR_AND_TINY, as_int, inner, kernel_above
from game.graph import Graph
from game.orders import to_labels
from game.wording import and_more
from solvers.max_player.choice import Choice, NotApplicable, OutOfTime
from solvers.min_player.augmenting import TrialMatching, augment_trial
from solvers.runtime.budget import Budget

_WORK_PER_CALL = 20_000_000
_LEFT, _QUEUED, _CURSOR, _DEGREE, _WORK, _STAMP = range(6)


class NoPerfectOrder(NotApplicable):
    """Whichever of `items` comes last among them in π, some σ leaves it unsold (Lemma 5.2).

    >>> from solvers import order
    >>> try:
    ...     order("figure1", "perfect")
    ... except NoPerfectOrder as reason:
    ...     print(reason.items)
    ('1', '2', '3')
    """

    items: tuple[str, ...] = ()


class _Peeling(NamedTuple):
    wants: Adjacency
    wanted_by: Adjacency
    pi: IntBuffer
    placed: Flags
    given_up: Flags
    queued: Flags
    to_retest: IntBuffer  # The items that may have become good.
    fresh: IntBuffer  # By item: its buyers who want nothing that was given up.
    matching: TrialMatching
    options: IntBuffer  # By buyer: its items that are not yet placed.
    spoiled: Flags  # By buyer: whether it wants an item that was given up.
    counters: LongBuffer


def peel(graph: Graph, budget: Budget) -> Choice:
    """Place items that are sure to sell last, and give one up when there is none. Fast and good."""
    return peel_along(graph, budget)


def peel_along(graph: Graph, budget: Budget, guide: Ints | None = None) -> Choice:
    """Give up the last item of `guide`, or with no guide the one with the most fresh buyers."""
    pi, given_up = _peel(graph, budget, guide)
    lost = pi[given_up[pi]]
    details = {"given_up": list(to_labels(lost, graph.items))}
    return Choice(pi, len(pi) - len(lost), "Observation 5.1", details)


def perfect(graph: Graph, budget: Budget) -> Choice:
    """An order that always sells every item, or the items that rule one out (Theorem 1.1)."""
    pi, given_up = _peel(graph, budget, None)
    if len(pi) - given_up.sum() == graph.max_matching:
        return Choice(pi, graph.max_matching, "Theorem 1.1")
    if budget.expired():
        raise OutOfTime("time ran out before a perfect π was found or ruled out")
    stuck = to_labels(np.sort(pi[: np.flatnonzero(given_up[pi])[-1] + 1]), graph.items)
    shown = ", ".join(stuck[:30]) + and_more(len(stuck), 30)
    error = NoPerfectOrder(
        f"no π sells every item: whichever of {{{shown}}} is ranked last can be left unsold"
    )
    error.items = stuck
    raise error


def _peel(graph: Graph, budget: Budget, guide: Ints | None) -> tuple[Ints, Flags]:
    n, buyers = len(graph.items), len(graph.buyers)
    fresh = graph.wanted_by.degrees()
    degree_sought = int(fresh.max(initial=0)) if guide is None else 0
    state = _Peeling(
        wants=graph.wants,
        wanted_by=graph.wanted_by,
        pi=np.empty(n, np.int32),
        placed=np.zeros(n, np.bool_),
        given_up=np.zeros(n, np.bool_),
        queued=np.ones(n, np.bool_),
        to_retest=np.arange(n, dtype=np.int32),
        fresh=fresh,
        matching=TrialMatching.empty(buyers, n),
        options=graph.wants.degrees(),
        spoiled=np.zeros(buyers, np.bool_),
        counters=np.array([n, n, 0, degree_sought, 0, 0], np.int64),
    )
    to_give_up = frozen((np.arange(n) if guide is None else guide)[::-1])
    while _advance(state, to_give_up, _WORK_PER_CALL):
        if budget.expired():
            state.pi[: state.counters[_LEFT]] = np.flatnonzero(~state.placed)
            return frozen(state.pi), state.given_up | ~state.placed
    return frozen(state.pi), state.given_up


@inner
def _is_good(state: _Peeling, item: int) -> bool:
    buyers = state.wanted_by.to[state.wanted_by.start[item] : state.wanted_by.start[item + 1]]
    # A buyer with more options than there are such buyers is served whatever the others take.
    crowd, before = len(buyers), len(buyers) + 1
    while crowd < before:
        crowd, before = 0, crowd
        for buyer in buyers:
            crowd += state.options[buyer] <= before
        state.counters[_WORK] += 1 + len(buyers)
    trial, end = state.counters[_STAMP] + 1, len(state.pi)
    for buyer in buyers:
        if state.options[buyer] <= crowd:
            state.counters[_STAMP] += 1
            search = state.counters[_STAMP]
            state.matching.reached_in[item] = search  # So that nobody is given the item itself.
            stuck, visits = augment_trial(
                state.wants, state.placed, end, state.matching, as_int(buyer), trial, search
            )
            state.counters[_WORK] += visits
            if stuck:
                return True
    return False


@inner
def _place(state: _Peeling, item: int, good: bool, largest_degree: int) -> None:
    state.counters[_LEFT] -= 1
    state.pi[state.counters[_LEFT]] = item
    state.placed[item], state.given_up[item] = True, not good
    for buyer in state.wanted_by.to[state.wanted_by.start[item] : state.wanted_by.start[item + 1]]:
        state.options[buyer] -= 1
        spoils = not good and not state.spoiled[buyer]
        state.spoiled[buyer] |= spoils
        if spoils or state.options[buyer] <= largest_degree:
            for other in state.wants.to[state.wants.start[buyer] : state.wants.start[buyer + 1]]:
                state.counters[_WORK] += 1
                state.fresh[other] -= spoils
                if not state.placed[other] and not state.queued[other]:
                    state.queued[other] = True
                    state.to_retest[state.counters[_QUEUED]] = other
                    state.counters[_QUEUED] += 1


@kernel_above(LINEAR_AND_TINY)
def _advance(state: _Peeling, to_give_up: Ints, allowance: int) -> bool:
    """Place items until the allowance is spent. Returns whether any are left."""
    counters = state.counters
    counters[_WORK] = largest_degree = 0
    for item in range(len(to_give_up)):
        degree = state.wanted_by.start[item + 1] - state.wanted_by.start[item]
        largest_degree = max(largest_degree, degree)
    while counters[_LEFT] and counters[_WORK] < allowance:
        counters[_WORK] += 1
        good = counters[_QUEUED] > 0
        if good:
            counters[_QUEUED] -= 1
            item = state.to_retest[counters[_QUEUED]]
            state.queued[item] = False
            chosen = _is_good(state, item)
        else:  # `fresh` only falls, so one pass for each count finds the highest.
            item = to_give_up[counters[_CURSOR]]
            chosen = not state.placed[item] and state.fresh[item] >= counters[_DEGREE]
            counters[_CURSOR] = (counters[_CURSOR] + 1) % len(to_give_up)
            counters[_DEGREE] -= counters[_CURSOR] == 0
        if chosen:
            _place(state, item, good, largest_degree)
    return bool(counters[_LEFT] > 0)
