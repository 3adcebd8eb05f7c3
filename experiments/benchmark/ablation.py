"""What each method earns: every graph with all methods, and then without each one that it used."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from statistics import geometric_mean, mean
from typing import NamedTuple

from experiments.benchmark.measure import Row, timed
from game.graph import Graph
from solvers.max_player.optimal.portfolio import find_best
from solvers.max_player.search import search
from solvers.max_player.simple import given
from solvers.min_player.adversary import worst_case
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod, Method, OptimalMethod, SearchMethod

# Another path through a search is often twice as long or short by luck, so seeds are averaged.
_SEEDS = 3
# Quick runs take further seeds, until they have taken so many seconds in all.
_LEAST_SECONDS = 0.1
_WARM_UP_SECONDS = 0.3
_NOTHING = "nothing"


class _Player(NamedTuple):
    """`bounds` plays a graph, and `methods` are those that this player's suite leaves out."""

    bounds: Callable[[Graph, Budget], tuple[int, int]]
    methods: list[Method]


class _Watched(frozenset[Method]):
    """An empty set that notes the methods about which a solver asks."""

    def __init__(self) -> None:
        self.asked: set[object] = set()

    def __contains__(self, method: object) -> bool:
        self.asked.add(method)
        return False


def _worst_sigma(graph: Graph, budget: Budget) -> tuple[int, int]:
    attack = worst_case(graph, given(graph, budget).pi, budget)
    return attack.lower, attack.upper


def _best_pi(graph: Graph, budget: Budget) -> tuple[int, int]:
    return find_best(graph, budget)[1:3]


def _searched_pi(graph: Graph, budget: Budget) -> tuple[int, int]:
    return search(graph, budget).guarantee, graph.max_matching


def adversary(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """The worst σ for the given π."""
    return _ablate(_Player(_worst_sigma, list(AdversaryMethod)), graphs, time_limit, threads)


def best_order(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """The best π."""
    return _ablate(_Player(_best_pi, list(OptimalMethod)), graphs, time_limit, threads)


def good_order(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """The strategy `search`. Its gap is what it falls short of a maximum matching."""
    return _ablate(_Player(_searched_pi, list(SearchMethod)), graphs, time_limit, threads)


def earnings(rows: list[Row]) -> list[str]:
    """For each method, the graph that misses it most."""
    lines = []
    for method in dict.fromkeys(row["without"] for row in rows if row["without"] != _NOTHING):
        own = [row for row in rows if row["without"] == method]
        most = max(own, key=_loss)
        lines.append(
            f"Without {method}, {most['graph']} fares worst of {len(own)}: its gap changes by "
            f"{most['added_gap']:+.1f}, and it takes {most['slowdown']:.1f} times as long."
        )
    return lines


def _loss(row: Row) -> float:
    """The factor on the gap. Time counts too, where the graph closes with all methods."""
    own_gap = row["mean_gap"] - row["added_gap"]
    return float((1 + row["mean_gap"]) / (1 + own_gap) * (1 if own_gap else row["slowdown"]))


def _ablate(
    player: _Player, graphs: Mapping[str, Graph], time_limit: float, threads: int
) -> Iterator[Row]:
    def measure(graph: Graph, without: frozenset[Method]) -> Row:
        def play(seed: int) -> tuple[int, int]:
            budget = replace(Budget.start(time_limit, seed, threads), without=without)
            return player.bounds(graph, budget)

        runs: list[tuple[tuple[int, int], float]] = []
        while len(runs) < _SEEDS or sum(seconds for _, seconds in runs) < _LEAST_SECONDS:
            runs.append(timed(lambda: play(seed=len(runs))))
        return {
            "lower": max(lower for (lower, _), _ in runs),
            "upper": min(upper for (_, upper), _ in runs),
            "mean_gap": float(mean(upper - lower for (lower, upper), _ in runs)),
            "seconds": geometric_mean(seconds for _, seconds in runs),
        }

    for name, graph in graphs.items():
        player.bounds(graph, Budget.start(min(time_limit, _WARM_UP_SECONDS), threads=threads))
        full = measure(graph, watched := _Watched())
        yield {"graph": name, "without": _NOTHING, **full, "added_gap": 0.0, "slowdown": 1.0}
        for method in (method for method in player.methods if method in watched.asked):
            row = measure(graph, frozenset([method]))
            row["added_gap"] = row["mean_gap"] - full["mean_gap"]
            row["slowdown"] = row["seconds"] / full["seconds"]
            yield {"graph": name, "without": method.value, **row}
