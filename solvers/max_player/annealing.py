"""Looks for an order in which many items are some buyer's first choice, and so are always sold.

Each item has a key between 0 and 1, and π sorts by key. A step draws one item's key afresh, with
odds that favour more first choices ever more strongly (a Gibbs sampler that cools).
"""

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, FloatBuffer, Ints, frozen
from game.compiled.jit import kernel
from game.graph import Graph
from solvers.runtime.budget import Budget

_WORK_PER_CALL = 5_000_000
_HOT, _COLD = 4.0, 14.0


def anneal(graph: Graph, budget: Budget, sweeps: int, rng: np.random.Generator) -> Ints:
    """An order after `sweeps` steps for each item, or after fewer when time runs out."""
    keys = rng.random(len(graph.items))
    schedule = np.linspace(_HOT, _COLD, sweeps)
    batch = max(1, _WORK_PER_CALL // sweep_work(graph))
    for begin in range(0, sweeps, batch):
        if budget.expired():
            break
        _sweep(
            graph.wants,
            graph.wanted_by,
            keys,
            schedule[begin : begin + batch],
            int(rng.integers(2**31)),
        )
    return frozen(np.argsort(keys))


def sweep_work(graph: Graph) -> int:
    """About how many steps one sweep takes."""
    return 1 + int(np.square(graph.wants.degrees(), dtype=float).sum()) + 10 * graph.edge_count


@kernel
def _sweep(
    wants: Adjacency, wanted_by: Adjacency, keys: FloatBuffer, schedule: FloatBuffer, seed: int
) -> None:
    np.random.seed(seed)
    n, buyers = len(keys), len(wants.start) - 1
    first = np.full(buyers, NOBODY, np.int32)
    chosen_by = np.zeros(n + 1, np.int32)  # The last entry stands for NOBODY.
    for buyer in range(buyers):
        for item in wants.to[wants.start[buyer] : wants.start[buyer + 1]]:
            if first[buyer] == NOBODY or keys[item] < keys[first[buyer]]:
                first[buyer] = item
        chosen_by[first[buyer]] += 1
    queue = np.empty(buyers, np.int32)
    edge, odds = np.empty(buyers + 2), np.empty(buyers + 1)
    for coldness in schedule:
        reward = np.exp(coldness)
        for item in range(n):
            # Take the item out, and sort its buyers by the key of their first choice, falling.
            count = 0
            for buyer in wanted_by.to[wanted_by.start[item] : wanted_by.start[item + 1]]:
                if first[buyer] == item:
                    best = NOBODY
                    for other in wants.to[wants.start[buyer] : wants.start[buyer + 1]]:
                        if other != item and (best == NOBODY or keys[other] < keys[best]):
                            best = other
                    first[buyer] = best
                    chosen_by[best] += 1
                key = 1.0 if first[buyer] == NOBODY else keys[first[buyer]]
                place = count
                while place and edge[place] < key:
                    edge[place + 1], queue[place] = edge[place], queue[place - 1]
                    place -= 1
                edge[place + 1], queue[place] = key, buyer
                count += 1
            # With a key between edge[k + 1] and edge[k], it is the first choice of k buyers.
            edge[0], edge[count + 1] = 1.0, 0.0
            odds[0], weight = 1.0 - edge[1], reward
            for k in range(1, count + 1):
                rival = first[queue[k - 1]]
                chosen_by[rival] -= 1
                if rival != NOBODY and not chosen_by[rival]:
                    weight /= reward
                odds[k] = odds[k - 1] + weight * (edge[k] - edge[k + 1])
            draw, won = np.random.random() * odds[count], 0
            while won < count and odds[won] <= draw:
                won += 1
            keys[item] = edge[won + 1] + np.random.random() * (edge[won] - edge[won + 1])
            chosen_by[item] = won
            for k in range(count):
                if k < won:
                    first[queue[k]] = item
                else:
                    chosen_by[first[queue[k]]] += 1
