"""The frozen results of `order` and `solve`."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from game.graph import Graph, counts, describe, share
from game.market.by_item import (
    pi_text,
    sales_by_item,
    unserved_buyers,
    unsold_fields,
    whole_ranking,
)
from game.market.copies import CopiedGraph
from game.play.greedy import greedy
from game.wording import listing, short

# How much of an order a `repr` shows.
_LABELS_SHOWN = 6


def ceiling(result: Mapping[str, Any]) -> int:
    """The most that a strategy can be worth, from its solution's `to_dict`.

    An `optimal` that was cut short may lack the best π, so its own π's value is no bound on it.
    """
    return int(result.get("best_possible") or result["upper"])


class Bounds:
    """A value that is known to be from `lower` to `upper` matches."""

    graph: Graph
    pi: tuple[str, ...]
    sigma: tuple[str, ...]
    lower: int
    upper: int

    @property
    def optimal(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @property
    def value(self) -> int | None:
        """The exact number of matches, or None while the bounds differ."""
        return self.upper if self.optimal else None

    @property
    def ratio(self) -> Fraction | None:
        """The value over the maximum matching (1 if that is 0), or None while the bounds differ."""
        size = self.graph.max_matching
        return Fraction(self.upper if size else 1, size or 1) if self.optimal else None

    @property
    def by_item(self) -> dict[str, dict[str, Any]]:
        """For each whole item, its `copies` and how many are `sold` under `sigma`."""
        return sales_by_item(self.graph, greedy(self.graph, self.pi, self.sigma).values())

    @property
    def unserved(self) -> tuple[str, ...]:
        """The buyers who get nothing under `sigma`."""
        return unserved_buyers(self.graph, self.pi, self.sigma)

    def _with_copies(self) -> dict[str, Any]:
        if not isinstance(self.graph, CopiedGraph):
            return {}
        outcome = {"by_item": self.by_item, "unserved": list(self.unserved)}
        return _ranking_entry(self.graph, self.pi) | outcome

    def _bounds(self) -> dict[str, Any]:
        ratio = str(self.ratio) if self.optimal else None
        return {"lower": self.lower, "upper": self.upper, "optimal": self.optimal, "ratio": ratio}

    def _span(self) -> str:
        low = "" if self.optimal else f"{self.lower:,} to "
        return f"{low}{self.upper:,} of {self.graph.max_matching:,}"

    def _fields(self) -> list[tuple[str, str]]:
        return [
            ("graph", describe(self.graph)),
            ("π", pi_text(self.graph, self.pi)),
            ("value", self._span()),
        ]

    def __repr__(self) -> str:
        start = _start_of(self.graph, self.pi)
        return f"<{type(self).__name__}: value {self._span()}, π = {start}>"

    def _repr_html_(self) -> str:
        from game.display.notebook import summary_html

        return summary_html(self._fields(), self.graph, self.pi, self.sigma)


@dataclass(frozen=True, repr=False)
class Ranking:
    """The result of `order`: an order of the items, and what it is proved to sell.

    Attributes:
        graph: The graph that was played.
        strategy: The strategy's name, or "custom" for a list of items.
        pi: The items' labels, highest first.
        guarantee: Every arrival order sells at least this many items.
        basis: The reason for the guarantee, such as a lemma of the paper.
        details: The strategy's working, as `maxmin order --details` shows it.
        seconds: The time taken.

    >>> from solvers import order
    >>> order("figure1", [3, 2, 1])
    <Ranking: custom guarantees 2 of 3, π = 3, 2, 1>
    """

    graph: Graph
    strategy: str
    pi: tuple[str, ...]
    guarantee: int
    basis: str
    details: Mapping[str, Any]
    seconds: float

    @property
    def best_possible(self) -> int | None:
        """From the strategy `optimal`, a value that no π exceeds. Otherwise None."""
        return self.details.get("best_possible")

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line writes it with `--json`."""
        return counts(self.graph) | {
            "strategy": self.strategy,
            "pi": list(self.pi),
            "guarantee": self.guarantee,
            "basis": self.basis,
            "best_possible": self.best_possible,
            "seconds": self.seconds,
            **_ranking_entry(self.graph, self.pi),
        }

    def __repr__(self) -> str:
        promise = f"{self.guarantee:,} of {self.graph.max_matching:,}"
        start = _start_of(self.graph, self.pi)
        return f"<Ranking: {self.strategy} guarantees {promise}, π = {start}>"

    def _repr_html_(self) -> str:
        from game.display.notebook import summary_html

        return summary_html(ranking_fields(self), self.graph, self.pi)


@dataclass(frozen=True, repr=False)
class Solution(Bounds, Ranking):
    """The result of `solve`: a `Ranking`, and the adversary's answer to it.

    The value of π is from `lower` to `upper`. Unless the search was cut short or the solver is
    "heuristic", the two are equal.

    Attributes:
        solver: The solver that was asked for.
        sigma: The worst arrival order found.
        unsold: The items that `sigma` leaves unsold, in π order.
        lower: No arrival order sells fewer items than this.
        upper: The number of items that `sigma` sells.
        strategy_seconds: The part of `seconds` that the strategy took. The rest is the adversary's.
        overrun: The seconds by which the strategy overran its share of the time limit, or 0.

    >>> from solvers import solve
    >>> solution = solve("figure1", [3, 2, 1])
    >>> solution
    <Solution: value 2 of 3, π = 3, 2, 1>
    >>> solution.optimal, solution.unsold
    (True, ('1',))
    """

    solver: str
    sigma: tuple[str, ...]
    unsold: tuple[str, ...]
    lower: int
    upper: int
    strategy_seconds: float = 0.0
    overrun: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line writes it with `--json`."""
        times = {"strategy_seconds": self.strategy_seconds, "overrun": self.overrun}
        answer = {"solver": self.solver, "sigma": list(self.sigma), "unsold": list(self.unsold)}
        return super().to_dict() | times | answer | self._bounds() | self._with_copies()

    def _fields(self) -> list[tuple[str, str]]:
        return solution_fields(self)


def ranking_fields(ranking: Ranking, most: int = 16) -> list[tuple[str, str]]:
    """The (name, text) lines that the command line and a notebook show."""
    return [
        ("graph", describe(ranking.graph)),
        ("π", f"{ranking.strategy}: {pi_text(ranking.graph, ranking.pi, most)}"),
        ("guarantee", f"{share(ranking.guarantee, ranking.graph)}, by {ranking.basis}"),
    ]


def solution_fields(solution: Solution) -> list[tuple[str, str]]:
    least, most = (share(bound, solution.graph) for bound in (solution.lower, solution.upper))
    if solution.optimal:
        worst = f"{most} under this π; proved in {solution.seconds:.2f} s that no σ sells fewer"
    else:
        worst = f"from {least} to {most}, not settled in {solution.seconds:.2f} s"
    return [
        *ranking_fields(solution),
        ("worst case", worst),
        ("worst σ" if solution.optimal else "worst σ found", listing(solution.sigma)),
        *_unsold_fields(solution),
        *([("time", overrun_text(solution.overrun))] if solution.overrun else []),
    ]


def overrun_text(seconds: float) -> str:
    return (
        f"the strategy overran its share of the time limit by {seconds:.2f} s; "
        "the adversary still had its own"
    )


def _unsold_fields(solution: Solution) -> list[tuple[str, str]]:
    if isinstance(solution.graph, CopiedGraph):
        return unsold_fields(solution.by_item, solution.unserved)
    return [(f"unsold ({len(solution.unsold):,})", listing(solution.unsold))]


def _ranking_entry(graph: Graph, pi: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(graph, CopiedGraph):
        return {}
    ranking = whole_ranking(graph, pi)
    return {"ranking": None if ranking is None else list(ranking)}


def _start_of(graph: Graph, pi: tuple[str, ...]) -> str:
    order = whole_ranking(graph, pi) or pi
    shown = [short(label) for label in order[:_LABELS_SHOWN]]
    return ", ".join(shown + ["…"] * (len(order) > _LABELS_SHOWN))
