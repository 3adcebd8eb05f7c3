"""Small games and instances for the min player's methods."""

import numpy as np
from oracles import dead_sets, random_graph, shuffled, with_twins
from seeding import seeds

from game import Graph, generate
from game.compiled.arrays import frozen
from game.orders import to_order
from solvers.min_player.branch_and_cut.rounding import Rounding
from solvers.min_player.instance import Component, plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget

FAMILIES = [
    *("regular:n=12,d=4", "regular:n=12,d=6", "planted:n=11,d=4", "plane:q=3"),
    *("skewed:n=13,buyers=8,d=4", "skewed:n=9,buyers=10,d=3"),
]


def games(count, most):
    """(graph, π) of every shape: unbalanced, with a perfect matching, with twins, regular."""
    for seed in seeds(count):
        graph = [
            lambda seed: random_graph(seed, most),
            lambda seed: random_graph(seed, most, perfect=True),
            lambda seed: with_twins(random_graph(seed, most - 3, perfect=True), seed),
            lambda seed: generate("regular", n=most, d=2 + seed % 3, seed=seed),
        ][seed % 4](seed)
        yield graph, shuffled(graph.items, seed)


def indices(graph, pi):
    return to_order(pi, graph.items, "π", "item")


def as_game(instance):
    rows = zip(instance.wants.lists(), instance.capacity, strict=True)
    wants = dict(enumerate(row for row, capacity in rows for _ in range(capacity)))
    return Graph.from_dict(wants, range(len(instance.killable)))


def instances(count):
    """Small reduced instances, some with twins, each with all of its dead sets."""
    for seed in seeds(count):
        family = FAMILIES[seed % len(FAMILIES)]
        graph = generate(family) if family.startswith("plane") else generate(family, seed=seed)
        graph = with_twins(graph, seed) if seed % 5 == 0 else graph
        pi = frozen(shuffled(range(len(graph.items)), seed))
        instance = reduce(plain_instance(graph, pi), Budget()).instance
        sets = [
            sorted(dead) for dead in dead_sets(as_game(instance), range(len(instance.killable)))
        ]
        if instance.killable.any():
            yield instance, [dead for dead in sets if instance.killable[dead].all()]


def nothing_dead(instance):
    return Component(instance, np.zeros_like(instance.killable))


def assert_allows(earliest, sets):
    assert all((earliest.item[1 : len(dead) + 1] <= dead).all() for dead in sets)


def round_at_leaves_only(monkeypatch):
    """Let the tree find dead sets only in nodes in which every item is decided."""
    improve = Rounding.improve

    def at_leaves_only(self, shares, swaps=0, exact=False):
        if exact:
            improve(self, shares, 0, exact)

    monkeypatch.setattr(Rounding, "improve", at_leaves_only)
