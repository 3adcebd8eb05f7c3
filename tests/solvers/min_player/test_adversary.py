"""The min player's solvers, through `solve`, against enumeration."""

import signal

import pytest
from adversary_cases import games
from oracles import play, value, value_by_every_sigma

from game import InputError, generate
from game.formats import read_graph
from solvers import Interrupted, solve
from solvers.min_player import portfolio

EXACT = ["auto", "cpsat", "ilp", "exhaustive"]


def assert_replays(solution):
    matching = play(solution.graph, solution.pi, solution.sigma)
    assert sorted(solution.sigma) == sorted(solution.graph.buyers)
    assert len(matching) == solution.upper
    assert list(solution.unsold) == [item for item in solution.pi if item not in matching.values()]
    assert (solution.graph.max_matching + 1) // 2 <= solution.guarantee <= solution.lower


@pytest.mark.parametrize("solver", EXACT)
def test_solvers_agree_with_every_sigma(solver, capfd):
    for graph, pi in games(60, 6):
        solution = solve(graph, pi, solver=solver)
        assert_replays(solution)
        assert solution.value == value_by_every_sigma(graph, pi)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("solver", [*EXACT, "heuristic"])
def test_solvers_on_larger_games(solver):
    for graph, pi in games(40, 9 if solver == "exhaustive" else 13):
        solution = solve(graph, pi, solver=solver)
        assert_replays(solution)
        assert solution.lower <= value(graph, pi) <= solution.upper
        assert solution.optimal or solver == "heuristic"


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["auto", "cpsat", "ilp", "heuristic"])
@pytest.mark.parametrize("time_limit", [0, 0.02, 0.2])
def test_bounds_are_honest_at_a_time_limit(solver, time_limit):
    graph = generate("regular:n=90,d=5")
    solution = solve(graph, solver=solver, time_limit=time_limit)
    assert_replays(solution)
    assert solution.lower <= solve(graph).value <= solution.upper
    if time_limit == 0:
        assert (solution.optimal, solution.value, solution.ratio) == (False, None, None)


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["auto", "cpsat", "ilp"])
def test_ctrl_c_returns_the_best_so_far(solver):
    reports = []

    def interrupt_once(progress):
        reports.append(progress)
        if len(reports) == 14:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(Interrupted) as stop:
        solve(generate("regular:n=300,d=7"), solver=solver, progress=interrupt_once, time_limit=120)
    assert_replays(stop.value.result)
    assert reports[0].lower <= stop.value.result.lower < stop.value.result.upper <= reports[0].upper
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("solver", ["auto", "cpsat", "heuristic"])
def test_a_seed_repeats(solver):
    graph = generate("planted:n=150,d=3")
    first, second = (solve(graph, "random", solver=solver, seed=5) for _ in range(2))
    assert (first.pi, first.sigma, first.lower) == (second.pi, second.sigma, second.lower)


def test_a_false_bound_is_an_error(monkeypatch):
    def boast(component, budget):
        yield component.tighten(component.size - 1)

    monkeypatch.setattr(portfolio, "auto", boast)
    with pytest.raises(RuntimeError, match="under the bound"):
        solve(generate("regular:n=100"), "given")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"solver": "cp-sat"}, "did you mean 'cpsat'"),
        ({"solver": "exhaustive"}, "at most 14 buyers"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        solve(generate("cycle:n=20"), **settings)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("folder", ["real", "worst-case"])
def test_reference_values(folder, reference):
    for path, expected in reference(folder):
        closed = expected["lower"] == expected["upper"]
        solution = solve(read_graph(path), "given", time_limit=None if closed else 0.3)
        assert solution.lower <= expected["upper"] and expected["lower"] <= solution.upper, path
        assert solution.optimal or not closed, path
