"""Graphs with twins and symmetries, on which a search for the best π has most to get wrong."""

import random
from itertools import product

import numpy as np
from oracles import shuffled
from seeding import seeds

from experiments.small_graphs import graph6
from game import Graph, generate
from solvers.max_player import bitset_search
from solvers.max_player.bitset_search import bitsets


def varied(seed, most):
    """A circulant, regular or irregular graph of at most so many items, often with twins."""
    rng = random.Random(seed)
    n = rng.randint(max(3, most // 3), most)
    degree = rng.randint(2, min(4, n - 1))
    if seed % 3 == 0:
        steps = rng.sample(range(n), degree)
        rows = [{(u + step) % n for step in steps} for u in range(n)]
    elif seed % 3 == 1:
        rows = [set(row) for row in generate("regular", n=n, d=degree, seed=seed).wants.lists()]
    else:
        buyers = n + rng.randint(-2, 1)
        rows = [{u % n, *rng.sample(range(n), rng.randint(2, 3))} for u in range(buyers)]
    for twin in range(n, rng.choice([n, most // n * n, rng.randint(n, most)])):
        rows = [row | {twin} if twin % n in row else row for row in rows]
        rows += [rows[twin % n % len(rows)]] * (rng.random() < 0.9)
    graph = Graph.from_dict(dict(enumerate(rows)))
    return Graph(graph.buyers, shuffled(graph.items, seed), graph.edges())


def symmetric_graphs():
    """Circulants and graphs with twins, with their items renumbered."""
    for seed in seeds(24):
        rng = random.Random(seed)
        n = rng.choice([3, 3, 4, 5, 6])
        steps = rng.sample(range(n), rng.randint(2, n - 1))
        wants = {u: [(u + step) % n for step in steps] for u in range(n)}
        for twin in range(n, rng.randint(n, 6)):
            wants = {u: row + [twin] * (twin % n in row) for u, row in wants.items()}
            wants[twin] = wants[twin % n]
        graph = Graph.from_dict(wants)
        yield Graph(graph.buyers, shuffled(graph.items, seed), graph.edges())


def least_dead(graph):
    return int(bitset_search.search(bitset_search.bitsets(graph)[None], nodes=10**8)[1][0])


def line_of(graph):
    return graph6.encode(bitsets(graph)[None])[0]


def all_graphs(n):
    return np.array(list(product(range(2**n), repeat=n)))
