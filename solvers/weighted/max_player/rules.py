"""The pricing rules by name. Each is `function(valuations, budget, *, parameters) -> Offer`."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from game.errors import InputError
from game.extension.registry import Registry, arguments_for
from game.files.per_item.prices import read_prices
from game.inputs.graph_like import looks_like_file
from game.market.valuations import Valuations
from solvers.runtime.budget import Budget
from solvers.weighted.max_player import auction, best_prices, quick, search, simple
from solvers.weighted.max_player.offers import Offer
from solvers.weighted.max_player.user_rule import OwnRule, checked_prices

Function = TypeVar("Function", bound=Callable[..., Any])
# A rule's name, a user's function, a file, or the prices themselves.
Pricing = str | Callable[..., Any] | os.PathLike[str] | Mapping[Any, Any] | Iterable[Any]

RULES = Registry[Offer](
    "pricing rule",
    {
        "quick": quick.quick,
        "half": simple.half,
        "walrasian": simple.walrasian,
        "auction": auction.auction,
        "search": search.search,
        "optimal": best_prices.optimal,
    },
    pluggable=True,
)


def pricing_rule(function: Function) -> Function:
    """Declare a function as a pricing rule under its own name, in a plugin file or a notebook.

    A *pricing rule* chooses the prices for any market. `welfare` and `compare_prices` also take
    such a function undeclared.

    Parameters:
        function: It takes the `Valuations`, and returns a dict from each item to its price, or the
            prices in the order of the items. Its further arguments are the rule's parameters, and
            one named `seed` is given the game's seed.

    Returns:
        The same function, so that this works as a decorator.

    Raises:
        InputError: A built-in rule has that name.

    >>> from solvers import welfare
    >>> @pricing_rule
    ... def flat(valuations, *, price: float = 1):
    ...     return dict.fromkeys(valuations.items, price)
    >>> welfare([[3, 2], [1, 0]], "flat:price=1.5")
    <Welfare: flat guarantees 3 of 3>
    """
    RULES.add(OwnRule(function))
    return function


def resolve(
    valuations: Valuations, prices: Pricing, parameters: Mapping[str, Any] | None = None
) -> tuple[str, Callable[[Budget], Offer]]:
    """Check `prices`. Returns their name, "custom" for given ones, and the call that sets them."""
    function: Callable[..., Offer]
    if isinstance(prices, str) and (RULES.find(prices) or not looks_like_file(prices)):
        name, arguments = RULES.parse(prices, parameters)
        function = RULES[name]
    elif callable(prices):
        function = own = OwnRule(prices)
        name, arguments = own.name, arguments_for(own.name, own, parameters)
    elif parameters:
        raise InputError("parameters belong to a pricing rule, not to a list of prices")
    else:
        if isinstance(prices, str | os.PathLike):
            prices = read_prices(prices, valuations.items)
        given = Offer(checked_prices(valuations, prices, "the prices"))
        return "custom", lambda _: given
    return name, lambda budget: function(valuations, budget, **arguments)
