"""What the public functions take, and how the two players share the time."""

import math

import pytest

from game import InputError, generate
from solvers import certify, compare, play, solve, time_left
from solvers.results import solution_fields
from solvers.standings import remark, standings_table


def test_arguments_of_the_wrong_kind_are_input_errors():
    graph = generate("fano")
    for call in (
        lambda: solve(graph, solver=None),
        lambda: compare(graph, [[1, 2]]),
        lambda: certify(graph),
    ):
        with pytest.raises(InputError):
            call()


@pytest.fixture
def sleeper(monkeypatch):
    """Makes a strategy that takes so many seconds, on a clock that nothing else moves."""
    now = [0.0]
    for module in ("runtime.budget", "play", "comparison"):
        monkeypatch.setattr(f"solvers.{module}.clock", lambda: now[0])

    def taking(seconds):
        def slow(graph):
            now[0] += seconds
            return graph.items

        return slow

    return taking


@pytest.fixture
def adversary_times(monkeypatch):
    def noting(graph, pi, budget, *rest, **settings):
        times.append(budget.remaining())
        return real(graph, pi, budget, *rest, **settings)

    times, real = [], play.worst_case
    monkeypatch.setattr(play, "worst_case", noting)
    return times


@pytest.mark.parametrize(
    ("taken", "left", "overrun"), [(0, 8, 0), (5, 3, 0), (6.25, 2, 0), (8, 2, 2), (100, 2, 94)]
)
def test_the_adversary_always_gets_its_share(sleeper, adversary_times, taken, left, overrun):
    solution = solve("fano", sleeper(taken), time_limit=8)
    assert adversary_times == [left]
    assert (solution.strategy_seconds, solution.to_dict()["overrun"]) == (taken, overrun)
    assert ("overran" in str(solution_fields(solution))) == bool(overrun)


def test_a_slow_function_takes_no_time_from_the_other_rows(sleeper, adversary_times):
    rows = compare("fano", [sleeper(100), "paper", "peel"], time_limit=9)
    assert [row.lower for row in rows] == [5, 5, 5] and adversary_times[1] > 9 / 3
    assert ["overran" in remark(row) for row in rows] == [True, False, False]
    assert standings_table(rows)[1][0][-2:] == ["100.00", "0.00"]
    assert rows[0].random_arrivals == compare("fano", "given")[0].random_arrivals


def test_a_strategy_can_ask_for_its_time_even_around_a_game_of_its_own(sleeper):
    seen = []

    def inner(graph):
        seen.append(time_left())
        return sleeper(1)(graph)

    def outer(graph):
        seen.append(time_left())
        solve(graph, inner, time_limit=4)
        seen.append(time_left())
        return graph.items

    solve("fano", outer, time_limit=8)
    assert seen == [6, 3, 5] and time_left() == math.inf
