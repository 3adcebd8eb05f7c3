"""What the public functions take."""

import pytest

from game import InputError, generate
from solvers import certify, compare, solve


def test_arguments_of_the_wrong_kind_are_input_errors():
    graph = generate("fano")
    for call in (
        lambda: solve(graph, solver=None),
        lambda: compare(graph, [[1, 2]]),
        lambda: certify(graph),
    ):
        with pytest.raises(InputError):
            call()
