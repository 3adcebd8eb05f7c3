"""Annealing for large dead sets."""

import itertools

import numpy as np
import pytest
from adversary_cases import instances, nothing_dead

from game import generate
from game.compiled.arrays import frozen
from solvers import solve
from solvers.min_player.heuristics.annealing import anneal
from solvers.min_player.instance import plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


@pytest.mark.parametrize("threads", [1, 2])
def test_annealing_finds_a_largest_dead_set(threads):
    for instance, sets in instances(18):
        part = nothing_dead(instance)
        list(itertools.islice(anneal(part, Budget(threads=threads)), 3))
        assert np.flatnonzero(part.dead).tolist() in sets
        assert part.size == max(map(len, sets))


def test_annealing_beats_the_swaps_on_a_dense_graph():
    graph = generate("regular:n=400,d=40")
    instance = reduce(plain_instance(graph, frozen(range(400))), Budget()).instance
    part = nothing_dead(instance)
    list(itertools.islice(anneal(part, Budget()), 40))
    assert part.size > 400 - solve(graph, "given", solver="heuristic").upper + 3
