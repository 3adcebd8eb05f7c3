"""One strategy against the adversary on one graph, as a task."""

from collections.abc import Mapping
from typing import Any

from experiments.running.tasks import Task, digest
from game.graph import Graph, counts
from solvers import NotApplicable, OutOfTime, certify, solve
from solvers.max_player.strategies import STRATEGIES
from solvers.results import Solution


def game_task(
    graph: Graph,
    strategy: str,
    parameters: Mapping[str, Any],
    repeat: int,
    settings: Mapping[str, Any],
) -> Task:
    """`settings` holds solver, time_limit, threads and certificate."""
    game = {
        "fingerprint": graph.fingerprint,
        "strategy": strategy,
        "parameters": dict(parameters),
        "repeat": repeat,
    }
    # The settings stay out of the seed, so that another solver faces the same random π.
    content = {**game, "seed": seed_of(game), **settings}
    return Task("game", play_game, content, {"graph": graph}, STRATEGIES.plugin(strategy))


def seed_of(content: Mapping[str, Any]) -> int:
    return int(digest(content)[:8], 16) >> 1


def play_game(
    graph: Graph, strategy: str, fingerprint: str, repeat: int, certificate: bool, **settings: Any
) -> dict[str, Any]:
    """The solution as `maxmin solve --json` gives it, or why the strategy gave no order."""
    try:
        solution = solve(graph, strategy, **settings)
    except NotApplicable as reason:
        late = isinstance(reason, OutOfTime)
        return counts(graph) | {"out_of_time" if late else "not_applicable": str(reason)}
    if not certificate:
        return _stored(solution)
    del settings["parameters"], settings["solver"]
    proof = certify(solution, **settings)
    evidence = {"certified_lower": proof.lower, "certificate": proof.text}
    if solution.best_possible is not None:
        evidence["certified_best_possible"] = proof.best_possible
    return _stored(proof.result) | evidence


def _stored(solution: Solution) -> dict[str, Any]:
    """Without the account by whole items, which follows from the rest."""
    derived = "ranking", "by_item", "unserved"
    return {key: value for key, value in solution.to_dict().items() if key not in derived}
