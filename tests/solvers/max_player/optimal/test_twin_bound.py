"""The quick adversary for graphs with many twins."""

from seeding import seeds
from structured import least_dead, varied

from game import checker
from solvers.certificates import ceiling
from solvers.max_player.optimal import twin_bound
from solvers.max_player.optimal.symmetry import Symmetries
from solvers.runtime.budget import Budget


def test_the_adversary_of_twins_claims_no_more_than_is_true_and_proves_it():
    tight = 0
    for seed in seeds(300):
        graph = varied(seed, 12)
        dead, symmetries = least_dead(graph), Symmetries(graph, Budget())
        assert twin_bound.refute(graph, dead + 1, symmetries) is None
        if dead and (log := twin_bound.refute(graph, dead, symmetries)) is not None:
            piece = checker._Piece(
                [tuple(row) for row in graph.wanted_by.lists()],
                dead,
                checker.Work(checker.WORK_LIMIT),
            )
            for rule, items, others in ceiling._steps([log]):
                piece.add([rule, list(items), list(others)], "step")
            assert not piece.lemmas[-1]
            tight += dead > 1
    assert tight > 10
