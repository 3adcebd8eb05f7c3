"""Slow, plain versions of the game that share no code with the product."""

import itertools
import random
from functools import cache
from itertools import permutations

from seeding import seeds

from game import Graph


def random_graph(seed, most=6, *, perfect=False):
    """A small graph of any shape and density; with `perfect`, square with a perfect matching."""
    rng = random.Random(seed)
    buyers = rng.randint(1 if perfect else 0, most)
    items = buyers if perfect else rng.randint(0, most)
    density = rng.choice([0.15, 0.3, 0.3, 0.45, 0.6, 0.8])
    edges = [(u, v) for u in range(buyers) for v in range(items) if rng.random() < density]
    if perfect:
        edges += enumerate(rng.sample(range(items), items))
    return Graph(
        [f"u{u}" for u in range(buyers)],
        [f"v{v}" for v in range(items)],
        [(f"u{u}", f"v{v}") for u, v in edges],
    )


def shuffled(labels, seed):
    return random.Random(seed).sample(list(labels), len(labels))


def play(graph, pi, sigma):
    """The greedy matching, buyer → item."""
    wants, free, matching = graph.to_dict(), list(pi), {}
    for buyer in sigma:
        for item in free:
            if item in wants[buyer]:
                matching[buyer] = item
                free.remove(item)
                break
    return matching


def value_by_every_sigma(graph, pi):
    """π's value, by trying every σ. For up to 6 or 7 buyers."""
    return min(len(play(graph, pi, sigma)) for sigma in permutations(graph.buyers))


def value(graph, pi):
    """π's value, by giving each item in turn to any free buyer. For up to about 16 a side."""
    wants = graph.to_dict()
    wanted_by = [[u for u in graph.buyers if item in wants[u]] for item in pi]

    @cache
    def sold(place, served):
        if place == len(wanted_by):
            return 0
        free = [buyer for buyer in wanted_by[place] if buyer not in served]
        if not free:
            return sold(place + 1, served)
        return 1 + min(sold(place + 1, served | {buyer}) for buyer in free)

    return sold(0, frozenset())


def best_value(graph):
    """The best π's value, by trying every π. For up to 6 items."""
    return max(value(graph, pi) for pi in permutations(graph.items))


def dead_sets(graph, pi):
    """Every set of ranks that some play leaves unsold, by the rules of the game."""
    wanted_by = [set(graph.wanted_by.of(item).tolist()) for item in pi]
    markets = {(frozenset(), frozenset())}
    for rank, buyers in enumerate(wanted_by):
        markets = {
            step
            for served, dead in markets
            for step in [(served | {buyer}, dead) for buyer in buyers - served]
            or [(served, dead | {rank})]
        }
    outcomes = {dead for _, dead in markets}
    return {
        frozenset(subset)
        for dead in outcomes
        for size in range(len(dead) + 1)
        for subset in itertools.combinations(dead, size)
    }


def with_twins(graph, seed):
    """The graph with some buyers and items doubled."""
    rng = random.Random(seed)
    matrix = graph.to_matrix().toarray()
    rows, columns = (
        [*range(size), *rng.sample(range(size), min(size, 3))] for size in matrix.shape
    )
    return Graph.from_matrix(matrix[rows][:, columns])


def random_plays(count=200, most=9):
    for seed in seeds(count):
        graph = random_graph(seed, most)
        yield graph, shuffled(graph.items, seed), shuffled(graph.buyers, seed + 1)
