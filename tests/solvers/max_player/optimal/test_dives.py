"""The local search for a better π."""

import numpy as np
from oracles import value
from seeding import seeds
from structured import least_dead, varied

from solvers.max_player.optimal import dives


def test_dives_state_the_exact_value_of_ever_better_orders():
    gains = 0
    for seed in seeds(25):
        graph = varied(seed, 15)
        n, dead = len(graph.items), []
        for dive in dives.better_orders(graph, lambda n=n: (np.arange(n), n), seed):
            if dive is not None:
                assert value(graph, [graph.items[item] for item in dive.pi]) == n - dive.dead
                dead.append(dive.dead)
        assert dead == sorted(set(dead), reverse=True) and dead[-1] >= least_dead(graph)
        gains += len(dead) - 1
    assert gains > 2
