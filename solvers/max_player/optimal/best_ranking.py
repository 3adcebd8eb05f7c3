"""The best ranking of whole items, and a bound on every other.

A ranking is filled from the back. What a set of placed items can leave unsold does not depend on
the order of those before them, so a large enough set refutes every ranking with that end. An item
that must sell out when it is the last of the unplaced is best placed at once (Observation 5.1).
"""

from collections.abc import Iterator

import numpy as np

from game.compiled.arrays import NOBODY, Ints, frozen, positions
from game.graph import Graph
from game.market.copies import stock_of
from game.market.flow import assign
from solvers.max_player.choice import Choice
from solvers.max_player.ranking_climb import copy_search
from solvers.max_player.search import Search
from solvers.min_player.adversary import worst_case
from solvers.runtime.budget import Budget

# The part of the time in which `search` looks for a good ranking first.
_SEARCH_SHARE = 0.5
# The quick adversary's work at a node, in steps for each edge and pair of steps.
_ATTACK_STEPS = 8

# The unplaced items, the placed ones in order, and the *steps*: the placed that need not sell out.
_Node = tuple[list[int], list[int], list[int]]


def best_ranking(graph: Graph, budget: Budget) -> tuple[Choice, int]:
    """The best order found that keeps copies together, and a value that no such order exceeds."""
    found = Search(graph, budget.share(_SEARCH_SHARE), together=True).run()
    tree = _Tree(graph, found, budget)
    ceiling, stride = graph.max_matching, 1
    while tree.best.guarantee < ceiling and not budget.expired():
        budget.report("best ranking", tree.best.guarantee, ceiling)
        # High goals are refuted fastest, so they give a bound even if the last one takes too long.
        goal = max(tree.best.guarantee + 1, ceiling + 1 - stride)
        if tree.refutes(goal):
            ceiling, stride = goal - 1, 1 + (goal - 1 - tree.best.guarantee) // 4
    return tree.best, ceiling


class _Tree:
    def __init__(self, graph: Graph, best: Choice, budget: Budget) -> None:
        self._graph, self._stock, self._budget = graph, stock_of(graph), budget
        self._adversary = copy_search(self._stock, budget.seed)
        self.best = best

    def refutes(self, goal: int) -> bool:
        """Whether no ranking guarantees `goal`. If not, `best` does, or the time has run out."""
        ranking = self._stock.ranking(self.best.pi)
        assert ranking is not None
        nodes: list[Iterator[_Node]] = [iter([(ranking.tolist(), [], [])])]
        while nodes and not self._budget.expired():
            node = next(nodes[-1], None)
            if node is None:
                nodes.pop()
                continue
            unplaced, placed, steps = node
            if steps and self._is_refuted(unplaced + placed, steps, goal):
                continue
            unplaced, placed = self._peeled(unplaced, placed)
            if unplaced:
                nodes.append(_children(unplaced, placed, steps))
            elif not self._falls_short(placed, goal):
                return False
        return not nodes

    def _is_refuted(self, ranking: list[int], steps: list[int], goal: int) -> bool:
        dead = len(self._graph.items) - goal + 1
        self._adversary.rerank(positions(frozen(ranking)), frozen(steps))
        work = _ATTACK_STEPS * len(steps) ** 2 * self._stock.kinds.edge_count
        self._adversary.swap(self._budget, work, dead)
        return self._adversary.size >= dead

    def _peeled(self, unplaced: list[int], placed: list[int]) -> tuple[list[int], list[int]]:
        while not self._budget.expired():
            good = next((kind for kind in unplaced[::-1] if self._sells_out(kind, unplaced)), None)
            if good is None:
                break
            unplaced, placed = [kind for kind in unplaced if kind != good], [good, *placed]
        return unplaced, placed

    def _sells_out(self, kind: int, unplaced: list[int]) -> bool:
        """Whether its buyers cannot all be served by the unplaced copies, less one of its own."""
        kinds, _, copies = self._stock
        supply: Ints = np.zeros_like(copies)
        supply[unplaced] = copies[unplaced]
        supply[kind] -= 1
        wants = kinds.wants.rows(kinds.wanted_by.of(kind))
        anything = np.full(len(wants.start) - 1, len(copies), np.int32)
        return bool((assign(wants, supply, anything) == NOBODY).any())

    def _falls_short(self, ranking: list[int], goal: int) -> bool:
        pi = self._stock.together(frozen(ranking))
        attack = worst_case(self._graph, pi, self._budget.silent(), enough=goal - 1)
        if attack.lower > self.best.guarantee:
            self.best = Choice(pi, attack.lower, "the adversary's bound")
        return attack.upper < goal


def _children(unplaced: list[int], placed: list[int], steps: list[int]) -> Iterator[_Node]:
    for last in unplaced[::-1]:
        yield [kind for kind in unplaced if kind != last], [last, *placed], [last, *steps]
