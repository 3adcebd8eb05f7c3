"""A user's function as a strategy."""

import itertools

import pytest
from oracles import random_graph, shuffled, value
from seeding import seeds

from game import InputError
from game.compiled.arrays import frozen
from solvers import solve
from solvers.max_player.choice import Choice
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.strategies import STRATEGIES


def test_a_function_gets_its_true_value_and_only_the_free_guarantee():
    for seed in seeds(40):
        graph = random_graph(seed, 7)
        solution = solve(graph, lambda graph, seed: iter(shuffled(graph.items, seed)), seed=seed)
        assert list(solution.pi) == shuffled(graph.items, seed)
        assert solution.value == value(graph, solution.pi)
        assert (solution.guarantee, solution.basis) == trivial_guarantee(graph)


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        (list("1234566"), "repeats item '6'"),
        (list("123456"), "missing item '7'"),
        (range(7), "unknown item '0'"),
        (itertools.count(1), "unknown item '8'"),
        (None, "not NoneType"),
        ("1234567", "not str"),
        (set("1234567"), "not set"),
        (dict.fromkeys("1234567"), "not dict"),
        (Choice(frozen(range(7)), 7, "my word"), "not Choice"),
    ],
)
def test_what_comes_back_is_checked(answer, complaint):
    with pytest.raises(InputError, match=complaint):
        solve("fano", lambda graph: answer)


@pytest.mark.parametrize("pi", [[0] * 7, range(6), range(1, 8)])
def test_even_a_registered_strategy_must_return_a_permutation(pi, monkeypatch):
    monkeypatch.setitem(STRATEGIES._functions, "given", lambda *_: Choice(frozen(pi)))
    with pytest.raises(InputError, match="did not rank each item once"):
        solve("fano", "given")
