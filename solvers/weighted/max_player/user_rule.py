"""A user's own prices, given or from a function. They are checked, and prove nothing."""

import math
from collections.abc import Callable, Iterable, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from game.errors import InputError
from game.extension.plugins import OwnFunction
from game.market.amounts import exact
from game.market.copies import original_of, removed_items
from game.market.valuations import Valuations
from game.wording import and_more
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.offers import Offer, out_of_reach


class OwnRule(OwnFunction):
    kind = "pricing rule"
    leading = 1

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        if seed := self.parameters.get("seed"):
            self.parameters["seed"] = seed.replace(annotation=int | None, default=None)

    def __call__(self, valuations: Valuations, budget: Budget, /, **arguments: Any) -> Offer:
        if "seed" in self.parameters and arguments.get("seed") is None:
            arguments["seed"] = budget.seed
        with self.running():  # A generator runs only while it is checked.
            answer = self.function(valuations, **arguments)
            return Offer(checked_prices(valuations, answer, f"the prices of {self.name}"))


def checked_prices(valuations: Valuations, given: Any, what: str) -> list[Fraction]:
    """From a dict, a pandas Series, or a list in the order of the items. Infinity withholds."""
    items = valuations.items
    if hasattr(given, "items") and not hasattr(given, "columns"):
        removed = set(removed_items(valuations.graph))
        pairs = [pair for pair in given.items() if str(pair[0]) not in removed]
        listed = _by_item(pairs, items, what)
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes | Set):
        listed = list(islice(given, len(items) + 1))
        if len(listed) != len(items):
            raise InputError(f"{what} must be one for each of the {len(items):,} items")
    else:
        raise InputError(f"{what} must be a dict from item to price, not {type(given).__name__}")
    return [
        withheld if _is_infinite(price) else exact(price, f"{what}: the price of {item!r}")
        for item, price, withheld in zip(items, listed, out_of_reach(valuations), strict=True)
    ]


def _is_infinite(price: object) -> bool:
    return isinstance(price, float) and price == math.inf


def _by_item(pairs: list[tuple[object, Any]], items: tuple[str, ...], what: str) -> list[Any]:
    """A copy that has no price of its own has its original's."""
    prices = {str(item): price for item, price in pairs}
    if len(prices) < len(pairs):
        raise InputError(f"{what} list an item twice; keep one price for each")
    known = set(items)
    keys = [
        item if item in prices or original_of(item) in known else original_of(item)
        for item in items
    ]
    known.update(map(original_of, items))
    if unknown := [item for item in prices if item not in known]:
        fix = f"use the market's labels, such as {items[0]!r}" if items else "it has none"
        raise InputError(f"{what} name unknown item {unknown[0]!r}; {fix}")
    if missing := [item for item, key in zip(items, keys, strict=True) if key not in prices]:
        more = and_more(len(missing), 1)
        raise InputError(
            f"{what} leave out item {missing[0]!r}{more}; price every item, at inf to withhold it"
        )
    return [prices[key] for key in keys]
