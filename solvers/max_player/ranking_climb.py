"""A local search for a good ranking of whole items, against a quick adversary that proves nothing.

The dead sets that the adversary has found refute most moves, for the price of a few flows. Only a
ranking that does better against all of them meets the adversary itself.
"""

import numpy as np

from game.compiled.arrays import NOBODY, Flags, Ints, frozen, positions
from game.market.copies import Stock
from solvers.min_player.heuristics.copy_search import CopySearch
from solvers.min_player.instance import runs_instance
from solvers.runtime.budget import Budget

# The dead sets that are kept. More refute more moves, and slow each move that they do not refute.
_REMEMBERED = 60
# The adversary's work on one ranking, in steps for each item and edge. Less lets false gains by.
_ATTACK_STEPS = 40
# The moves without a gain, for each item, that end a climb.
_TRIES_PER_ITEM = 40
# How often a move takes a dead item forward, and not any item anywhere.
_FORWARD_MOVES = 0.4


def copy_search(stock: Stock, seed: int) -> CopySearch:
    """The quick adversary on the kinds, for any ranking of them."""
    return CopySearch(
        runs_instance(stock, frozen(np.arange(len(stock.copies))), stock.copies), seed
    )


class RankingClimb:
    def __init__(self, stock: Stock, seed: int) -> None:
        count = len(stock.copies)
        self._adversary, self._kinds = copy_search(stock, seed), frozen(np.arange(count))
        self._work = _ATTACK_STEPS * count * stock.kinds.edge_count
        self._rng = np.random.default_rng([seed, 6])
        self._sets: Flags = np.zeros((1, count), np.bool_)  # The latest to be of use come first.

    def run(self, ranking: Ints, budget: Budget, fewest_dead: int) -> Ints:
        """The ranking with the smallest dead set that was met, down to `fewest_dead`."""
        best, tries = ranking, 0
        least = dead = self._attack(ranking, budget)
        while tries < _TRIES_PER_ITEM * len(best) and least > fewest_dead and not budget.expired():
            tries += 1
            moved = self._move(ranking)
            if self._is_refuted(moved, dead + 1):
                continue
            ranking, dead = moved, self._adversary.size
            if dead < least:
                dead = self._attack(ranking, budget)
            if dead < least and not budget.expired():
                best, least, tries = ranking, dead, 0
        return best

    def _move(self, ranking: Ints) -> Ints:
        rng = self._rng
        kind, target = rng.integers(len(ranking), size=2)
        if rng.random() < _FORWARD_MOVES and self._sets[0].any():
            kind = rng.choice(np.flatnonzero(self._sets[0]))
            target = rng.integers(positions(ranking)[kind] + 1)
        return frozen(np.insert(ranking[ranking != kind], target, kind))

    def _is_refuted(self, ranking: Ints, dead: int) -> bool:
        """Whether a known set leaves so many unsold."""
        self._adversary.rerank(positions(ranking), self._kinds)
        row = self._adversary.consider(self._sets, dead)
        if row != NOBODY:
            self._sets[: row + 1] = np.roll(self._sets[: row + 1], 1, axis=0)
        return row != NOBODY

    def _attack(self, ranking: Ints, budget: Budget) -> int:
        adversary = self._adversary
        adversary.rerank(positions(ranking), self._kinds)
        adversary.consider(self._sets)
        adversary.consider(adversary.dead[None])  # The walk starts from the best of them.
        adversary.swap(budget, self._work)
        others = self._sets[(self._sets != adversary.dead).any(axis=1)]
        self._sets = np.vstack((adversary.dead, others))[:_REMEMBERED]
        return adversary.size
