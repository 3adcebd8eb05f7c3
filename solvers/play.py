"""Play the game: choose π, then find the worst σ."""

from collections.abc import Callable, Mapping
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
    """Choose π and state its proven guarantee, with no adversary. Arguments are as for `solve`.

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
    """Choose π and find the σ that sells the fewest items.

    `graph` is a `Graph`, a family's text, a path, a dict, (buyer, item) pairs, a matrix, a
    DataFrame or a networkx graph. `pi` is a list of item labels, or a strategy with its
    `parameters`: a name, or a function as `strategy` describes it. `time_limit` covers both
    players; when it ends the search, `lower` < `upper`. `progress` is called now and then with the
    bounds. With one thread and no time-out, a seed always gives the same answer.

    Raises `InputError` for bad input, `NotApplicable` if the strategy has no order for the graph,
    and on Ctrl-C `Interrupted`, which holds the solution so far.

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
    name, choice = choose(graph, pi, budget.share(STRATEGY_SHARE), parameters, together)
    attack = worst_case(graph, choice.pi, budget, solver, known_bound=choice.guarantee)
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
    )
