"""A find's value does not rest on the walk that met it."""

import numpy as np
import pytest
from structured import line_of

from experiments.hunt.graphs import confirm
from experiments.hunt.graphs.confirm import Candidate
from game import Graph, generate


def test_a_false_find_is_not_confirmed():
    graph = Graph.from_matrix(1 - np.eye(3))
    for pi in ("optimal", "paper"):
        assert confirm._confirm(graph, pi, 2, 60)
        with pytest.raises(RuntimeError, match="a find of value 1"):
            confirm._confirm(graph, pi, 1, 60)


def test_a_candidate_with_a_poor_order_gives_way():
    easy, hard = line_of(generate("cycle:n=7")), line_of(generate("fano"))
    verdict = confirm.settle_best_order([Candidate(4, 14, easy), Candidate(5, 21, hard)], 60)
    assert verdict.candidate == (5, 21, hard) and verdict.fields["confirmed"]
    with pytest.raises(RuntimeError, match="a find of value 6"):
        confirm.settle_best_order([Candidate(6, 21, hard)], 60)
