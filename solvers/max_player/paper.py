"""The four orders of Theorem 2.1 and the choice among them.

Without a perfect matching, the matched vertices play the paper's game and the other items come
last: more buyers never shrink a greedy matching, and later items never disturb earlier ones.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Ints, frozen
from game.compiled.collector import without_collector
from game.graph import Graph
from game.matching import maximum_matching
from solvers.max_player.choice import Choice
from solvers.max_player.path_cover import maximal_path_cover, spoiling_graph
from solvers.runtime.budget import Budget

LEMMAS = {1: "Lemma 2.5", 2: "Lemma 2.6", 3: "Lemma 2.7", 4: "Lemma 2.8"}


@dataclass(frozen=True)
class Analysis:
    """A maximal path cover and what Section 2 derives from it. Vertices are item indices.

    `cover` has the paths, shortest first. `arcs21` are the arcs from V₂ to V₁, and `m21` gives each
    item's head in a maximum matching of them, or -1.
    """

    graph: Graph
    cover: Adjacency
    classes: dict[str, Ints]
    arcs21: Adjacency
    m21: Ints

    @property
    def paths(self) -> list[list[int]]:
        return self.cover.lists()

    def counts(self) -> tuple[int, int, int, int]:
        """The paper's n, k, p and |M₂₁|."""
        m21 = int(np.count_nonzero(self.m21 != NOBODY))
        return self.graph.max_matching, len(self.classes["V1"]), len(self.cover.start) - 1, m21

    def epsilons(self) -> list[Fraction]:
        n, k, p, m21 = self.counts()
        n = n or 1
        return [Fraction(n - 2 * k, 2 * n), Fraction(p - k, n), Fraction(n - 2 * m21, 2 * n)]

    def bounds(self) -> dict[int, Fraction]:
        """The matches that Lemmas 2.5 to 2.8 promise for π₁ to π₄, before rounding up."""
        n, k, p, m21 = self.counts()
        return {
            1: k + Fraction(n - k - m21, 2),
            2: k + Fraction(n - 2 * k + m21, 3),
            3: Fraction(2 * p - k),
            4: Fraction(5 * n - p, 9),
        }

    def best(self) -> int:
        bounds = self.bounds()
        return max(bounds, key=bounds.__getitem__)

    def order(self, number: int) -> Ints:
        parts = {1: "V2 V1", 2: "V1 V2", 3: "T V1 S I", 4: "T V1 Vo Ve"}[number].split()
        return frozen(np.concatenate([self.classes[part] for part in (*parts, "unmatched")]))

    def choice(self, number: int) -> Choice:
        guarantee = math.ceil(self.bounds()[number])
        basis = f"{LEMMAS[number]}, order {number}"
        return Choice(self.order(number), guarantee, basis, self._details(number))

    @without_collector()
    def _details(self, number: int) -> dict[str, Any]:
        labels = np.array(self.graph.items, dtype=object)
        on_paths = labels[self.cover.to].tolist()
        tails, bounds = np.flatnonzero(self.m21 != NOBODY), self.bounds()
        return {
            "chosen": number,
            "bounds": {f"paper-{i}": str(bound) for i, bound in bounds.items()},
            "guarantees": {f"paper-{i}": math.ceil(bound) for i, bound in bounds.items()},
            "counts": dict(zip(("n", "k", "p", "M21"), self.counts(), strict=True)),
            "epsilons": {f"epsilon{i}": str(e) for i, e in enumerate(self.epsilons(), 1)},
            "paths": [on_paths[a:b] for a, b in pairwise(self.cover.start.tolist())],
            "classes": {name: labels[items].tolist() for name, items in self.classes.items()},
            "M21": labels[np.column_stack((tails, self.m21[tails]))].tolist(),
        }


def analyse(graph: Graph) -> Analysis:
    arcs = spoiling_graph(graph)
    cover = maximal_path_cover(graph, arcs)
    classes = _classes(cover, len(graph.items))
    single = np.zeros(len(graph.items), dtype=bool)
    single[classes["V1"]] = True
    arcs21 = arcs.where(~single[arcs.sources()] & single[arcs.to])
    return Analysis(graph, cover, classes, arcs21, maximum_matching(arcs21, len(graph.items)))


def _classes(cover: Adjacency, count: int) -> dict[str, Ints]:
    # Any order of V₂ will do. With each path backwards, no item spoils its successor on the path.
    path = cover.sources()
    from_end = np.arange(len(path)) - cover.start[path]
    from_start = cover.degrees()[path] - 1 - from_end
    items = cover.to[cover.start[path] + from_start]
    is_start, is_end, is_odd = from_start == 0, from_end == 0, from_start % 2 == 1
    unmatched = np.ones(count, dtype=bool)
    unmatched[items] = False
    return {
        "V1": items[is_start & is_end],
        "V2": items[~(is_start & is_end)],
        "S": items[is_start & ~is_end],
        "T": items[is_end & ~is_start][::-1],
        "I": items[~is_start & ~is_end],
        "Vo": items[is_odd & ~is_end],
        "Ve": items[~is_odd & ~is_end],
        "unmatched": frozen(np.flatnonzero(unmatched)),
    }


def paper(graph: Graph, budget: Budget) -> Choice:
    """The best of the four orders of Theorem 2.1: at least 22/43 of the maximum matching."""
    analysis = analyse(graph)
    return analysis.choice(analysis.best())


def paper_order(number: int) -> Callable[[Graph, Budget], Choice]:
    """The strategy that always takes one of the four orders."""

    def strategy(graph: Graph, budget: Budget) -> Choice:
        return analyse(graph).choice(number)

    strategy.__doc__ = f"Order {number} of Theorem 2.1, with the guarantee of {LEMMAS[number]}."
    return strategy
