"""Sets up the arrays of the tree search, and calls its kernel for one thread."""

from typing import Any

import numpy as np

from game.compiled.arrays import NOBODY, IntBuffer, Ints, frozen
from game.graph import Graph
from solvers.max_player.optimal.symmetry import Chain, next_twins
from solvers.max_player.optimal.tree_search.explore import explore
from solvers.max_player.optimal.tree_search.lemmas import HEADER, KEY_BITS, Form, Memo
from solvers.max_player.optimal.tree_search.matching import Matching
from solvers.max_player.optimal.tree_search.proof_log import Log
from solvers.max_player.optimal.tree_search.state import (
    COUNTERS,
    DEPTH,
    LEFT,
    LOGGED,
    WORK,
    Incidence,
    Order,
    Path,
)

# Beyond a goal of 1, each thread has tables with an entry for each pair of items.
MOST_ITEMS = 1500
# A round may add one word of lemmas, and one of the log, for so much of its work.
_WORK_PER_WORD = 8
# Above this mean degree a unit takes longer, so a round has fewer, but never fewer than these.
_USUAL_DEGREE, _LEAST_WORK = 4, 100
WORDS_PER_HEAD = 16
# Pyramids pay when an item's rivals are at most this part of all items.
_SPARSE = 0.25


class Walker:
    """One thread's place in the tree."""

    def __init__(self, graph: Incidence, goal: int, preference: Ints, proving: bool) -> None:
        n, buyers = len(graph.next_twin), len(graph.wants.start) - 1
        depths = 1 if goal == 1 else n + 1  # The root's core settles a goal of 1.
        self.incidence, self.goal, self.proving = graph, goal, proving
        self.order = Order(
            pi=zeros(n),
            position=zeros(n),
            unplaced=graph.wants.degrees(),
            to_retest=zeros(n),
            queued=zeros(n),
        )
        self.matching, self.scratch = empty_matching(buyers, n), empty_matching(buyers, n)
        self.path = Path(
            item=zeros(depths),
            left=zeros(depths),
            dead=zeros(depths),
            entered=zeros(depths, np.int64),
            candidates=zeros(depths * n),
            listed=zeros(depths),
            tried=zeros(depths),
            apexes=zeros(depths),
            dead_step=zeros(depths),
            served_before=zeros(depths),
            used_at=zeros(depths * n, np.int64),
            counters=zeros(COUNTERS, np.int64),
        )
        self.path.counters[[DEPTH, LEFT]] = -1, n
        identity = np.arange(n, dtype=np.int32)
        self.form = Form(identity, identity.copy(), zeros(n // KEY_BITS + 1), zeros(n))
        self.log = Log(zeros(0), zeros(depths * n * proving), zeros(buyers))
        self.fresh = empty_memo(WORDS_PER_HEAD)
        self.preference = preference
        self._density = max(1, len(graph.wanted_by.to) / (_USUAL_DEGREE * n))
        # The most words that one node can add to the lemmas and to the log.
        self._lemma_room = HEADER + len(self.form.key) + depths * n // 2 + 1
        others = min(buyers, (goal - 1) * int(graph.wanted_by.degrees().max(initial=0)))
        self._log_room = n * (goal + others + 7) + len(graph.wanted_by.to) + 16

    def walk(self, chain: Chain, known: Memo, allowance: int) -> int:
        words = allowance // _WORK_PER_WORD
        self.fresh = empty_memo(words + self._lemma_room)
        if self.proving:
            self.log = self.log._replace(words=zeros(words + self._log_room))
        state = self.order, self.matching, self.scratch, self.path, self.form
        lemmas = known, self.fresh, self.log
        limits = self.goal, max(_LEAST_WORK, int(allowance / self._density)), words, words
        return explore(self.incidence, chain, *state, *lemmas, self.preference, *limits)

    @property
    def work(self) -> int:
        """That of the latest walk."""
        return int(self.path.counters[WORK] * self._density)

    def take_log(self) -> IntBuffer:
        words = self.log.words[: self.path.counters[LOGGED]].copy()
        self.path.counters[LOGGED] = 0
        return words


def prepare(graph: Graph, goal: int, pyramids: bool) -> Incidence:
    n = len(graph.items)
    overlap, rivals = graph.wanted_by.degrees(), zeros(0)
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
    return Incidence(graph.wants, graph.wanted_by, twins, frozen(overlap), frozen(rivals))


def zeros(length: int, dtype: type = np.int32) -> Any:
    return np.zeros(length, dtype)


def empty_matching(buyers: int, items: int) -> Matching:
    return Matching(
        limit=zeros(buyers),
        held=zeros(buyers),
        owner=np.full(items, NOBODY, np.int32),
        served=zeros(3 * buyers),
        queue=zeros(buyers + 1),
        reached_by=zeros(items),
        reached_in=zeros(items, np.int64),
        counters=zeros(2, np.int64),
    )


def empty_memo(words: int) -> Memo:
    memo = Memo(zeros(1 << (words // WORDS_PER_HEAD).bit_length()), zeros(words))
    memo.words[0] = 1
    return memo
