"""The anytime search for a good π."""

import numpy as np
from oracles import shuffled
from seeding import seeds

from game import Graph, generate
from solvers import order, solve
from solvers.max_player.annealing import anneal
from solvers.runtime.budget import Budget


def test_annealing_finds_the_order_of_first_choices():
    plain = generate("triangular:n=12")
    graph = Graph(plain.buyers, shuffled(plain.items, 0), plain.edges())
    pi = anneal(graph, Budget(), 2000, np.random.default_rng(0))
    assert tuple(graph.items[item] for item in pi) == plain.items


def test_search_is_never_below_its_starts_and_repeats():
    for seed in seeds(4):
        graph = generate("regular:n=24,d=3", seed=seed)
        found = order(graph, "search:patience=2")
        assert found.guarantee >= max(
            solve(graph, name).value for name in ("paper", "peel", "degree")
        )
        assert found.pi == order(graph, "search:patience=2").pi
        assert order(graph, "search", time_limit=0).guarantee >= order(graph).guarantee
