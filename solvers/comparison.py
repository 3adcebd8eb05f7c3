"""Several strategies on one graph."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from statistics import fmean, stdev
from typing import Any, NamedTuple

import numpy as np

from game.compiled.arrays import frozen
from game.compiled.jit import clock
from game.errors import InputError
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import TooManyEdges, stock_of
from game.orders import to_order
from solvers.max_player.choice import NotApplicable, OutOfTime
from solvers.max_player.search import STARTS
from solvers.max_player.strategies import STRATEGIES, Pi, resolve
from solvers.max_player.user_strategy import OwnStrategy
from solvers.min_player.dead_sets import replay
from solvers.play import solve_within
from solvers.random_order.exact import exact_mean
from solvers.random_order.mean import confidence_interval
from solvers.results import Solution
from solvers.runtime.budget import Budget, Progress
from solvers.standings import Standing, Standings

QUICK_STRATEGIES = ("paper", "given", "random", "degree", "topological", "perfect", "peel")
# Of a row's time; the rest is for the random arrivals.
_SOLVING_SHARE = 0.85
# A sampled order gets the time left as if at most this many remained, so that some are settled.
_FEWEST_SAMPLES = 4
# How far past the limit a row may be expected to end. Small games get their bounds even at 0.
_GRACE_SECONDS = 0.2
# For the exact mean of `random`: a fifth of a second, and most graphs up to 10 a side.
_EXACT_STEPS = 100_000


class _Entrant(NamedTuple):
    label: str
    pi: Pi
    built_in: str | None
    together: bool

    def excused(self, overrun: float) -> float:
        """The time limit cannot stop a user's function, and nobody else should pay for that."""
        is_own = isinstance(STRATEGIES.get(self.built_in or ""), OwnStrategy) or callable(self.pi)
        return overrun if is_own else 0.0


def compare(
    graph: GraphLike,
    strategies: Pi | Iterable[Any] | Mapping[str, Pi] = QUICK_STRATEGIES,
    *,
    together: bool = False,
    solver: str = "auto",
    samples: int = 20,
    arrivals: int = 200,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> tuple[Standing, ...]:
    """Play several strategies on one graph, and give a row of results for each.

    A strategy that does not apply gets a row with the reason, and raises no error.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        strategies: A list of names, functions and orders of items. To name the rows yourself, give
            a dict of them, or a list of (name, strategy) pairs.
        together: Keep each item's copies side by side, so that π is a ranking of whole items.
        solver: How to find the worst σ, as in `solve`.
        samples: How many orders the strategy "random" draws. Its row also has the mean over all π.
        arrivals: How many random σ to play. Every strategy meets the same ones.
        time_limit: Seconds for all rows together, or None for no limit. If time is short, fewer
            samples and arrivals are drawn. If a function of your own overruns, the other rows still
            get their time.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `Standing` for each strategy, in the order given.

    Raises:
        InputError: The graph, an order, a name or a setting is wrong.
        Interrupted: Ctrl-C was pressed. The exception holds the rows so far.

    >>> def backwards(graph):
    ...     return graph.items[::-1]
    >>> compare("triangular:n=3", ["given", backwards])
    (<Standing: given, worst case 3>, <Standing: backwards, worst case 2>)
    >>> compare("triangular:n=3", {"by hand": [2, 1, 3], "ours": "peel"})
    (<Standing: by hand, worst case 2>, <Standing: ours, worst case 3>)
    """
    market = as_graph(graph)
    entrants = list(_entrants(market, strategies, together))
    if samples < 1 or arrivals < 1:
        raise InputError("samples and arrivals must be at least 1")
    budget = Budget.start(time_limit, seed, threads, progress)

    def work() -> tuple[Standing, ...]:
        rows: list[Standing] = []
        least = 0.0  # What a row costs however short its time, once one has overrun.
        left = budget
        for entrant in entrants:
            if budget.interrupts:
                break
            if rows and clock() + least > left.deadline + _GRACE_SECONDS:
                note = "time ran out before its turn"
                rows.append(Standing(entrant.label, 0.0, note=note, out_of_time=True))
                continue
            began, share = clock(), left.share(1 / (len(entrants) - len(rows)))
            count = samples if entrant.built_in == "random" else 1
            rows.append(_standing(market, entrant, share, solver, count, arrivals))
            excused = entrant.excused(rows[-1].overrun)
            left = left.less(-excused)
            if clock() - excused > share.deadline + _GRACE_SECONDS:
                least = clock() - began
        rows = list(_with_best_start(rows, entrants))
        return Standings(_with_shortfalls(rows, entrants))

    return budget.run(work)


def shortfall(value: tuple[Any, Any], best: tuple[Any, Any]) -> tuple[Any, Any]:
    """Bounds on the best value less a strategy's, from the bounds on each."""
    (lower, upper), (reached, most) = value, best
    return max(reached, upper) - upper, most - lower


def _entrants(graph: Graph, strategies: Any, together: bool) -> Iterator[_Entrant]:
    """Each strategy is checked here, before any is played."""
    single = isinstance(strategies, str | Mapping) or callable(strategies)
    unnamed: list[str] = []
    for entry in [strategies] if single else strategies:
        if isinstance(entry, int):
            raise InputError(
                "strategies lists orders, not items; put an order in a list of its own"
            )
        for label, pi in _labelled(graph, entry):
            listed = isinstance(pi, Iterable) and not isinstance(pi, str) and not callable(pi)
            pi = list(pi) if listed else pi
            name = resolve(graph, pi, together=together)[0]
            if label is None:
                unnamed.append(name)
                label = name if unnamed.count(name) == 1 else f"{name} {unnamed.count(name)}"
            yield _Entrant(str(label), pi, name if isinstance(pi, str) else None, together)


def _is_pi(value: Any) -> bool:
    return callable(value) or isinstance(value, Iterable)


def _labelled(graph: Graph, entry: Any) -> Iterable[tuple[object, Any]]:
    if isinstance(entry, Mapping):
        return entry.items()
    is_pair = isinstance(entry, tuple) and len(entry) == 2 and isinstance(entry[0], str)
    # An order of two items is a pair too, but of labels.
    if is_pair and (entry[1] not in graph.items if isinstance(entry[1], str) else _is_pi(entry[1])):
        return [entry]
    return [(entry if isinstance(entry, str) else None, entry)]


def _standing(
    graph: Graph, entrant: _Entrant, budget: Budget, solver: str, samples: int, arrivals: int
) -> Standing:
    began = clock()
    solving = budget.share(_SOLVING_SHARE)
    is_random = entrant.built_in == "random"
    # With `together` the orders are no sample of all π, and the mean over those says nothing.
    is_random = is_random and not (entrant.together and stock_of(graph).has_copies)
    games: list[Solution] = []
    try:
        mean = exact_mean(graph, solving.share(0.5), _EXACT_STEPS) if is_random else None
        while len(games) < samples and not (games and solving.expired()):
            share = solving.share(1 / min(_FEWEST_SAMPLES, samples - len(games)))
            seeded = replace(share, seed=budget.seed + len(games))
            games.append(solve_within(graph, entrant.pi, seeded, solver, together=entrant.together))
    except (NotApplicable, TooManyEdges) as reason:
        late, seconds = isinstance(reason, OutOfTime), clock() - began
        return Standing(
            entrant.label, seconds, note=str(reason), out_of_time=late, strategy_seconds=seconds
        )
    seconds, overrun = clock() - began, sum(game.overrun for game in games)
    budget = budget.less(-entrant.excused(overrun))
    orders = [to_order(game.pi, graph.items, "π", "item") for game in games]
    rng = np.random.default_rng([budget.seed, 3])
    unsold: list[int] = []
    while len(unsold) < arrivals and not (unsold and budget.expired()):
        sigma = frozen(rng.permutation(len(graph.buyers)))
        unsold.append(len(replay(graph, orders[len(unsold) % len(orders)], sigma)))
    lowers = [game.lower for game in games]
    uppers = [_most(game) for game in games]
    sampled = len(games) > 1
    interval = None if mean is None else (float(mean), float(mean))
    if is_random and interval is None:
        interval = confidence_interval(graph, lowers, uppers)
    return Standing(
        strategy=entrant.label,
        seconds=seconds,
        samples=len(games),
        guarantee=min(game.guarantee for game in games),
        lower=fmean(lowers) if sampled else lowers[0],
        upper=fmean(uppers) if sampled else uppers[0],
        lowest=min(lowers),
        highest=max(uppers),
        deviation=stdev(uppers) if sampled and lowers == uppers else None,
        random_arrivals=len(graph.items) - fmean(unsold),
        mean=mean,
        mean_interval=interval,
        strategy_seconds=sum(game.strategy_seconds for game in games),
        overrun=overrun,
    )


def _most(game: Solution) -> int:
    """An `optimal` that was cut short may lack the best π, so its own π's value is no bound."""
    return int(game.best_possible or game.details.get("best_ranking") or game.upper)


def _with_best_start(rows: list[Standing], entrants: list[_Entrant]) -> Iterator[Standing]:
    """`search` starts from the cheap orders, but may have had less time than they to judge them."""
    played = list(zip(rows, entrants, strict=False))
    starts = [row for row, entrant in played if entrant.built_in in STARTS and row.samples]
    best = max(starts, key=lambda row: row.lower or 0, default=None)
    for row, entrant in played:
        if entrant.built_in == "search" and best and (best.lower or 0) > (row.lower or math.inf):
            note = f"it keeps the order of {best.strategy}, and proved no better one in its time"
            row = replace(
                best,
                strategy=row.strategy,
                seconds=row.seconds,
                strategy_seconds=row.strategy_seconds,
                overrun=row.overrun,
                guarantee=int(best.lower or 0),
                note=note,
            )
        yield row


def _value(row: Standing) -> tuple[Any, Any]:
    """The bounds on the worst case; for `random` the exact mean, or else that of its sample."""
    return (row.lower, row.upper) if row.mean is None else (float(row.mean), float(row.mean))


def _with_shortfalls(rows: list[Standing], entrants: list[_Entrant]) -> Iterator[Standing]:
    ceilings = [
        row.upper
        for row, entrant in zip(rows, entrants, strict=False)
        if entrant.built_in == "optimal" and row.upper is not None
    ]
    reached = max((_value(row)[0] for row in rows if row.lower is not None), default=0)
    for row in rows:
        if ceilings and row.lower is not None and row.upper is not None:
            row = replace(row, shortfall=shortfall(_value(row), (reached, min(ceilings))))
        yield row
