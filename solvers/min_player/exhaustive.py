"""The worst σ from the rules of the game alone. It shares nothing with the model, to check it."""

from game.compiled.arrays import Ints, frozen
from game.graph import Graph
from solvers.runtime.budget import Budget

MOST_BUYERS = 14


def worst_arrivals(graph: Graph, pi: Ints, budget: Budget) -> Ints | None:
    """Try every arrival order, merging those that reach the same market. None if time runs out."""
    rank = {item: place for place, item in enumerate(pi.tolist())}
    wanted = [sum(1 << rank[item] for item in row) for row in graph.wants.lists()]
    # Each round makes one more sale. A market is (buyers served, items sold), as bit sets.
    markets: dict[tuple[int, int], tuple[int, ...]] = {(0, 0): ()}
    while True:
        following = {}
        for (served, sold), arrivals in markets.items():
            if budget.expired():
                return None
            waiting = [buyer for buyer in range(len(wanted)) if not served >> buyer & 1]
            active = [buyer for buyer in waiting if wanted[buyer] & ~sold]
            if not active:
                return frozen([*arrivals, *waiting])
            for buyer in active:
                free = wanted[buyer] & ~sold
                following[served | 1 << buyer, sold | free & -free] = (*arrivals, buyer)
        markets = following
