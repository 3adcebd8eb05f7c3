"""The counterexample loop."""

from itertools import permutations

from seeding import seeds
from structured import symmetric_graphs

from game import generate
from solvers import optimal
from solvers.max_player.optimal.sat_loop import Symmetry, better_orders
from solvers.runtime.budget import Budget


def test_the_loop_agrees_with_the_bitsets_on_larger_graphs():
    for seed in seeds(10):
        graph = generate("regular", n=10, d=2 + seed % 4, seed=seed)
        found = [step[1] for step in better_orders(graph, 0, Budget()) if step]
        assert found[-1] == optimal(graph).value


def test_every_order_has_an_image_that_keeps_the_symmetry_rules():
    for graph in symmetric_graphs():
        n, rules = len(graph.items), list(Symmetry(graph, Budget()).rules())

        def game(pi, graph=graph):
            return tuple(sorted(tuple(sorted(map(pi.index, row))) for row in graph.wants.lists()))

        orders = list(permutations(range(n)))
        kept = [
            pi for pi in orders if all(any(pi.index(a) < pi.index(b) for a, b in r) for r in rules)
        ]
        assert len(kept) < len(orders) and set(map(game, kept)) == set(map(game, orders))
