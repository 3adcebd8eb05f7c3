"""Orders that need no analysis and promise only what every order does."""

import numpy as np

from game.compiled.arrays import Ints, frozen
from game.graph import Graph
from game.market.copies import item_degrees, stock_of
from solvers.max_player.choice import Choice
from solvers.runtime.budget import Budget


def given(graph: Graph, budget: Budget) -> Choice:
    """The items in file order."""
    return Choice(frozen(np.arange(len(graph.items))))


def random(graph: Graph, budget: Budget) -> Choice:
    """A uniformly random order, drawn from the seed (Section 4)."""
    return Choice(_shuffled(len(graph.items), budget))


def random_together(graph: Graph, budget: Budget) -> Choice:
    stock = stock_of(graph)
    return Choice(stock.together(_shuffled(len(stock.copies), budget)))


def _shuffled(count: int, budget: Budget) -> Ints:
    # A stream of its own, or π would repeat a permutation of a family with the same seed.
    return frozen(np.random.default_rng([budget.seed, 1]).permutation(count))


def degree(graph: Graph, budget: Budget) -> Choice:
    """Items with fewer buyers first, ties in file order (Section 1.1)."""
    return Choice(frozen(np.argsort(item_degrees(graph), kind="stable")))


def demand(graph: Graph, budget: Budget) -> Choice:
    """Items with the fewest buyers for each copy first, and their copies together."""
    stock = stock_of(graph)
    buyers_per_copy = stock.kinds.wanted_by.degrees() / stock.copies
    return Choice(stock.together(frozen(np.argsort(buyers_per_copy, kind="stable"))))
