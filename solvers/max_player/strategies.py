"""The strategies by name. Each is `function(graph, budget, *, parameters) -> Choice`."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from game.compiled.arrays import Ints, frozen, is_permutation, positions
from game.errors import InputError
from game.extension.registry import Registry, arguments_for
from game.graph import Graph
from game.market.copies import TooManyEdges, stock_of, to_pi
from solvers.max_player import hamiltonian, iterative, paper, peel, search, simple, topological
from solvers.max_player.choice import Choice, NotApplicable
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.optimal import optimum
from solvers.max_player.user_strategy import OwnStrategy
from solvers.runtime.budget import Budget

Function = TypeVar("Function", bound=Callable[..., Any])
# A strategy's name, a user's function, or the order itself.
Pi = str | Callable[..., Iterable[object]] | Iterable[object]

STRATEGIES = Registry[Choice](
    "strategy",
    {
        "paper": paper.paper,
        **{f"paper-{number}": paper.paper_order(number) for number in paper.LEMMAS},
        "given": simple.given,
        "random": simple.random,
        "degree": simple.degree,
        "demand": simple.demand,
        "iterative": iterative.iterative,
        "topological": topological.topological,
        "perfect": peel.perfect,
        "hamiltonian": hamiltonian.hamiltonian,
        "peel": peel.peel,
        "search": search.search,
        "optimal": optimum.strategy,
    },
    pluggable=True,
)
# What these do when copies must stay together. Any other strategy's order is gathered afterwards.
_TOGETHER: dict[str, Callable[..., Choice]] = {
    "random": simple.random_together,
    "search": search.search_together,
    "optimal": optimum.strategy_together,
}


def strategy(function: Function) -> Function:
    """Declare a function as a strategy under its own name, in a plugin file or a notebook.

    A *strategy* chooses π for any graph. `solve`, `order` and `compare` also take such a function
    undeclared. docs/own-code.md has more.

    Parameters:
        function: It takes the `Graph`, and returns every item's label once, highest first. Its
            further arguments are the strategy's parameters, and one named `seed` is given the
            game's seed. It may raise `NotApplicable`.

    Returns:
        The same function, so that this works as a decorator.

    Raises:
        InputError: A built-in strategy has that name.

    >>> from solvers import solve
    >>> @strategy
    ... def alphabetical(graph, *, reverse: bool = False):
    ...     return sorted(graph.items, reverse=reverse)
    >>> solve("figure1", "alphabetical:reverse=true").pi
    ('3', '2', '1')
    """
    STRATEGIES.add(OwnStrategy(function))
    return function


def resolve(
    graph: Graph, pi: Pi, parameters: Mapping[str, Any] | None = None, together: bool = False
) -> tuple[str, Callable[[Budget], Choice]]:
    """Check `pi`. Returns its name, "custom" for a list of labels, and the call that chooses."""
    function: Callable[..., Choice]
    together = together and stock_of(graph).has_copies
    if isinstance(pi, str):
        name, arguments = STRATEGIES.parse(pi, parameters)
        function = _TOGETHER[name] if together and name in _TOGETHER else STRATEGIES[name]
    elif callable(pi):
        function = own = OwnStrategy(pi)
        name, arguments = own.name, arguments_for(own.name, own, parameters)
    elif parameters:
        raise InputError("parameters belong to a strategy, not to a list of items")
    else:
        listed = Choice(to_pi(graph, pi))
        if together and stock_of(graph).ranking(listed.pi) is None:
            raise InputError("this π parts an item's copies; list whole items, or drop --together")
        return "custom", lambda _: listed
    return name, lambda budget: function(graph, budget, **arguments)


def choose(
    graph: Graph,
    pi: Pi,
    budget: Budget,
    parameters: Mapping[str, Any] | None = None,
    together: bool = False,
) -> tuple[str, Choice]:
    """The name and the choice of `pi`. The guarantee is never below the trivial one."""
    name, call = resolve(graph, pi, parameters, together)
    try:
        choice = call(budget)
    except TooManyEdges as error:
        raise NotApplicable(f"{name}: {error}") from None
    # Kernels trust their indices, so anything else would be solved as if it were an order.
    if not is_permutation(choice.pi, len(graph.items)):
        raise InputError(f"strategy {name} did not rank each item once")
    if together and stock_of(graph).ranking(choice.pi) is None:
        choice = Choice(_gathered(graph, choice.pi))  # What was proved was about the other order.
    known_bound, basis = trivial_guarantee(graph)
    if known_bound > choice.guarantee or not choice.basis:
        choice = Choice(choice.pi, known_bound, basis, choice.details)
    return name, choice


def _gathered(graph: Graph, pi: Ints) -> Ints:
    """Whole items, ranked by the mean place of their copies in π."""
    stock = stock_of(graph)
    mean_place = np.bincount(stock.kind_of, positions(pi)) / stock.copies
    return stock.together(frozen(np.argsort(mean_place, kind="stable")))
