"""Russian doll search, against the dead sets of every play."""

import numpy as np
import pytest
from adversary_cases import assert_allows, instances, nothing_dead

from game import generate
from game.compiled.arrays import frozen
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.dense.russian_dolls import dolls
from solvers.min_player.instance import plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_dolls_find_the_earliest_set_of_each_size(threads, monkeypatch):
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._SHORTEST_TURN", 10)
    for instance, sets in instances(48):
        component, earliest = nothing_dead(instance), Earliest(instance.killable)
        for _ in dolls(component, earliest, Budget(threads=threads)):
            assert_allows(earliest, sets)
        assert component.size == component.bound == max(map(len, sets))
        assert np.flatnonzero(component.dead).tolist() in sets
        for size in range(1, component.size + 1):
            assert earliest.item[size] == min(dead[-1] for dead in sets if len(dead) == size)


def test_dolls_short_of_memory_take_one_size_at_a_time(monkeypatch):
    monkeypatch.setattr("solvers.min_player.dense.russian_dolls._MOST_BYTES", 0)
    instance = reduce(plain_instance(generate("plane:q=8"), frozen(range(73))), Budget()).instance
    component, earliest = nothing_dead(instance), Earliest(instance.killable)
    for _ in dolls(component, earliest, Budget()):
        above = earliest.item[component.size + 1 : earliest.bound + 1]
        assert (np.diff(np.cumsum(instance.killable)[above]) == 1).all()
    assert component.size == component.bound == 13
