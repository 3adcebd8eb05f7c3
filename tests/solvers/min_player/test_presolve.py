"""The reductions, against the dead sets of every play."""

import itertools

import numpy as np
from adversary_cases import games, indices
from oracles import dead_sets

from game import Graph
from solvers.min_player.instance import plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


def test_reductions_keep_every_dead_set():
    for graph, labels in games(150, 9):
        pi = indices(graph, labels)
        expected = dead_sets(graph, pi)
        reduction = reduce(plain_instance(graph, pi), Budget())
        assert set(np.flatnonzero(reduction.crowded.degrees() == 0)) == set().union(*expected)
        choices = [[set(), {rank}] for rank in reduction.free]
        for index in range(len(reduction.item_start) - 1):
            component, ranks = reduction.component(index), reduction.items[reduction.span(index)]
            rows = [
                row
                for row, c in zip(component.wants.lists(), component.capacity, strict=True)
                for _ in range(c)
            ]
            alone = Graph.from_dict(dict(enumerate(rows)), range(len(ranks)))
            sets = [list(dead) for dead in dead_sets(alone, range(len(ranks)))]
            choices.append([set(ranks[dead]) for dead in sets if component.killable[dead].all()])
        assert {frozenset().union(*choice) for choice in itertools.product(*choices)} == expected
