"""ρ[G] through `optimal`, whose methods take turns."""

import os
import subprocess
import sys

import pytest
from locations import ROOT
from oracles import best_value, random_graph, value
from seeding import seeds
from structured import symmetric_graphs, varied

from game import Graph, generate
from game.formats import read_graph
from solvers import optimal, order, solve
from solvers.max_player.bitset_search import order_with_value
from solvers.max_player.optimal import component, packing_bound, portfolio, sat_loop
from solvers.max_player.optimal.tree_search import walker
from solvers.runtime.budget import Budget


def small_graphs():
    for seed in seeds(50):
        yield random_graph(seed, 6, perfect=seed % 2)
    yield from symmetric_graphs()


def test_every_method_equals_enumeration_of_pi():
    for graph in small_graphs():
        expected = best_value(graph)
        best = optimal(graph)
        assert best.lower == best.upper == value(graph, best.pi) == expected
        for plain in (False, True):
            assert sat_loop.best_value(graph, Budget(), plain=plain) == (expected, expected)


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        *((f"cycle:n={n}", n - 1) for n in (3, 4, 10, 20, 500)),
        ("fano", 5),
        ("plane:q=3", 10),
        *((f"blocks:d={d}", 3 * d - -(-d // 3)) for d in (1, 2, 3, 4, 5, 6, 9)),
        ("blocks:d=3,t=4", 32),
    ],
)
def test_known_values(family, expected):
    assert optimal(generate(family)).value == expected


@pytest.mark.parametrize("family", ["regular:n=50,d=6", "regular:n=120", "planted:n=3000"])
@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_a_time_limit_leaves_an_order_and_bounds(family, time_limit):
    graph = generate(family)
    best = optimal(graph, time_limit=time_limit)
    assert sorted(best.pi) == sorted(graph.items)
    assert 22 * graph.max_matching <= 43 * best.lower < 43 * best.upper <= 43 * graph.max_matching
    assert best.ratio is None


def test_bounds_only_tighten_and_every_upper_bound_is_reported():
    reports = []
    best = optimal("regular:n=24,d=3", progress=reports.append, time_limit=60)
    lowers, uppers = ([getattr(r, side) for r in reports] for side in ("lower", "upper"))
    assert lowers == sorted(lowers) and uppers == sorted(uppers, reverse=True)
    assert set(uppers) == set(range(best.value, 24))


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_search_beside_the_bounds_gives_the_same_values(threads, monkeypatch):
    monkeypatch.setattr(portfolio, "_SHARE_BEFORE_SEARCH", 0)
    monkeypatch.setattr(component, "_TINY", 0)
    monkeypatch.setattr(component, "_SMALL", 0)
    monkeypatch.setattr(component, "_HEAD_START", 0)
    for seed in seeds(0, 36, 3):
        blocks = [varied(seed + block, 12) for block in range(1 + seed % 2 * 2)]
        edges = [((b, u), (b, v)) for b, block in enumerate(blocks) for u, v in block.edges()]
        buyers, items = (dict.fromkeys(side) for side in zip(*edges, strict=True))
        graph = Graph([*buyers, "wants nothing"], [*items, *["unwanted"] * (seed % 2)], edges)
        expected = sum(order_with_value(block, 12, 10**8)[1] for block in blocks)
        best = optimal(graph, threads=threads, time_limit=60)
        assert best.lower == best.upper == solve(graph, best.pi).value == expected


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_the_order_is_no_worse_than_that_of_search(threads, monkeypatch):
    monkeypatch.setattr(walker, "MOST_ITEMS", 0)  # So that it ends when search does.
    monkeypatch.setattr(packing_bound, "_PATIENCE", 1)
    graph = generate("regular:n=42,d=3")
    found = order(graph, "search", seed=5).guarantee
    assert order(graph, "optimal", seed=5, threads=threads).guarantee >= found


def test_many_small_components_close_without_waiting_for_search(monkeypatch):
    monkeypatch.setattr(portfolio.Search, "run", lambda _: pytest.fail("search was started"))
    assert optimal("blocks:d=2,t=400").value == 2000


@pytest.mark.slow
def test_the_kernels_are_right_as_plain_python_past_32_items():
    program = (
        "from solvers import certify, optimal; from game import generate;"
        "from solvers.max_player.bitset_search import order_with_value as search;"
        "print(certify(optimal('blocks:d=12')).best_possible,"
        " certify(optimal('planted:n=70,d=1,seed=1')).best_possible,"
        " search(generate('cycle:n=62'), 62, 1000)[1], search(generate('blocks:d=12'), 0, 99)[1])"
    )
    outputs = [
        subprocess.run(
            [sys.executable, "-c", program],
            env=os.environ | {"NUMBA_DISABLE_JIT": plain},
            capture_output=True,
            timeout=500,
            check=True,
            cwd=ROOT,
        ).stdout.split()
        for plain in "10"
    ]
    assert outputs[0] == outputs[1] and (outputs[0][0], outputs[0][2]) == (b"32", b"61")


def test_reference_values(reference):
    for path, expected in reference("optimal"):
        assert expected["lower"] <= optimal(read_graph(path)).value <= expected["upper"], path


@pytest.mark.slow
def test_a_market_too_large_to_peel_is_still_searched(monkeypatch):
    monkeypatch.setattr("solvers.max_player.search._MOST_EDGES_FOR_PEELING", 0)
    graph = generate("seats:n=200,courses=15")
    best = optimal(graph)
    assert best.lower == order(graph, "search").guarantee > solve(graph, "demand").value
    assert best.upper == graph.max_matching
