"""Every method of the min player, and each reduction, cut and bound, against enumeration."""

import itertools
import os
import signal
import threading

import numpy as np
import pytest
from oracles import dead_sets, play, random_graph, shuffled, value, value_by_every_sigma, with_twins

from game import Graph, InputError, generate
from game.compiled.arrays import frozen
from game.formats import read_graph
from game.orders import to_order
from solvers import Interrupted, OutOfTime, certify, compare, solve
from solvers.min_player import bitset_search, portfolio
from solvers.min_player.branch_and_cut import tree
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.dead_sets import killing_order
from solvers.min_player.decomposition import Decomposition
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.dense.russian_dolls import dolls
from solvers.min_player.heuristics.local_search import LocalSearch
from solvers.min_player.instance import Component, plain_instance
from solvers.min_player.mip import cpsat, ilp, model
from solvers.min_player.presolve import reduce
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget

EXACT = ["auto", "cpsat", "ilp", "exhaustive"]


def games(count, most):
    """(graph, π) of every shape: unbalanced, with a perfect matching, with twins, regular."""
    for seed in range(count):
        graph = [
            lambda seed: random_graph(seed, most),
            lambda seed: random_graph(seed, most, perfect=True),
            lambda seed: with_twins(random_graph(seed, most - 3, perfect=True), seed),
            lambda seed: generate("regular", n=most, d=2 + seed % 3, seed=seed),
        ][seed % 4](seed)
        yield graph, shuffled(graph.items, seed)


def indices(graph, pi):
    return to_order(pi, graph.items, "π", "item")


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


def branch_with_cuts(part, budget):
    search = tree.Tree(part, budget)
    for _ in range(3):
        search.settle(100)
        search.renew_cuts()
    while True:
        yield search.search(10_000, budget.threads)


METHODS = {
    "forward": lambda part, budget: [bitset_search.try_to_close(part, 10**9)],
    "dolls": lambda part, budget: dolls(part, Earliest(part.instance.killable), budget),
    "tree": lambda part, budget: branch_and_cut(tree.Tree(part, budget), budget),
    "cuts": branch_with_cuts,
}


def run_method(method, graph, pi, threads=1):
    """The method alone, from an empty dead set, so that a wrong bound cannot hide."""
    budget = Budget(threads=threads)
    whole = Decomposition(graph, indices(graph, pi), budget)

    def afresh(part):
        fresh = Component(part.instance, np.zeros_like(part.dead))
        for _ in METHODS[method](fresh, budget):
            if fresh.closed:
                break
        assert fresh.size == fresh.bound >= part.size
        part.offer(fresh.dead)
        yield part.tighten(fresh.bound)

    whole.solve(afresh, len(pi))
    return whole.attack()


@pytest.fixture
def no_heuristics(monkeypatch):
    """Dead sets come only from nodes in which every item is decided."""
    improve = tree.Tree.improve

    def at_leaves_only(self, point, work):
        if not (point.status == tree.OPEN).any():
            improve(self, point, 0)

    monkeypatch.setattr(tree.Tree, "improve", at_leaves_only)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_each_method_alone(method, threads, no_heuristics):
    for graph, pi in games(80, 13):
        attack = run_method(method, graph, pi, threads)
        assert attack.lower == attack.upper == value(graph, pi)


@pytest.mark.parametrize(
    ("family", "methods"),
    [
        ("regular:n=70,d=3", ["tree", "cuts"]),
        ("planted:n=140,d=1", ["tree", "cuts"]),
        ("regular:n=36,d=5", METHODS),
        ("planted:n=40,d=6", METHODS),
        ("skewed:n=45,buyers=30,d=6", METHODS),
        ("skewed:n=30,buyers=45,d=4", METHODS),
    ],
)
def test_methods_agree_with_cpsat_past_enumeration_of_sigma(
    family, methods, no_heuristics, monkeypatch
):
    monkeypatch.setattr(tree, "_MOST_WAITING", 20_000)
    for seed in range(2):
        graph = generate(family, seed=seed)
        expected = solve(graph, "given", solver="cpsat").value
        assert {run_method(method, graph, graph.items).upper for method in methods} == {expected}


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_dolls_agree_with_the_forward_search(threads, monkeypatch):
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._SHORTEST_TURN", 50)
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._SHORTEST_THREADED_TURN", 1000)
    for seed in range(24):
        family = ["regular:n=40,d=6", "planted:n=44,d=7", "plane:q=5", "board:d=6"][seed % 4]
        graph = with_twins(generate(family), seed)
        pi = shuffled(graph.items, seed)
        expected = run_method("forward", graph, pi).upper
        assert run_method("dolls", graph, pi, threads).upper == expected


@pytest.mark.parametrize("n", [62, 63, 64, 65, 128, 129, 200])
def test_searches_across_word_boundaries(n):
    # Everyone wants all but their own item. Two dead items would need all n buyers served.
    graph = Graph.from_matrix(1 - np.eye(n, dtype=int))
    assert solve(graph, "given").value == n - 1
    dense = generate("regular", n=n, d=n // 3)
    by_dolls = run_method("dolls", dense, dense.items).upper
    if n <= bitset_search.MOST_A_SIDE:
        assert by_dolls == run_method("forward", dense, dense.items).upper
    # The buyers' order moves each of them to another bit, and cannot change the value.
    mirrored = Graph.from_matrix(dense.to_matrix().toarray()[::-1])
    assert by_dolls == run_method("dolls", mirrored, mirrored.items).upper


def test_dolls_agree_with_the_tree_beyond_one_word():
    for family in ("regular:n=66,d=7", "planted:n=70,d=8"):
        graph = generate(family)
        assert len({run_method(name, graph, graph.items).upper for name in ("dolls", "tree")}) == 1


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


def test_killing_order_exists_for_exactly_the_dead_sets():
    for graph, labels in games(40, 6):
        pi = indices(graph, labels)
        expected = dead_sets(graph, pi)
        for size in range(len(pi) + 1):
            for ranks in itertools.combinations(range(len(pi)), size):
                sigma = killing_order(graph, pi, frozen(pi[list(ranks)]))
                assert (sigma is not None) == (frozenset(ranks) in expected)
                if sigma is not None:
                    sold = play(graph, labels, [graph.buyers[u] for u in sigma]).values()
                    assert not {labels[rank] for rank in ranks} & set(sold)


def test_reductions_keep_every_dead_set():
    for graph, labels in games(150, 9):
        pi = indices(graph, labels)
        expected = dead_sets(graph, pi)
        reduction = reduce(plain_instance(graph, pi), Budget())
        assert set(np.flatnonzero(reduction.crowded.degrees() == 0)) == set().union(*expected)
        choices = [[set(), {rank}] for rank in reduction.free]
        for index in range(len(reduction.item_start) - 1):
            part, ranks = reduction.component(index), reduction.items[reduction.span(index)]
            rows = [
                row
                for row, c in zip(part.wants.lists(), part.capacity, strict=True)
                for _ in range(c)
            ]
            piece = Graph.from_dict(dict(enumerate(rows)), range(len(ranks)))
            sets = [list(dead) for dead in dead_sets(piece, range(len(ranks)))]
            choices.append([set(ranks[dead]) for dead in sets if part.killable[dead].all()])
        assert {frozenset().union(*choice) for choice in itertools.product(*choices)} == expected


def test_cuts_hold_for_every_integer_solution():
    """A cut's largest left side over the integer model, found by CP-SAT, is within its limit."""
    from ortools.sat.python import cp_model

    checked = 0
    for seed in range(6):
        graph = with_twins(generate("regular:n=14,d=3", seed=seed), seed)
        instance = reduce(plain_instance(graph, frozen(range(17))), Budget()).instance
        search = tree.Tree(Component(instance, np.zeros_like(instance.killable)), Budget())
        for _ in range(2):
            search.settle(200)
            search.renew_cuts()
        rows = model.Model(instance)
        program = cp_model.CpModel()
        y = [program.new_int_var(0, upper, "") for upper in rows.upper]
        for row in rows.rows():
            program.add(np.dot([y[i] for i in row.variables], row.coefficients) <= row.upper)
        unit = [1] * rows.items + instance.capacity[instance.wants.sources()].tolist()
        cuts = search.cuts
        for begin, end, limit in zip(cuts.start, cuts.start[1:], cuts.limits, strict=False):
            terms = zip(cuts.variables[begin:end], cuts.coefficients[begin:end], strict=True)
            program.maximize(sum(int(c) // unit[i] * y[i] for i, c in terms))
            solver = cp_model.CpSolver()
            solver.parameters.num_workers = 1
            assert solver.solve(program) == cp_model.OPTIMAL
            assert solver.objective_value <= limit
            checked += 1
    assert checked >= 10


@pytest.mark.parametrize("backend", [cpsat, ilp])
def test_plain_model_with_running_sums(backend, monkeypatch):
    monkeypatch.setattr(model, "_LONGEST_SUM", 2)
    for graph, pi in games(24, 8):
        part = Component(plain_instance(graph, indices(graph, pi)), np.zeros(len(pi), bool))
        backend.solve(part, Budget(), lambda: None)
        assert part.size == part.bound == len(pi) - value(graph, pi)


@pytest.mark.parametrize("solver", ["auto", "cpsat", "ilp", "heuristic"])
@pytest.mark.parametrize("time_limit", [0, 0.02, 0.2])
def test_bounds_are_honest_at_a_time_limit(solver, time_limit):
    graph = generate("regular:n=90,d=5")
    solution = solve(graph, solver=solver, time_limit=time_limit)
    assert_replays(solution)
    assert solution.lower <= solve(graph).value <= solution.upper
    if time_limit == 0:
        assert (solution.optimal, solution.value, solution.ratio) == (False, None, None)


@pytest.mark.parametrize("solver", ["auto", "cpsat", "ilp"])
def test_ctrl_c_returns_the_best_so_far(solver):
    reports = []

    def interrupt_once(progress):
        reports.append(progress)
        if len(reports) == 14:
            os.kill(os.getpid(), signal.SIGINT)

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
    def boast(part, budget):
        yield part.tighten(part.size - 1)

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


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("folder", ["real", "worst-case"])
def test_reference_values(folder, reference):
    for path, expected in reference(folder):
        closed = expected["lower"] == expected["upper"]
        solution = solve(read_graph(path), "given", time_limit=None if closed else 0.3)
        assert solution.lower <= expected["upper"] and expected["lower"] <= solution.upper, path
        assert solution.optimal or not closed, path


def test_ctrl_c_does_not_wait_for_a_deaf_solver():
    release = threading.Event()
    assert supervised(release.wait, lambda: None, Budget(interrupts=[signal.SIGINT])) is None
    release.set()


def test_ctrl_c_before_there_is_an_order_is_no_input_error():
    def stopped():
        os.kill(os.getpid(), signal.SIGINT)
        raise OutOfTime("no order yet")

    with pytest.raises(KeyboardInterrupt):
        Budget().run(stopped)


def test_arguments_of_the_wrong_kind_are_input_errors():
    graph = generate("fano")
    for call in (
        lambda: solve(graph, solver=None),
        lambda: compare(graph, [[1, 2]]),
        lambda: certify(graph),
    ):
        with pytest.raises(InputError):
            call()
