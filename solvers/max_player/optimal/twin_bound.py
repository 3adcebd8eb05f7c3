"""A quick adversary for graphs with many twins, which reads π from the front.

Call the j-th of some twins in π their j-th *copy*. The adversary takes the class whose j-th copy is
the latest, and kills that copy and all later ones. Then it goes on with the other classes, and the
same or a larger j. The tree search, which starts from the back, would have to try every way in
which the later copies can be interleaved.

>>> from game import generate
>>> from solvers.runtime.budget import Budget
>>> graph = generate("subsets:c=5")
>>> [refute(graph, goal, Symmetries(graph, Budget())) is not None for goal in (15, 16)]
[True, False]
"""

from typing import Any

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints
from game.graph import Graph
from game.matching import maximum_matching
from solvers.max_player.optimal.symmetry import Chain, Symmetries, twin_classes
from solvers.max_player.optimal.tree_search.proof_log import DEAD, IMAGE, LAST

# It gives up after looking at this many edges, counting each case as at least `_CASE` of them.
_MOST_WORK, _CASE = 4_000_000, 2000


def refute(graph: Graph, goal: int, symmetries: Symmetries) -> IntBuffer | None:
    """A proof, as a `proof_log`, that every π leaves `goal` dead, if this adversary has one."""
    classes = twin_classes(graph.wanted_by)
    if len(classes) == len(graph.items):
        return None
    adversary = _Adversary(graph, goal, symmetries.chain)
    root = 0 if len(symmetries.chain.move) else NOBODY
    if adversary.choose(classes, 1, root, np.arange(len(graph.items))) is None:
        return None
    return np.array([word for record in adversary.records for word in record], np.int32)


class _Adversary:
    def __init__(self, graph: Graph, goal: int, chain: Chain) -> None:
        self._graph, self._goal, self._chain = graph, goal, chain
        self.records: list[list[int]] = []
        # By move: the copies that it kills, and the items known to be before the first of them.
        self._moves: list[tuple[list[int], set[int]]] = []
        self._work = 0

    def choose(self, classes: list[list[int]], least: int, node: int, image: Any) -> int | None:
        """The record of a win with some j from `least` up.

        `image` is a symmetry, and the group at `node` of the chain fixes its image of each move.
        """
        for copy in range(least, 1 + max(map(len, classes), default=0)):
            kept = len(self.records)
            if (record := self._answer_each(classes, copy, node, image)) is not None:
                return record
            del self.records[kept:]
        return None

    def _answer_each(
        self, classes: list[list[int]], copy: int, node: int, image: Any
    ) -> int | None:
        """Win whichever class has the latest such copy."""
        among = [item for twins in classes for item in twins[:copy]]
        cases: list[int] = []
        solved: dict[int, tuple[int, Any]] = {}
        for twins in classes:
            child, moved = self._follow(node, image, twins[-1])
            if (orbit := int(moved[twins[-1]])) in solved:
                record, first = solved[orbit]
                cases.append(self._record(IMAGE, np.argsort(moved)[first].tolist(), [record]))
                continue
            self._moves.append((twins[min(copy, len(twins)) - 1 :], set(among)))
            won = self._win([other for other in classes if other is not twins], copy, child, moved)
            self._moves.pop()
            if won is None:
                return None
            solved[orbit] = won, moved
            cases.append(won)
        return self._record(LAST, among, cases)

    def _win(self, classes: list[list[int]], copy: int, node: int, image: Any) -> int | None:
        self._work += max(_CASE, self._graph.edge_count)
        if self._work > _MOST_WORK or (given := self._serve()) is None:
            return None
        if sum(len(dead) for dead, _ in self._moves) < self._goal:
            return self.choose(classes, copy, node, image)
        return self._record(DEAD, [dead[0] for dead, _ in self._moves], given)

    def _serve(self) -> list[int] | None:
        """An item of its own for each buyer of the dead items, known to be before them."""
        graph, unsold = self._graph, {item for dead, _ in self._moves for item in dead}
        options: dict[int, set[int]] = {}
        for dead, before in self._moves:
            for buyer in graph.wanted_by.of(dead[0]).tolist():
                if buyer not in options:
                    options[buyer] = set(graph.wants.of(buyer).tolist()) - unsold
                options[buyer] &= before
        rows = [row for row, items in enumerate(options.values()) for _ in items]
        columns = [item for items in options.values() for item in items]
        given = maximum_matching(
            Adjacency.from_pairs(len(options), rows, columns), len(graph.items)
        )
        return None if NOBODY in given else given.tolist()

    def _follow(self, node: int, image: Ints, item: int) -> tuple[int, Any]:
        """One step down the chain, which takes the item's image to the first of its orbit."""
        if node == NOBODY:
            return node, image
        entry = node * len(image) + image[item]
        move = self._chain.moves.reshape(-1, len(image))[self._chain.move[entry]]
        return int(self._chain.child[entry]), move[image]

    def _record(self, rule: int, items: list[int], others: list[int]) -> int:
        self.records.append([rule, len(items), *items, len(others), *others])
        return len(self.records) - 1
