"""A search for a good ranking of whole items, against a quick adversary that proves nothing.

Items are ranked by a score, which starts as their buyers for each copy. Those that the adversary
leaves unsold drift forwards, and all drift slowly back to where they began. The dead sets found so
far refute most rankings for the price of a few flows, so only the others meet the adversary itself.
"""

import numpy as np

from game.compiled.arrays import NOBODY, Flags, Ints, frozen, positions
from game.market.copies import Stock
from solvers.min_player.heuristics.copy_search import CopySearch
from solvers.min_player.instance import runs_instance
from solvers.runtime.budget import Budget

# The dead sets that are kept. More refute more moves, and slow each move that they do not refute.
_REMEMBERED = 60
# The adversary's work on one ranking, in steps for each item and edge, and at most. Less lets
# false gains by.
_ATTACK_STEPS, _MOST_ATTACK_STEPS = 40, 50_000_000
# A ranking that seems the best so far meets the adversary so many times more.
_CONFIRMATIONS = 3
# The rankings without a gain, for each item, that end a climb.
_TRIES_PER_ITEM = 60
# The range of how far a dead item's score falls at most, and the part of the drift that stays.
_DRIFTS, _MEMORY = (0.005, 0.03), 0.99


def copy_search(stock: Stock, seed: int) -> CopySearch:
    """The quick adversary on the kinds, for any ranking of them."""
    return CopySearch(
        runs_instance(stock, frozen(np.arange(len(stock.copies))), stock.copies), seed
    )


class RankingClimb:
    def __init__(self, stock: Stock, seed: int) -> None:
        count = len(stock.copies)
        self._adversary, self._kinds = copy_search(stock, seed), frozen(np.arange(count))
        self._work = min(_ATTACK_STEPS * count * stock.kinds.edge_count, _MOST_ATTACK_STEPS)
        self._scores = np.log(np.maximum(stock.kinds.wanted_by.degrees(), 0.5) / stock.copies)
        self._least = len(stock.kind_of) + 1  # The dead copies of the best ranking so far.
        self._rng = np.random.default_rng([seed, 6])
        self._sets: Flags = np.zeros((1, count), np.bool_)  # The latest to be of use come first.

    def run(self, budget: Budget, fewest_dead: int) -> Ints | None:
        """The ranking with the smallest dead set, down to `fewest_dead`, if it beats all before."""
        best, tries, step = None, 0, self._rng.uniform(*_DRIFTS)
        drift = np.zeros(len(self._kinds))
        while tries < _TRIES_PER_ITEM * len(drift) and self._least > fewest_dead:
            if budget.expired():
                break
            tries += 1
            ranking = frozen(np.argsort(self._scores - drift, kind="stable"))
            if not self._is_refuted(ranking, self._least) and self._holds_up(ranking, budget):
                best, self._least, tries = ranking, self._adversary.size, 0
            drift = _MEMORY * (drift + step * self._sets[0] * self._rng.random(len(drift)))
        return best

    def _holds_up(self, ranking: Ints, budget: Budget) -> bool:
        attacks = (self._attack(ranking, budget) for _ in range(1 + _CONFIRMATIONS))
        return all(dead < self._least for dead in attacks) and not budget.expired()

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
