"""The claims of Eden, Feige and Feldman that can be computed, each as a task.

A claim is `function(rng, *, parameters) -> findings`. Its parameters set the size of its evidence.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from experiments.claims import general, random_orders, regular, structure
from experiments.claims.findings import Finding
from experiments.running.games import seed_of
from experiments.running.tasks import Task
from game.errors import InputError
from game.extension.registry import Registry

CLAIMS = Registry[Iterator[Finding]](
    "claim",
    {
        "figure-1": general.figure_1,
        "degree-trap": general.degree_trap,
        "theorem-1.1": structure.perfect_orders,
        "theorem-2.1": general.main_theorem,
        "proposition-2.2": structure.unique_matching,
        "proposition-3.1": regular.maximal_matchings,
        "remark-3.2": regular.tight_graphs,
        "corollary-3.3": regular.large_degree,
        "theorem-3.5": regular.blocks,
        "proposition-4.1": random_orders.traps,
        "theorem-6.1": structure.hamiltonian_order,
        "theorem-6.2": random_orders.hamiltonian_graphs,
        "section-6.2": random_orders.any_regular_graph,
        "proposition-6.9": structure.bad_sets,
        "section-7": structure.slow_upgrading,
        "proposition-8.1": structure.stable_matchings,
        "theorem-9.1": random_orders.regular_graphs,
        "theorem-9.2": regular.planes,
    },
)

# Raised when a claim's findings change, so that a folder's older ones are computed again.
_REVISIONS = {"proposition-4.1": 2, "theorem-6.2": 2, "section-7": 2}


def claim_task(name: str, parameters: Mapping[str, int]) -> Task:
    for key, value in parameters.items():
        if value < 1:
            raise InputError(f"{name}: {key} must be at least 1, not {value}")
    content = {"name": name, "parameters": dict(parameters), "seed": seed_of({"name": name})}
    revision = {"revision": _REVISIONS[name]} if name in _REVISIONS else {}
    return Task("claim", check_claim, content | revision)


def check_claim(
    name: str, parameters: Mapping[str, int], seed: int, revision: int = 1
) -> dict[str, Any]:
    findings = CLAIMS[name](np.random.default_rng(seed), **parameters)
    return {"findings": [finding._asdict() for finding in findings]}
