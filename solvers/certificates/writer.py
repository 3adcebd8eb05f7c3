"""Writes the certificates that `game.checker` reads."""

import json
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np

from game import checker
from game.compiled.arrays import Ints, positions
from game.compiled.collector import without_collector
from game.compiled.jit import clock
from game.errors import InputError
from game.files.io.atomic_write import write_whole
from game.graph import Graph
from game.orders import to_labels, to_order
from solvers.certificates import time_estimates
from solvers.certificates.ceiling import Ceiling
from solvers.certificates.evidence import matching_evidence, path_cover_evidence
from solvers.certificates.search import search_evidence
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.optimal.optimum import Optimum
from solvers.min_player.dead_sets import replay
from solvers.min_player.decomposition import Decomposition
from solvers.results import Solution
from solvers.runtime.budget import Budget, Progress

# The part of a time limit that the bound on every π may use. The value of one π needs less.
_CEILING_SHARE = 0.85
# Evidence that takes no longer than this is given even after the time limit.
_NEGLIGIBLE_SECONDS = 0.1
# A smaller graph is proved as quickly copy by copy, and older checkers can then read the proof.
_MOST_EDGES_WITHOUT_RUNS = 1000


class _Ordered(Protocol):
    @property
    def graph(self) -> Graph: ...
    @property
    def pi(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class Certificate:
    """The result of `certify`: a checked proof that π's value is from `lower` to `upper`.

    Attributes:
        lower: Every arrival order sells at least this many items.
        upper: Some arrival order sells at most this many.
        sigma: An arrival order that sells exactly `upper`, or None if the proof has none.
        text: The proof, as a JSON document.
        seconds: The time taken to make and to check it.
        best_possible: No π has a higher value. It is the size of a maximum matching unless the
            result came from `optimal`.
        result: The result that was certified, with any bound that the proof improved.

    >>> from game import checker, generate
    >>> from solvers import certify, optimal
    >>> certificate = certify(optimal(generate("fano")))
    >>> certificate.lower, certificate.upper, certificate.best_possible
    (5, 5, 5)
    >>> checker.check(checker.load(certificate.text)).sentences()[-1]
    'So ρ[G] is exactly 5/7.'
    """

    lower: int
    upper: int
    sigma: tuple[str, ...] | None = field(repr=False)
    text: str = field(repr=False)
    seconds: float
    best_possible: int | None = None
    result: Any = field(default=None, repr=False, compare=False)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the document, whole or not at all."""
        write_whole(path, self.text.encode())


def certify(
    result: _Ordered,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Certificate:
    """Write a proof of a result, which `game.checker` can verify without a solver.

    For a result of `order`, it proves the guarantee. For one of `solve`, it proves the exact value
    of π. For one of `optimal`, or of the strategy of that name, it also proves that no π does
    better. No number in the result is trusted.

    If time runs out, or the proof outgrows its size limit, the certificate claims only the weaker
    bounds that it does prove.

    Parameters:
        result: A result of `order`, `solve` or `optimal`.
        time_limit: Seconds to make the proof and to check it, or None for no limit.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `Certificate` that has already passed the checker.

    Raises:
        InputError: `result` is no such result, or a setting is wrong.
        Interrupted: Ctrl-C was pressed. The exception holds the certificate so far.

    >>> from game import generate
    >>> from solvers import solve
    >>> certificate = certify(solve(generate("plane:q=3")))
    >>> certificate.lower, certificate.upper
    (10, 10)
    """
    if not hasattr(result, "pi"):
        raise InputError("certify takes the result of solve, order or optimal")
    budget = Budget.start(time_limit, seed, threads, progress)
    return budget.run(lambda: _certify(result, budget))


def _certify(result: _Ordered, budget: Budget) -> Certificate:
    began = clock()
    graph = result.graph
    budget = budget.less(time_estimates.bare_seconds(graph))
    pi = to_order(result.pi, graph.items, "π", "item")
    pieces = getattr(result, "details", {}).get("pieces", [])
    share = budget.share(_CEILING_SHARE)
    share = replace(share, deadline=max(share.deadline, clock() + _NEGLIGIBLE_SECONDS))
    ceiling = Ceiling(graph, pieces, share)
    value = _Value(result, pi, budget.less(ceiling.seconds_to_finish()))

    with without_collector():
        text = _to_text(_document(graph, pi, value, ceiling))
        proved = checker.check(
            checker.load(text),
            work_limit=sys.maxsize,
            progress=lambda *_: budget.report("checking the proof", value.lower, value.upper),
        )
    sigma = None if value.sigma is None else to_labels(value.sigma, graph.buyers)
    tightened = _tighten(result, value)
    bounds = proved.lower, proved.upper
    return Certificate(*bounds, sigma, text, clock() - began, proved.best_possible, tightened)


class _Value:
    """The `evidence` that the value of one π is from `lower` to `upper`, as far as time allows."""

    def __init__(self, result: _Ordered, pi: Ints, budget: Budget) -> None:
        graph, place = result.graph, positions(pi)
        self.evidence = matching_evidence(graph, place)
        self.lower, self.upper = trivial_guarantee(graph)[0], graph.max_matching
        self.sigma = self.unsold = None
        goal = getattr(result, "guarantee", self.upper)
        if hasattr(result, "sigma"):
            self.sigma = to_order(result.sigma, graph.buyers, "σ", "buyer")
            self.unsold = replay(graph, pi, self.sigma)
            goal = self.upper = len(pi) - len(self.unsold)

        if _fits(time_estimates.path_cover_seconds(graph), budget):
            cover = path_cover_evidence(graph, pi, place)
            if cover is not None and cover[0] >= self.lower:
                self.lower, self.evidence["path_cover"] = cover
        if self.lower < goal and _fits(time_estimates.search_seconds(graph), budget):
            budget = budget.less(time_estimates.search_seconds(graph))
            merging = graph.edge_count > _MOST_EDGES_WITHOUT_RUNS
            self._search(Decomposition(graph, pi, budget, self.lower, self.unsold, merging), goal)

    def _search(self, whole: Decomposition, goal: int) -> None:
        search = search_evidence(whole, goal)
        if whole.lower > self.lower:
            self.evidence.pop("path_cover", None)
            self.lower, self.evidence["search"] = whole.lower, search
        if whole.upper < self.upper:
            attack = whole.attack()
            self.sigma, self.unsold, self.upper = attack.sigma, attack.dead, attack.upper


def _document(graph: Graph, pi: Ints, value: _Value, ceiling: Ceiling) -> dict[str, Any]:
    claim = {"max_matching": graph.max_matching, "lower": value.lower, "upper": value.upper}
    document: dict[str, Any] = {
        "format": checker.FORMAT,
        "version": 1,  # Unless it needs more, so that older checkers read it too.
        "claim": claim,
        "graph": {"buyers": graph.buyers, "items": graph.items, "wants": graph.wants.lists()},
        "pi": to_labels(pi, graph.items),
    }
    if value.sigma is not None:
        document["sigma"] = to_labels(value.sigma, graph.buyers)
    document |= value.evidence
    if ceiling.bound < graph.max_matching:
        claim["best_possible"] = ceiling.bound
        document |= {"version": 2, "ceiling": ceiling.evidence(positions(pi))}
    search = document.get("search", {})
    if "runs" in search or any("counts" in part for part in search.get("parts", ())):
        document["version"] = 3
    return document


def _fits(seconds: float, budget: Budget) -> bool:
    return seconds <= max(_NEGLIGIBLE_SECONDS, budget.remaining())


def _to_text(document: dict[str, Any]) -> str:
    lines = (
        f'"{key}":{json.dumps(value, separators=(",", ":"), default=np.ndarray.tolist)}'
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _tighten(result: Any, value: _Value) -> Any:
    """The result, with the bounds that the proof's own search narrowed."""
    if not isinstance(result, Solution | Optimum) or value.sigma is None or value.unsold is None:
        return result
    graph = result.graph
    lower, sigma = max(result.lower, value.lower), to_labels(value.sigma, graph.buyers)
    if isinstance(result, Optimum):
        return replace(result, lower=lower, sigma=sigma)
    unsold = to_labels(value.unsold, graph.items)
    return replace(result, lower=lower, upper=value.upper, sigma=sigma, unsold=unsold)
