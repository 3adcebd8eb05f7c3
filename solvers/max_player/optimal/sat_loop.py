"""The best π by counterexamples: SAT proposes an order, and the adversary refutes it.

A variable says that one item is before another. A dead set D, with the item m(u) that each of its
buyers is given, stays dead in every order in which each m(u) is before all that u wants in D. The
clause against that is learned.

It is far slower than the tree search, but searches in its own way, and so gives a second opinion.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice, pairwise

import numpy as np

from game.compiled.arrays import Ints, frozen
from game.graph import Graph
from game.matching import greedy_matching
from solvers.max_player.optimal.symmetry import generators, orbits, twin_classes
from solvers.max_player.peel import peel
from solvers.min_player.adversary import worst_case
from solvers.min_player.dead_sets import Attack
from solvers.runtime.budget import Budget

_CONFLICTS_PER_CALL = 2000
_CLAUSES_PER_ROUND = 12
# The random symmetries under which each clause is learned again.
_IMAGES = 8


class Symmetry:
    """What the loop makes of a graph's twins and symmetries."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._moves = generators(graph, budget)
        self._twins = twin_classes(graph.wanted_by)
        self._rng = np.random.default_rng(budget.seed)
        self._element = np.arange(len(graph.items), dtype=np.int32)

    def rules(self) -> Iterator[list[tuple[int, int]]]:
        """Clauses of (earlier, later) pairs that some image of every order meets.

        Twins are sorted. A symmetry that keeps them so makes the last item the highest-numbered of
        its orbit.
        """
        n = len(self._element)
        yield from ([pair] for items in self._twins for pair in pairwise(items))
        for orbit in orbits(self._moves, n):
            for item in orbit[:-1]:
                yield [(item, other) for other in range(n) if other != item]

    def images(self, pairs: Ints) -> Iterator[Ints]:
        """The pairs, and their images under a few random symmetries, which refute as well."""
        yield pairs
        for _ in range(_IMAGES if self._moves else 0):
            for move in self._rng.integers(len(self._moves), size=3):
                self._element = self._moves[move][self._element]
            yield self._element[pairs]


def best_value(graph: Graph, budget: Budget, *, plain: bool = False) -> tuple[int, int]:
    """Bounds on the best π's value.

    `plain` has no start, learns one clause a round and ignores symmetry: the benchmark's baseline.
    """
    value = 0 if plain else peel(graph, budget).guarantee
    for better in _better_values(graph, value, budget, plain):
        value = value if better is None else better
        if budget.expired():
            return value, graph.max_matching
    return value, value


def _better_values(graph: Graph, value: int, budget: Budget, plain: bool) -> Iterator[int | None]:
    """The values of ever better orders, with None in between. It ends when none is better."""
    from pysat.solvers import Solver

    n = len(graph.items)
    before = np.zeros((n, n), np.int64)
    before[np.triu_indices(n, 1)] = np.arange(1, n * (n - 1) // 2 + 1)
    before -= before.T
    symmetry = None if plain else Symmetry(graph, budget)
    # On the main thread python-sat takes Ctrl-C for itself, and turns it into an error.
    with Solver(name="cadical195") as sat, ThreadPoolExecutor(1) as aside:
        for a in range(n):
            row = before[a].tolist()
            for b, c in combinations(range(a + 1, n), 2):
                sat.add_clause([-row[b], -int(before[b, c]), row[c]])
                sat.add_clause([row[b], int(before[b, c]), -row[c]])
            yield None
        for clause in symmetry.rules() if symmetry else ():
            sat.add_clause([int(before[pair]) for pair in clause])
        while value < graph.max_matching:
            yield None
            sat.conf_budget(_CONFLICTS_PER_CALL)
            verdict = aside.submit(sat.solve_limited).result()
            if verdict is None:
                continue
            if not verdict:
                return
            truth = np.zeros(n * n + 1, int)
            truth[[literal for literal in sat.get_model() if literal > 0]] = 1
            ahead = np.where(before > 0, truth[abs(before)], 1 - truth[abs(before)])
            pi = frozen(np.argsort(-ahead.sum(axis=1), kind="stable"))
            attack = worst_case(graph, pi, budget.silent())
            if attack.lower > value:
                value = attack.lower
                yield value
            if attack.upper <= value:  # Otherwise time has run out.
                for pairs in _refutations(graph, pi, attack, n if plain else n - value):
                    for image in symmetry.images(pairs) if symmetry else [pairs]:
                        sat.add_clause(sorted(set(before[image[0], image[1]].tolist())))


def _refutations(graph: Graph, pi: Ints, attack: Attack, size: int) -> Iterator[Ints]:
    """For dead sets of just `size` items, the pairs (dead item, given item) of their clauses."""
    given = greedy_matching(graph.wants, attack.sigma, pi)
    dead = attack.dead[::-1].tolist()
    for subset in islice(combinations(dead, min(size, len(dead))), _CLAUSES_PER_ROUND):
        pairs = [(item, given[buyer]) for item in subset for buyer in graph.wanted_by.of(item)]
        yield np.array(pairs, np.int32).reshape(-1, 2).T
