"""The reduction in docs/methods/hardness.md, from the densest k-subgraph to the worst σ."""

from itertools import combinations
from random import Random

import pytest
from oracles import value

from game import Graph
from solvers import order, solve


def market(vertices, edges, k):
    """The items stand in order π."""
    size = len(edges) + 1
    early = [f"early {i}" for i in range(k * size)]
    late = [f"late {i}" for i in range((vertices - k) * size - len(edges))]
    wants = {
        (vertex, copy): early + [edge for edge in edges if vertex in edge] + late
        for vertex in range(vertices)
        for copy in range(size)
    }
    return Graph.from_dict(wants, early + edges + late)


def densest(vertices, edges, k):
    parts = map(set, combinations(range(vertices), k))
    return max(sum(set(edge) <= part for edge in edges) for part in parts)


@pytest.mark.slow
def test_every_tiny_case_against_the_rules_of_the_game():
    for vertices, most in ((3, 3), (4, 2)):
        for count in range(most + 1):
            for edges in map(list, combinations(combinations(range(vertices), 2), count)):
                for k in range(2, vertices):
                    graph = market(vertices, edges, k)
                    dead = len(graph.items) - value(graph, graph.items)
                    assert dead == densest(vertices, edges, k)


@pytest.mark.parametrize("seed", range(12))
def test_larger_cases_against_the_solver(seed):
    rng = Random(seed)
    vertices = rng.randint(4, 6)
    edges = rng.sample(list(combinations(range(vertices), 2)), rng.randint(3, vertices + 2))
    k = rng.randint(2, vertices - 1)
    graph = market(vertices, edges, k)
    assert len(graph.buyers) == len(graph.items) == graph.max_matching
    dead = len(graph.items) - solve(graph, graph.items, time_limit=60).value
    assert dead == densest(vertices, edges, k)


def test_the_market_is_hamiltonian():
    graph = market(4, [(0, 1), (1, 2), (0, 2), (2, 3)], 3)
    assert len(order(graph, "hamiltonian", time_limit=60).details["cycle"]) == len(graph.items)
