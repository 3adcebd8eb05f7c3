"""Runs the kernel of `explore` in rounds, so that it can stop, resume and use several threads.

>>> from game import generate
>>> refuter = Refuter(generate("fano"), goal=2)
>>> while refuter.running:
...     refuter.advance()
>>> refuter.refuted
True
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, IntBuffer, Ints, frozen
from game.graph import Graph
from solvers.max_player.optimal.symmetry import NO_CHAIN, Symmetries
from solvers.max_player.optimal.tree_search.explore import FOUND, REFUTED
from solvers.max_player.optimal.tree_search.lemmas import Memo, absorb
from solvers.max_player.optimal.tree_search.peeling import shrink
from solvers.max_player.optimal.tree_search.state import DEPTH, PLACED, TIME, Incidence, Order
from solvers.max_player.optimal.tree_search.walker import (
    WORDS_PER_HEAD,
    Walker,
    empty_matching,
    empty_memo,
    prepare,
    zeros,
)
from solvers.runtime.threads import on_threads

# A round's work, in units of about 50 ns. Long rounds cost less, and short ones share lemmas and
# heed the clock sooner. They start short, so that a small search needs little memory.
_FIRST_ROUND, LONGEST_ROUND = 8000, 600_000
# The words that lemmas may fill, of four bytes each. Their table grows by this factor.
_MOST_WORDS, _GROWTH = 2**25, 4
# Then the cheapest are forgotten. Each pass keeps those that took so many times as many nodes.
_EFFORT_STEP = 2
# Up to this goal, a search costs less than finding the symmetries.
_SHALLOW = 2


class Refuter:
    """Decides whether every π of `graph`, whose items all have buyers, leaves `goal` items dead.

    In the end either it is `refuted` that some π leaves fewer, or `pi` is one that does.
    With `proving`, `log` collects the proof, and there is one thread.
    """

    def __init__(
        self,
        graph: Graph,
        goal: int,
        symmetries: Symmetries | None = None,
        *,
        proving: bool = False,
        pyramids: bool = True,
    ) -> None:
        self.goal = goal
        self.refuted = False
        self.pi: Ints | None = None
        self.work = self.logged = 0
        self.log: list[IntBuffer] = []
        # The checker does not know pyramids.
        self._incidence, self._proving = prepare(graph, goal, pyramids and not proving), proving
        self._chain = symmetries.chain if symmetries and goal > _SHALLOW else NO_CHAIN
        self._walkers: list[Walker] = []
        self._known = empty_memo(WORDS_PER_HEAD)
        self._round = _FIRST_ROUND

    @property
    def running(self) -> bool:
        return not self.refuted and self.pi is None

    @property
    def nodes(self) -> int:
        return sum(int(walker.path.counters[TIME]) for walker in self._walkers)

    def advance(self, threads: int = 1) -> None:
        """One round. Each thread walks the whole tree in an order of its own, and between rounds
        they pool their lemmas, so that each skips what another has refuted.
        """
        if self._proving or self._round < LONGEST_ROUND:
            threads = 1
        while len(self._walkers) < threads:
            preference = _preference(len(self._incidence.next_twin), len(self._walkers))
            self._walkers.append(Walker(self._incidence, self.goal, preference, self._proving))
        walkers = self._walkers[:threads]

        def walk(thread: int) -> int:
            return walkers[thread].walk(self._chain, self._known, self._round)

        outcomes = on_threads(walk, threads)
        for walker, outcome in zip(walkers, outcomes, strict=True):
            self.work += walker.work
            if self._proving:
                self.log.append(walker.take_log())
                self.logged += len(self.log[-1])
            if outcome == REFUTED:
                self.refuted = True
            elif outcome == FOUND:
                self.pi = frozen(walker.order.pi)
            else:
                self._learn(walker.fresh, len(walker.form.key))
        self._round = min(2 * self._round, LONGEST_ROUND)

    def _learn(self, fresh: Memo, key_length: int) -> None:
        new, old = _used(fresh), _used(self._known)
        if len(old) + len(new) > len(self._known.words):
            self._make_room(len(new), key_length)
        absorb(self._known, new, key_length, 0)

    def _make_room(self, words: int, key_length: int) -> None:
        """Move the lemmas to a larger table. In the largest, forget until half of it is free."""
        old = _used(self._known)
        if len(self._known.words) < _MOST_WORDS:
            size = _MOST_WORDS
            while size // _GROWTH >= len(old) + words:
                size //= _GROWTH
            self._known = empty_memo(max(size, len(old) + words))
            absorb(self._known, old, key_length, 0)
            return
        least_effort = 1
        while len(old) > 1 and len(old) + words > _MOST_WORDS // 2:
            least_effort *= _EFFORT_STEP
            self._known.heads[:], self._known.words[0] = 0, 1
            absorb(self._known, old, key_length, least_effort)
            old = _used(self._known)


class Dive(NamedTuple):
    """An order, the size of its largest dead set, the items that it gives up, and the work."""

    pi: Ints
    dead: int
    steps: Ints
    work: int


class Diver:
    """Goes down the tree by the steps that an order suggests, to judge it and mend its front."""

    def __init__(self, graph: Graph) -> None:
        self._incidence = prepare(graph, goal=2, pyramids=False)

    def dive(self, guide: Ints, most_dead: int, allowance: int) -> Dive | None:
        """The first order with at most so many dead, if `allowance` is enough to reach it."""
        walker = Walker(self._incidence, most_dead + 1, frozen(guide[::-1]), proving=False)
        if walker.walk(NO_CHAIN, empty_memo(WORDS_PER_HEAD), allowance) != FOUND:
            return None
        path = walker.path
        depth = path.counters[DEPTH] + 1
        return Dive(frozen(walker.order.pi), int(path.dead[depth]), path.item[:depth], walker.work)


class CoreFinder:
    """Finds cores: sets of items of which each, when it is their last, can be left unsold."""

    def __init__(self, graph: Graph) -> None:
        n, buyers = len(graph.items), len(graph.buyers)
        no_twins, overlap = frozen(np.full(n, NOBODY)), frozen(graph.wanted_by.degrees())
        self._incidence = Incidence(graph.wants, graph.wanted_by, no_twins, overlap, frozen([]))
        self._order = Order(
            pi=zeros(n),
            position=np.full(n, PLACED, np.int32),
            unplaced=zeros(buyers),
            to_retest=zeros(n),
            queued=zeros(n),
        )
        self._scratch = empty_matching(buyers, n)

    def within(self, pool: Ints, allowance: int = 0) -> Ints:
        """The largest core in `pool`, less the items that `allowance` steps drop from its front."""
        items = pool.astype(np.int32)
        return items[: shrink(self._incidence, self._order, self._scratch, items, allowance)]


def _used(memo: Memo) -> IntBuffer:
    return memo.words[: memo.words[0]]


def _preference(n: int, thread: int) -> Ints:
    """The order in which a thread tries the items. The first two start from opposite ends."""
    if thread < 2:
        return frozen(np.arange(n)[:: -1 if thread else 1])
    return frozen(np.random.default_rng(thread).permutation(n))
