"""The dead-set model on each backend."""

import numpy as np
import pytest
from adversary_cases import games, indices
from oracles import value

from solvers.min_player.instance import Component, plain_instance
from solvers.min_player.mip import cpsat, ilp, model
from solvers.runtime.budget import Budget


@pytest.mark.parametrize("backend", [cpsat, ilp])
def test_plain_model_with_running_sums(backend, monkeypatch):
    monkeypatch.setattr(model, "_LONGEST_SUM", 2)
    for graph, pi in games(24, 8):
        component = Component(plain_instance(graph, indices(graph, pi)), np.zeros(len(pi), bool))
        backend.solve(component, Budget(), lambda: None)
        assert component.size == component.bound == len(pi) - value(graph, pi)
