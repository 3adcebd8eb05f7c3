"""Runs the kernel of `tree` in rounds, so that it can stop, resume and use several threads.

>>> from game import generate
>>> refuter = Refuter(generate("fano"), goal=2)
>>> while refuter.running:
...     refuter.advance()
>>> refuter.refuted
True
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, IntBuffer, Ints, frozen
from game.graph import Graph
from solvers.max_player.optimal.symmetry import NO_CHAIN, next_twins, stabiliser_chain
from solvers.max_player.optimal.tree_search import explore
from solvers.max_player.optimal.tree_search.explore import Chain, Memo
from solvers.runtime.budget import Budget
from solvers.runtime.threads import on_threads

# Beyond a goal of 1, each thread has tables with an entry for each pair of items.
MOST_ITEMS = 1500
# A round's work, in units of about 50 ns. Long rounds cost less, and short ones share lemmas and
# heed the clock sooner. They start short, so that a small search needs little memory.
_FIRST_ROUND, LONGEST_ROUND = 8000, 600_000
_WORK_PER_WORD = 8
# Above this mean degree a unit takes longer, so a round has fewer, but never fewer than these.
_USUAL_DEGREE, _LEAST_WORK = 4, 100
# The words that lemmas may fill, of four bytes each. Then the cheapest are forgotten.
_MOST_WORDS = 2**27
_WORDS_PER_HEAD = 16
# Pyramids pay when an item's rivals are at most this part of all items.
_SPARSE = 0.25
# Up to this goal, a search costs less than finding the symmetries.
_SHALLOW = 2


class Symmetries:
    """A graph's stabiliser chain, which is built when a search first needs it."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._graph, self._budget = graph, budget

    @cached_property
    def chain(self) -> Chain:
        return stabiliser_chain(self._graph, self._budget)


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
    ) -> None:
        self.goal = goal
        self.refuted = False
        self.pi: Ints | None = None
        self.work = self.logged = 0
        self.log: list[IntBuffer] = []
        # The checker does not know pyramids.
        self._piece, self._proving = _piece(graph, goal, pyramids=not proving), proving
        self._chain = symmetries.chain if symmetries and goal > _SHALLOW else NO_CHAIN
        self._walkers: list[_Walker] = []
        self._known = _empty_memo(_WORDS_PER_HEAD)
        self._round = _FIRST_ROUND

    @property
    def running(self) -> bool:
        return not self.refuted and self.pi is None

    @property
    def nodes(self) -> int:
        return sum(int(walker.path.counters[explore.TIME]) for walker in self._walkers)

    def advance(self, threads: int = 1) -> None:
        """One round. Each thread walks the whole tree in an order of its own, and between rounds
        they pool their lemmas, so that each skips what another has refuted.
        """
        if self._proving or self._round < LONGEST_ROUND:
            threads = 1
        while len(self._walkers) < threads:
            preference = _preference(len(self._piece.next_twin), len(self._walkers))
            self._walkers.append(_Walker(self._piece, self.goal, preference, self._proving))
        walkers = self._walkers[:threads]

        def walk(thread: int) -> int:
            return walkers[thread].walk(self._chain, self._known, self._round)

        outcomes = on_threads(walk, threads)
        for walker, outcome in zip(walkers, outcomes, strict=True):
            self.work += walker.work
            if self._proving:
                self.log.append(walker.take_log())
                self.logged += len(self.log[-1])
            if outcome == explore.REFUTED:
                self.refuted = True
            elif outcome == explore.FOUND:
                self.pi = frozen(walker.order.pi)
            else:
                self._learn(walker.fresh, len(walker.form.key))
        self._round = min(2 * self._round, LONGEST_ROUND)

    def _learn(self, fresh: Memo, key_length: int) -> None:
        least_effort = 0
        while (needed := int(self._known.words[0] + fresh.words[0])) > len(self._known.words):
            old, self._known = self._known, _empty_memo(min(4 * needed, _MOST_WORDS))
            if len(old.words) == len(self._known.words):
                least_effort = 4 * least_effort + 4
            explore.absorb(self._known, old, key_length, least_effort)
        explore.absorb(self._known, fresh, key_length, 0)


class Dive(NamedTuple):
    """An order, the size of its largest dead set, the items that it gives up, and the work."""

    pi: Ints
    dead: int
    steps: Ints
    work: int


class Diver:
    """Goes down the tree by the steps that an order suggests, to judge it and mend its front."""

    def __init__(self, graph: Graph) -> None:
        self._piece = _piece(graph, goal=2, pyramids=False)

    def dive(self, guide: Ints, most_dead: int, allowance: int) -> Dive | None:
        """The first order with at most so many dead, if `allowance` is enough to reach it."""
        walker = _Walker(self._piece, most_dead + 1, frozen(guide[::-1]), proving=False)
        if walker.walk(NO_CHAIN, _empty_memo(_WORDS_PER_HEAD), allowance) != explore.FOUND:
            return None
        path = walker.path
        depth = path.counters[explore.DEPTH] + 1
        return Dive(frozen(walker.order.pi), int(path.dead[depth]), path.item[:depth], walker.work)


class CoreFinder:
    """Finds cores: sets of items of which each, when it is their last, can be left unsold."""

    def __init__(self, graph: Graph) -> None:
        n, buyers = len(graph.items), len(graph.buyers)
        no_twins, overlap = frozen(np.full(n, NOBODY)), frozen(graph.wanted_by.degrees())
        self._piece = explore.Piece(graph.wants, graph.wanted_by, no_twins, overlap, frozen([]))
        self._order = explore.Order(
            pi=_zeros(n),
            level=np.full(n, explore.PLACED, np.int32),
            unplaced=_zeros(buyers),
            suspects=_zeros(n),
            suspected=_zeros(n),
        )
        self._spare = _empty_seating(buyers, n)

    def within(self, pool: Ints, allowance: int = 0) -> Ints:
        """The largest core in `pool`, less the items that `allowance` steps drop from its front."""
        items = pool.astype(np.int32)
        return items[: explore.shrink(self._piece, self._order, self._spare, items, allowance)]


class _Walker:
    """One thread's place in the tree."""

    def __init__(self, piece: explore.Piece, goal: int, preference: Ints, proving: bool) -> None:
        n, buyers = len(piece.next_twin), len(piece.wants.start) - 1
        depths = 1 if goal == 1 else n + 1  # The root's core settles a goal of 1.
        self.piece, self.goal, self.proving = piece, goal, proving
        self.order = explore.Order(
            pi=_zeros(n),
            level=_zeros(n),
            unplaced=piece.wants.degrees(),
            suspects=_zeros(n),
            suspected=_zeros(n),
        )
        self.seating, self.spare = _empty_seating(buyers, n), _empty_seating(buyers, n)
        self.path = explore.Path(
            item=_zeros(depths),
            left=_zeros(depths),
            dead=_zeros(depths),
            entered=_zeros(depths, np.int64),
            candidates=_zeros(depths * n),
            listed=_zeros(depths),
            tried=_zeros(depths),
            apexes=_zeros(depths),
            victim=_zeros(depths),
            seated_before=_zeros(depths),
            used_at=_zeros(depths * n, np.int64),
            counters=_zeros(explore.COUNTERS, np.int64),
        )
        self.path.counters[[explore.DEPTH, explore.LEFT]] = -1, n
        identity = np.arange(n, dtype=np.int32)
        self.form = explore.Form(
            identity, identity.copy(), _zeros(n // explore.KEY_BITS + 1), _zeros(n)
        )
        self.log = explore.Log(_zeros(0), _zeros(depths * n * proving), _zeros(buyers))
        self.fresh = _empty_memo(_WORDS_PER_HEAD)
        self.preference = preference
        self._density = max(1, len(piece.takers.to) / (_USUAL_DEGREE * n))
        # The most words that one node can add to the lemmas and to the log.
        self._lemma_room = explore.HEADER + len(self.form.key) + depths * n // 2 + 1
        others = min(buyers, (goal - 1) * int(piece.takers.degrees().max(initial=0)))
        self._log_room = n * (goal + others + 7) + len(piece.takers.to) + 16

    def walk(self, chain: Chain, known: Memo, allowance: int) -> int:
        words = allowance // _WORK_PER_WORD
        self.fresh = _empty_memo(words + self._lemma_room)
        if self.proving:
            self.log = self.log._replace(words=_zeros(words + self._log_room))
        state = self.order, self.seating, self.spare, self.path, self.form
        lemmas = known, self.fresh, self.log
        limits = self.goal, max(_LEAST_WORK, int(allowance / self._density)), words, words
        return explore.explore(self.piece, chain, *state, *lemmas, self.preference, *limits)

    @property
    def work(self) -> int:
        """That of the latest walk."""
        return int(self.path.counters[explore.WORK] * self._density)

    def take_log(self) -> IntBuffer:
        words = self.log.words[: self.path.counters[explore.LOGGED]].copy()
        self.path.counters[explore.LOGGED] = 0
        return words


def _preference(n: int, thread: int) -> Ints:
    """The order in which a thread tries the items. The first two start from opposite ends."""
    if thread < 2:
        return frozen(np.arange(n)[:: -1 if thread else 1])
    return frozen(np.random.default_rng(thread).permutation(n))


def _piece(graph: Graph, goal: int, pyramids: bool) -> explore.Piece:
    n = len(graph.items)
    overlap, rivals = graph.wanted_by.degrees(), _zeros(0)
    if goal > 1:
        if n > MOST_ITEMS:
            raise ValueError(f"the tree search takes at most {MOST_ITEMS} items")
        shared = np.zeros((n, n), np.int32)
        for item in range(n):
            rows = [graph.wants.of(buyer) for buyer in graph.wanted_by.of(item).tolist()]
            shared[item] = np.bincount(np.concatenate(rows), minlength=n)
        np.fill_diagonal(shared, 0)
        overlap = np.maximum(1, shared.max(axis=1))
        if pyramids and np.count_nonzero(shared) <= _SPARSE * n * n:
            rivals = (shared > 0).ravel()
    twins = next_twins(graph.wanted_by)
    return explore.Piece(graph.wants, graph.wanted_by, twins, frozen(overlap), frozen(rivals))


def _zeros(length: int, dtype: type = np.int32) -> Any:
    return np.zeros(length, dtype)


def _empty_seating(buyers: int, items: int) -> explore.Seating:
    return explore.Seating(
        limit=_zeros(buyers),
        held=_zeros(buyers),
        owner=np.full(items, NOBODY, np.int32),
        seated=_zeros(3 * buyers),
        queue=_zeros(buyers + 1),
        reached_by=_zeros(items),
        reached_in=_zeros(items, np.int64),
        counters=_zeros(2, np.int64),
    )


def _empty_memo(words: int) -> Memo:
    memo = Memo(_zeros(1 << (words // _WORDS_PER_HEAD).bit_length()), _zeros(words))
    memo.words[0] = 1
    return memo
