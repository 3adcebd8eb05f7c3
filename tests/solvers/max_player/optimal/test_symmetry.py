"""The symmetries of a graph."""

from itertools import permutations

import pytest
from seeding import seeds
from structured import varied

from game import generate
from solvers.max_player.optimal import symmetry
from solvers.runtime.budget import Budget


def group_of(moves, n):
    elements, waiting = {tuple(range(n))}, [tuple(range(n))]
    for element in waiting:
        fresh = {tuple(move[list(element)].tolist()) for move in moves} - elements
        elements |= fresh
        waiting += fresh
    return elements


def test_the_generators_give_just_the_symmetries_that_keep_twins_in_order():
    for seed in seeds(60):
        graph = varied(seed, 6)
        n, rows = len(graph.items), graph.wants.lists()
        twins = [(a, b) for a, b in enumerate(symmetry.next_twins(graph.wanted_by)) if b >= 0]
        expected = {
            image
            for image in permutations(range(n))
            if sorted(sorted(image[item] for item in row) for row in rows) == sorted(rows)
            and all(image[a] < image[b] for a, b in twins)
        }
        assert group_of(symmetry.generators(graph, Budget()), n) == expected


@pytest.mark.parametrize(
    ("graph", "size"),
    [(generate("fano"), 168), (generate("plane:q=3"), 5616), (generate("subsets", c=2), 120)],
)
def test_known_groups(graph, size):
    assert len(group_of(symmetry.generators(graph, Budget()), len(graph.items))) == size
