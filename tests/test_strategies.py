"""The strategies beyond Section 2, against enumeration."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from oracles import best_value, play, random_graph, shuffled, value

from experiments.configs.plan import read_config
from game import Graph, InputError, generate
from solvers import NoPerfectOrder, NotApplicable, compare, order, solve, unsafe_sigma
from solvers.max_player.annealing import anneal
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.strategies import STRATEGIES
from solvers.runtime.budget import Budget


@pytest.mark.parametrize("name", STRATEGIES)
@pytest.mark.parametrize("time_limit", [None, 0])
def test_every_guarantee_holds(name, time_limit):
    applied = 0
    graphs = [random_graph(seed, 8, perfect=seed % 2) for seed in range(30)]
    for graph in [*graphs, generate("cycle:n=5"), generate("triangular")]:
        try:
            ranking = order(graph, name, time_limit=time_limit)
        except NotApplicable:
            continue
        applied += 1
        assert sorted(ranking.pi) == sorted(graph.items)
        assert ranking.guarantee <= value(graph, ranking.pi)
    assert applied


def test_the_regular_floor_holds_for_any_order_and_is_tight():
    for seed in range(30):
        graph = generate("regular", n=9, d=2 + seed % 4, seed=seed)
        assert trivial_guarantee(graph)[0] <= value(graph, shuffled(graph.items, seed))
    assert trivial_guarantee(generate("tight-regular:d=4"))[0] == 4
    assert trivial_guarantee(generate("cycle:n=30")) == (20, "Proposition 3.1")


def test_topological_applies_exactly_to_unique_matchings():
    for seed in range(100):
        graph = random_graph(seed, 6, perfect=True)
        edges = set(graph.edges())
        orders = permutations(graph.items)
        if sum(set(zip(graph.buyers, items, strict=True)) <= edges for items in orders) == 1:
            assert value(graph, order(graph, "topological").pi) == len(graph.items)
        else:
            with pytest.raises(NotApplicable, match="not unique"):
                order(graph, "topological")


def test_perfect_finds_the_order_or_a_witness():
    refuted = 0
    for seed in range(300):
        graph = random_graph(seed, 5, perfect=seed % 4)
        try:
            assert value(graph, order(graph, "perfect").pi) == graph.max_matching
        except NoPerfectOrder as error:
            refuted += 1
            assert best_value(graph) < len(graph.items)
            for last in error.items:
                others = [item for item in error.items if item != last]
                pi = [*others, last, *(item for item in graph.items if item not in error.items)]
                assert any(
                    last not in play(graph, pi, s).values() for s in permutations(graph.buyers)
                )
    assert 10 < refuted < 290


@pytest.mark.parametrize("n", [*range(2, 14), 29])
def test_hamiltonian_gets_five_ninths(n):
    for seed in range(8):
        graph = generate("hamiltonian", n=n, d=seed / 2, seed=seed)
        ranking = order(graph, "hamiltonian")
        exact = value(graph, ranking.pi) if n < 14 else solve(graph, ranking.pi).value
        assert 9 * exact >= 9 * ranking.guarantee >= 5 * n


def test_a_cycle_is_given_or_found(tmp_path):
    plain = generate("cycle:n=9")
    hidden = Graph(plain.buyers, shuffled(plain.items, 0), plain.edges())
    found = [int(item) for item in order(hidden, "hamiltonian").details["cycle"]]
    assert {(b - a) % 9 for a, b in pairwise(found)} in ({1}, {8})
    (tmp_path / "cycle.txt").write_text("\n".join(plain.items))
    for cycle in (plain.items, str(tmp_path / "cycle.txt")):
        given = order(hidden, "hamiltonian", parameters={"cycle": cycle})
        assert given.details["cycle"] == list(plain.items)
    with pytest.raises(InputError, match="no Hamiltonian cycle"):
        order(hidden, "hamiltonian", parameters={"cycle": hidden.items})
    with pytest.raises(NotApplicable, match="by CP-SAT"):
        order(generate("blocks:d=1,t=2"), "hamiltonian")


def test_the_trace_of_iterative_follows_section_7():
    graph = generate("planted:n=10,d=2", seed=3)
    ranking = order(graph, "iterative:rounds=5")
    pi, values = list(graph.items), []
    for step in ranking.details["trace"]:
        values.append(value(graph, pi))
        assert step["lower"] == step["upper"] == values[-1] == 10 - len(step["unsold"])
        pi.sort(key=lambda item: item not in step["unsold"])
    assert len(values) > 1 and ranking.guarantee == max(values)


def test_peel_sells_all_that_it_does_not_give_up():
    for seed in range(100):
        graph = random_graph(seed, 10, perfect=seed % 2)
        ranking = order(graph, "peel")
        for item in graph.items:
            at_risk = unsafe_sigma(graph, ranking.pi, [item]) is not None
            assert at_risk == (item in ranking.details["given_up"])


def test_annealing_finds_the_order_of_first_choices():
    plain = generate("triangular:n=12")
    graph = Graph(plain.buyers, shuffled(plain.items, 0), plain.edges())
    pi = anneal(graph, Budget(), 2000, np.random.default_rng(0))
    assert tuple(graph.items[item] for item in pi) == plain.items


def test_search_is_never_below_its_starts_and_repeats():
    for seed in range(4):
        graph = generate("regular:n=24,d=3", seed=seed)
        found = order(graph, "search:patience=2")
        assert found.guarantee >= max(
            solve(graph, name).value for name in ("paper", "peel", "degree")
        )
        assert found.pi == order(graph, "search:patience=2").pi
        assert order(graph, "search", time_limit=0).guarantee >= order(graph).guarantee


def test_compare_rows():
    graph = generate("cycle:n=6")
    given, sample, refused = compare(graph, ["given", "random", "topological"], samples=300)
    assert given.lower == given.upper == value(graph, graph.items)
    everyone = [len(play(graph, graph.items, sigma)) for sigma in permutations(graph.buyers)]
    assert given.random_arrivals == pytest.approx(np.mean(everyone), abs=0.15)
    assert sample.lower == pytest.approx(14 / 3, abs=0.1)
    assert (sample.samples, sample.lowest, sample.highest) == (300, 4, 5)
    assert refused.lower is None and "not unique" in refused.note


def test_compare_never_calls_an_unfinished_optimal_exact():
    (cut_short,) = compare(generate("fano"), ["optimal"], time_limit=0)
    (finished,) = compare(generate("fano"), ["optimal"])
    assert (cut_short.lower, cut_short.upper, cut_short.to_dict()["optimal"]) == (5, 7, False)
    assert (finished.lower, finished.upper, finished.to_dict()["optimal"]) == (5, 5, True)


def test_iterative_repeats_figure_5(tmp_path):
    (tmp_path / "start.txt").write_text("\n".join("87654321"))
    for start in (list("87654321"), tmp_path / "start.txt"):
        settings = {"start": start, "latest": True}
        trace = order("doubling:n=8", "iterative", parameters=settings).details["trace"]
        assert ["".join(step["unsold"]) for step in trace] == ["4321", "2165", "1537", ""]
    with pytest.raises(InputError, match="the start"):
        order("doubling:n=8", "iterative", parameters={"start": [1, 2]})


def test_the_latest_sigma_is_still_a_worst_one():
    for seed in range(100):
        graph = random_graph(seed, 7)
        start = shuffled(graph.items, seed)
        settings = {"start": start, "latest": True, "rounds": 1}
        (step,) = order(graph, "iterative", parameters=settings).details["trace"]
        assert len(start) - len(step["unsold"]) == step["lower"] == value(graph, start)


def test_new_parameters_keep_the_released_task_ids(tmp_path):
    (tmp_path / "old.toml").write_text(
        'graphs = ["fano"]\nstrategies = ["iterative:latest=false", "search", "hamiltonian"]'
    )
    ids = [entry.task.id[:12] for entry in read_config(tmp_path / "old.toml").entries]
    assert ids == ["953cb55ac4ca", "22fc92536472", "ecdbd15113c1"]
