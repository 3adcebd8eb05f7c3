"""The local search for large dead sets."""

import itertools

import numpy as np
from adversary_cases import games, indices

from solvers.min_player.heuristics.local_search import LocalSearch
from solvers.min_player.instance import plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


def test_a_local_search_is_a_point_of_the_model():
    for graph, pi in games(40, 13):
        budget = Budget()
        instance = reduce(plain_instance(graph, indices(graph, pi)), budget).instance
        search = LocalSearch(instance, 0)
        search.grow(budget)
        search.swap(budget, 1000, len(pi))
        dead, shares = np.split(search.solution(), [len(search.dead)])
        taken = shares * instance.capacity[instance.wants.sources()]
        assert (dead + np.bincount(instance.wants.to, taken, len(dead)) <= 1.001).all()
        for begin, end in itertools.pairwise(instance.wants.start):
            before = np.cumsum(shares[begin:end]) - shares[begin:end]
            assert (dead[instance.wants.to[begin:end]] <= before + 0.001).all()
