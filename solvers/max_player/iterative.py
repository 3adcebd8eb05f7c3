"""Iterative upgrading (Section 7): the items that a worst σ leaves unsold move to the front."""

import os
from collections.abc import Callable, Iterator

import numpy as np

from game.compiled.arrays import Ints, frozen
from game.errors import InputError
from game.formats import read_order
from game.graph import Graph
from game.orders import to_labels, to_order
from solvers.max_player.choice import Choice, ItemOrder
from solvers.min_player.adversary import worst_case
from solvers.min_player.dead_sets import Attack, killing_order, replay
from solvers.runtime.budget import Budget


def iterative(
    graph: Graph,
    budget: Budget,
    *,
    rounds: int = 20,
    start: ItemOrder = None,
    latest: bool = False,
) -> Choice:
    """Move the unsold items to the front, round after round, and keep the best order (Section 7).

    The paper stops at the first order above one half; the trace shows when that was. `start` lists
    the items of the first round, or names an order file that does. Where several σ are worst,
    `latest` prefers the one that leaves the latest items unsold, as in the paper's Figure 5.
    """
    if rounds < 1:
        raise InputError(f"iterative: rounds must be at least 1, not {rounds}")
    played: list[tuple[Ints, Attack]] = []

    def adversary(pi: Ints) -> Attack:
        share = budget.share(1 / min(4, rounds - len(played))).silent()
        attack = worst_case(graph, pi, share)
        return _prefer_latest(graph, pi, attack, share) if latest else attack

    labels = read_order(start, graph.items) if isinstance(start, str | os.PathLike) else start
    first = to_order(graph.items if labels is None else labels, graph.items, "the start", "item")
    for pi, attack in upgrades(first, adversary):
        played.append((pi, attack))
        best, proof = max(played, key=lambda pair: pair[1].lower)
        budget.report(f"round {len(played)}", proof.lower, graph.max_matching)
        if len(played) == rounds or proof.lower == graph.max_matching or budget.expired():
            break
    trace = [
        {"lower": a.lower, "upper": a.upper, "unsold": list(to_labels(a.dead, graph.items))}
        for _, a in played
    ]
    return Choice(best, proof.lower, "the adversary's bound", {"trace": trace})


def _prefer_latest(graph: Graph, pi: Ints, attack: Attack, budget: Budget) -> Attack:
    """Kill each item that can join the dead, from the last on. Use that σ if it is no worse."""
    dead: list[int] = []
    sigma = attack.sigma
    for item in pi[::-1].tolist():
        if budget.expired():
            return attack
        if (killing := killing_order(graph, pi, frozen([*dead, item]))) is not None:
            dead.append(item)
            sigma = killing
    unsold = replay(graph, pi, sigma)
    sold = len(pi) - len(unsold)
    return Attack(sigma, unsold, attack.lower, sold) if sold <= attack.upper else attack


def upgrades(pi: Ints, adversary: Callable[[Ints], Attack]) -> Iterator[tuple[Ints, Attack]]:
    """Each order with the adversary's answer, until an order comes round again."""
    seen = set()
    while pi.tobytes() not in seen:
        seen.add(pi.tobytes())
        attack = adversary(pi)
        yield pi, attack
        pi = frozen(pi[np.argsort(~np.isin(pi, attack.dead), kind="stable")])
