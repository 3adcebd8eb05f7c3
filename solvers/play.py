"""Play the game: choose π, then find the worst σ."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from game.compiled.jit import clock
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.orders import to_labels
from solvers.max_player.strategies import Pi, choose
from solvers.min_player.adversary import check_solver, worst_case
from solvers.results import Ranking, Solution
from solvers.runtime.budget import Budget, Progress

# The part of a time limit that a searching strategy may use; the adversary gets the rest.
STRATEGY_SHARE = 0.75
# No strategy stops at once. It has overrun when it is late by this part of its time, and by at
# least so many seconds.
_LATE_PART, _LATE_SECONDS = 0.1, 0.05


def order(
    graph: GraphLike,
    pi: Pi = "paper",
    *,
    parameters: Mapping[str, Any] | None = None,
    together: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Ranking:
    """Choose an order π of the items and state its guarantee, without running the adversary.

    A *guarantee* is a number of sales that is proved for every arrival order. The value of π, which
    `solve` finds, may be higher. Use this function when the order is all that you need.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: A strategy's name, a function as `strategy` describes it, or every item's label.
        parameters: The strategy's parameters.
        together: Keep each item's copies side by side, so that π is a ranking of whole items.
        time_limit: Seconds for the strategy, or None for no limit.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `Ranking`, with π, its guarantee and the reason for it.

    Raises:
        InputError: The graph, the order, a name or a setting is wrong.
        NotApplicable: The strategy has no order for this graph.
        Interrupted: Ctrl-C was pressed. The exception holds the ranking so far.

    >>> ranking = order("fano", "peel")
    >>> ranking.pi, ranking.guarantee
    (('2', '1', '3', '4', '5', '6', '7'), 5)
    """
    market = as_graph(graph)
    budget = Budget.start(time_limit, seed, threads, progress)

    def work() -> Ranking:
        began = clock()
        name, choice = choose(market, pi, budget, parameters, together)
        labels = to_labels(choice.pi, market.items)
        seconds = clock() - began
        return Ranking(
            market, name, labels, choice.guarantee, choice.basis, choice.details, seconds
        )

    return budget.run(work)


def solve(
    graph: GraphLike,
    pi: Pi = "paper",
    *,
    parameters: Mapping[str, Any] | None = None,
    together: bool = False,
    solver: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Choose an order π of the items, and find the arrival order σ that sells the fewest.

    Buyers arrive in order σ, and each takes the first item in π that it wants and that is free. The
    fewest sales that any σ gives is the *value* of π. Finding it is NP-hard, so at a time limit the
    answer is a lower and an upper bound on it.

    Parameters:
        graph: A `Graph`, a family's text, a path, a dict, (buyer, item) pairs, a matrix, a
            DataFrame or a networkx graph.
        pi: Every item's label, highest first, or a strategy that chooses the order. A strategy is
            a name from docs/strategies.md, or a function as `strategy` describes it.
        parameters: The strategy's parameters. They may also follow its name, as in
            "iterative:rounds=5".
        together: Keep each item's copies side by side, so that π is a ranking of whole items.
        solver: How to find σ: "auto", "cpsat", "ilp", "exhaustive" or "heuristic".
            docs/adversary.md compares them.
        time_limit: Seconds for both players together, or None for no limit. The adversary gets at
            least a quarter of them, even if the strategy overruns the rest.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `Solution`, with π, the worst σ found and the bounds. Its `value` is None while they
        differ.

    Raises:
        InputError: The graph, the order, a name or a setting is wrong.
        NotApplicable: The strategy has no order for this graph.
        Interrupted: Ctrl-C was pressed. The exception holds the solution so far.

    >>> solution = solve("fano")
    >>> solution.guarantee, solution.value, solution.ratio
    (5, 5, Fraction(5, 7))
    >>> solve([("ann", "tea"), ("ann", "jam"), ("bob", "tea")], pi=["tea", "jam"]).unsold
    ('jam',)
    """
    market = as_graph(graph)
    budget = Budget.start(time_limit, seed, threads, progress)
    return budget.run(lambda: solve_within(market, pi, budget, solver, parameters, together))


def solve_within(
    graph: Graph,
    pi: Pi,
    budget: Budget,
    solver: str = "auto",
    parameters: Mapping[str, Any] | None = None,
    together: bool = False,
) -> Solution:
    """`solve`, as one step of a computation that already has a budget."""
    began = clock()
    check_solver(solver, graph)
    choosing = budget.share(STRATEGY_SHARE)
    allowed = choosing.remaining()
    name, choice = choose(graph, pi, choosing, parameters, together)
    strategy_seconds = clock() - began
    late = max(0.0, strategy_seconds - allowed)
    # What the strategy took too much is not taken from the adversary.
    attacking = replace(budget, deadline=max(budget.deadline, began) + late) if late else budget
    attack = worst_case(graph, choice.pi, attacking, solver, known_bound=choice.guarantee)
    return Solution(
        graph=graph,
        strategy=name,
        pi=to_labels(choice.pi, graph.items),
        guarantee=choice.guarantee,
        basis=choice.basis,
        details=choice.details,
        solver=solver,
        sigma=to_labels(attack.sigma, graph.buyers),
        unsold=to_labels(attack.dead, graph.items),
        lower=attack.lower,
        upper=attack.upper,
        seconds=clock() - began,
        strategy_seconds=strategy_seconds,
        overrun=late if late > max(_LATE_PART * allowed, _LATE_SECONDS) else 0.0,
    )
