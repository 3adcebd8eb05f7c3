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
        component = nothing_dead(instance)
        list(itertools.islice(anneal(component, Budget(threads=threads)), 3))
        assert np.flatnonzero(component.dead).tolist() in sets
        assert component.size == max(map(len, sets))


def test_annealing_beats_the_swaps_on_a_dense_graph():
    graph = generate("regular:n=400,d=40")
    instance = reduce(plain_instance(graph, frozen(range(400))), Budget()).instance
    component = nothing_dead(instance)
    list(itertools.islice(anneal(component, Budget()), 40))
    assert component.size > 400 - solve(graph, "given", solver="heuristic").upper + 3
