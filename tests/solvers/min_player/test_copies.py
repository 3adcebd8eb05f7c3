"""Runs of copies as single items, against enumeration of the game itself."""

from itertools import product

import numpy as np
import pytest
from oracles import dead_sets, value
from seat_markets import interleaved, seat_market, written_out
from seeding import seeds

from game import generate
from game.market.copies import to_pi
from solvers import order, solve
from solvers.min_player import bitset_search, instance
from solvers.min_player.branch_and_cut import relaxation
from solvers.min_player.decomposition import Decomposition
from solvers.min_player.heuristics.copy_search import CopySearch
from solvers.runtime.budget import Budget


@pytest.fixture(autouse=True)
def _always_merged(monkeypatch):
    monkeypatch.setattr(bitset_search, "MOST_A_SIDE", 0)
    monkeypatch.setattr(instance, "_LEAST_MERGING", 1)


def merged_cases(count):
    for seed in seeds(count):
        graph = seat_market(seed)
        pi = interleaved(graph, seed)
        if merged := instance.merged_instance(graph, to_pi(graph, pi)):
            yield graph, pi, merged


@pytest.mark.parametrize("form", [lambda graph: graph, written_out], ids=["copies", "twins"])
def test_the_value_is_exact(form):
    cases = list(merged_cases(200))
    assert len(cases) > 150
    for graph, pi, _ in cases:
        assert solve(form(graph), pi).value == value(graph, pi), (graph.to_dict(), pi)


def test_no_set_is_sized_above_the_largest_and_one_is_sized_so():
    for graph, pi, merged in merged_cases(100):
        search = CopySearch(merged, seed=0)
        search.consider(np.array(list(product([False, True], repeat=len(merged.copies)))))
        assert search.size == len(pi) - value(graph, pi)


def test_the_search_offers_only_sets_that_are_dead():
    for graph, pi, merged in merged_cases(60):
        search = CopySearch(merged, seed=0)
        search.grow(Budget())
        search.swap(Budget(), 3000)
        last_copies = set((np.cumsum(merged.copies) - 1)[search.dead].tolist())
        assert any(last_copies <= dead for dead in dead_sets(graph, to_pi(graph, pi)))
        assert search.unsold().sum() == search.size


def test_any_multipliers_bound_every_set_of_a_case():
    rng = np.random.default_rng(0)
    for _, _, merged in merged_cases(100):
        point = relaxation.Point.root(merged)
        point.status[:] = rng.choice(3, len(point.status), p=[0.2, 0.6, 0.2])
        point.dual[:] = rng.random(len(point.dual))
        effort = relaxation.Effort(-np.inf, 30, int(rng.integers(4)), 1.0)
        found = relaxation.relax(merged, relaxation.NO_CUTS, point, 1024, effort)
        choices = [[(False,), (False, True), (True,)][status] for status in point.status]
        for dead in map(np.array, product(*choices)):
            if CopySearch(merged, 0).consider(dead[None], found.bound + 1e-9) == 0:
                pytest.fail(f"{dead} is above the bound {found.bound}")
            for item in np.flatnonzero(point.status == relaxation.OPEN):
                loss = (found.losses.if_dead if dead[item] else found.losses.if_alive)[item]
                assert CopySearch(merged, 0).consider(dead[None], found.bound - loss + 1e-9) != 0


@pytest.mark.slow
@pytest.mark.parametrize("pi", ["given", "degree", "paper"])
def test_a_larger_market_agrees_with_the_model_of_single_seats(pi):
    for seed in seeds(3):
        graph = generate("seats", n=50, courses=9, seed=seed)
        assert solve(graph, pi, threads=2).value == solve(graph, pi, solver="cpsat").value


@pytest.mark.parametrize(
    ("family", "merges"),
    [
        ("seats:n=200,courses=40", True),
        ("seats:n=200,courses=40,d=20", False),
        ("tight-regular:d=60", False),
    ],
)
def test_a_dense_graph_with_few_dead_keeps_its_single_copies(family, merges):
    graph = generate(family)
    pi = to_pi(graph, order(graph, "demand").pi)
    assert (Decomposition(graph, pi, Budget()).merged is not None) == merges
