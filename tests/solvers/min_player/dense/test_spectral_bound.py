"""The spectral bound, against the dead sets of every play."""

import itertools

import numpy as np
import pytest
from adversary_cases import assert_allows, instances, nothing_dead

from game import generate
from game.compiled.arrays import frozen
from solvers import solve
from solvers.min_player.dense import spectral_bound
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.dense.russian_dolls import dolls
from solvers.min_player.instance import plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


@pytest.mark.slow
@pytest.mark.parametrize("dolls_turns", [0, 2])
@pytest.mark.parametrize("style", spectral_bound._STYLES)
def test_the_spectral_bound_allows_every_dead_set(style, dolls_turns):
    gains = tight = 0
    for instance, sets in instances(48):
        earliest = Earliest(instance.killable)
        list(itertools.islice(dolls(nothing_dead(instance), earliest, Budget()), dolls_turns))
        before = earliest.bound
        for end in range(1, len(instance.killable) + 1):
            spectral_bound._bound(
                spectral_bound._Prefix.of(instance, earliest, end), style, Budget()
            )
            assert_allows(earliest, sets)
        gains += earliest.bound < before
        tight += before > earliest.bound == max(map(len, sets))
    assert gains >= 20 and tight >= 5


def test_any_weights_give_a_convex_bound_on_the_buyers():
    rng = np.random.default_rng(0)
    for instance, _ in instances(12):
        prefix = spectral_bound._Prefix.of(
            instance, Earliest(instance.killable), len(instance.killable)
        )
        buyers = spectral_bound._convex_bound(prefix, *map(rng.random, prefix.wanted.shape))
        assert np.linalg.eigvalsh(buyers.convex)[0] > 0
        sets = np.array(list(itertools.product([0, 1], repeat=len(prefix.items))))
        quadratic = ((sets @ buyers.convex) * sets).sum(axis=1) - buyers.rho * sets.sum(axis=1) ** 2
        counted = (sets @ prefix.wanted.T > 0) @ instance.capacity
        assert (sets @ (buyers.gain - buyers.diagonal) + quadratic <= counted + 1e-9).all()


def test_a_wrong_eigenvalue_gives_no_bound(monkeypatch):
    eigenvalues = np.linalg.eigvalsh
    monkeypatch.setattr(np.linalg, "eigvalsh", lambda matrix: 0.99 * eigenvalues(matrix))
    instance = plain_instance(generate("regular:n=60,d=15"), frozen(range(60)))
    earliest = Earliest(instance.killable)
    spectral_bound._bound(
        spectral_bound._Prefix.of(instance, earliest, 60), spectral_bound._STYLES[0], Budget()
    )
    assert earliest.bound == 60


def test_the_cheapest_set_is_the_cheapest_allowed():
    rng = np.random.default_rng(1)
    for instance, _ in instances(24):
        earliest, end = Earliest(instance.killable), len(instance.killable)
        earliest.postpone(2, end // 2)
        prefix = spectral_bound._Prefix.of(instance, earliest, end)
        costs = rng.normal(size=len(prefix.items))
        for size in range(1, earliest.bound + 1):
            allowed = [
                list(columns)
                for columns in itertools.combinations(range(len(costs)), size)
                if (prefix.items[list(columns)] >= earliest.item[1 : size + 1]).all()
            ]
            chosen = sorted(spectral_bound._cheapest_set(prefix, costs, size))
            assert chosen == min(allowed, key=lambda columns: costs[columns].sum())


@pytest.mark.parametrize("family", ["regular:n=200,d=40", "regular:n=300,d=30", "plane:q=13"])
def test_the_spectral_bound_is_at_least_as_good_as_tanners(family):
    graph = generate(family)
    n, matrix = len(graph.items), graph.to_matrix().toarray().astype(float)
    degree, second = np.linalg.svd(matrix, compute_uv=False)[:2]
    instance = reduce(plain_instance(graph, frozen(range(n))), Budget()).instance
    component = nothing_dead(instance)
    list(spectral_bound.spectral(component, Earliest(instance.killable), Budget()))
    found = n - solve(graph, "given", solver="heuristic").upper
    assert found <= component.bound <= second * n / (degree + second)


def test_the_spectral_bound_does_not_start_what_it_cannot_finish():
    instance = plain_instance(generate("regular:n=1000,d=30"), frozen(range(1000)))
    turns = spectral_bound.spectral(
        nothing_dead(instance), Earliest(instance.killable), Budget.start(0.01)
    )
    assert list(turns) == []
