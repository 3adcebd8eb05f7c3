"""Play the game with values: post prices, then find the worst order and ties."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from game.compiled.jit import clock
from game.errors import InputError
from game.files.options import Copies
from game.inputs.copies import with_copies
from game.inputs.valuations_like import ValuationsLike, as_valuations
from game.market.valuations import Valuations
from solvers.play import STRATEGY_SHARE
from solvers.runtime.budget import Budget, Progress
from solvers.weighted.max_player.offers import Offer, naming
from solvers.weighted.max_player.rules import Pricing, resolve
from solvers.weighted.min_player.adversary import Attack, check_solver, sales_of, worst_case
from solvers.weighted.results import Comparison, Welfare


def welfare(
    values: ValuationsLike,
    prices: Pricing = "quick",
    *,
    parameters: Mapping[str, Any] | None = None,
    copies: Copies | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Welfare:
    """Post prices, and find the arrival order and the ties that give the least welfare.

    Each buyer takes a free item of the highest value less price, or nothing if that is negative.
    An adversary orders the buyers and breaks every tie. The *welfare* is the sum of the buyers'
    values for what they buy (Section 10 of the paper).

    Parameters:
        values: `Valuations`, a path, a dict of dicts, (buyer, item, value) triples, a matrix, a
            DataFrame or a networkx graph with weights. In a `Graph` or a family, each edge is
            worth 1.
        prices: Your own prices as a dict, a list or a path, or a rule that sets them. A rule is a
            name from docs/pricing.md, or a function as `pricing_rule` describes it.
        parameters: The rule's parameters.
        copies: How many copies each item has, as in `with_copies`.
        solver: How to find the worst order: "auto", "cpsat" or "exhaustive".
        time_limit: Seconds for the seller and the adversary together, or None for no limit.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`, whose bounds are
            rounded outwards to whole numbers.

    Returns:
        A `Welfare`, with the prices, the worst outcome found and bounds on the least welfare.

    Raises:
        InputError: A value, a price, a name or a setting is wrong.
        NotApplicable: The rule has no prices for this market, as when it is too large for
            "optimal".
        Interrupted: Ctrl-C was pressed. The exception holds the result so far.

    >>> values = {"ann": {"tea": 1}, "bob": {"tea": 2, "jam": 2}, "cy": {"jam": 1}}
    >>> best = welfare(values, "optimal")
    >>> best.ratio, best.best_possible == best.value
    (Fraction(2, 3), True)
    """
    valuations = _market(values, copies)
    check_solver(solver, valuations)
    name, rule = resolve(valuations, prices, parameters)
    budget = Budget.start(time_limit, seed, threads, progress)
    return budget.run(lambda: _play(valuations, name, rule, budget, solver))


def compare_prices(
    values: ValuationsLike,
    rules: Iterable[Pricing] | Mapping[str, Pricing] = ("half", "walrasian"),
    *,
    copies: Copies | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> tuple[Welfare, ...]:
    """Find the `welfare` of several price lists or pricing rules on one market.

    Parameters:
        values: The market, in any form that `welfare` takes.
        rules: A list of what `welfare` takes as `prices`. To name the rows, give a dict of them.
        copies: How many copies each item has, as in `with_copies`.
        solver: How to find the worst order: "auto", "cpsat" or "exhaustive".
        time_limit: Seconds for all rules together, or None for no limit.
        seed: Seeds all random choices.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `Welfare` for each rule, in the order given.

    Raises:
        InputError: A value, a price, a name or a setting is wrong.
        NotApplicable: A rule has no prices for this market.
        Interrupted: Ctrl-C was pressed. The exception holds the rows so far.

    >>> compare_prices([[8, 0, 7], [7, 5, 0], [2, 5, 6]], {"flat": [4, 4, 4], "best": "optimal"})
    (<Welfare: flat guarantees 13 of 19>, <Welfare: best guarantees 13 of 19>)
    """
    valuations = _market(values, copies)
    check_solver(solver, valuations)
    if isinstance(rules, str | os.PathLike) or not isinstance(rules, Iterable):
        raise InputError(f"the rules must be a list or a dict, such as [{rules!r}]")
    entries = rules.items() if isinstance(rules, Mapping) else ((None, rule) for rule in rules)
    entrants = []
    for label, prices in entries:
        name, rule = resolve(valuations, prices)
        entrants.append((str(label or (prices if isinstance(prices, str) else name)), rule))
    budget = Budget.start(time_limit, seed, threads, progress)

    def work() -> tuple[Welfare, ...]:
        rows: list[Welfare] = []
        for label, rule in entrants:
            if not budget.interrupts:
                share = budget.share(1 / (len(entrants) - len(rows)))
                rows.append(replace(_play(valuations, label, rule, share, solver), rule=label))
        return Comparison(rows)

    return budget.run(work)


def _market(values: ValuationsLike, copies: Copies | None) -> Valuations:
    valuations = as_valuations(values)
    return valuations if copies is None else with_copies(valuations, copies)


def _play(
    valuations: Valuations, name: str, rule: Callable[[Budget], Offer], budget: Budget, solver: str
) -> Welfare:
    began = clock()
    offer = rule(budget if solver == "auto" else budget.share(STRATEGY_SHARE))
    outcome, lower, basis = _answer(valuations, offer, naming(offer.chosen or name, budget), solver)
    buyers, items, unit = valuations.buyers, valuations.items, valuations.unit
    return Welfare(
        valuations=valuations,
        rule=offer.chosen or name,
        prices=dict(zip(items, offer.prices, strict=True)),
        sigma=tuple(buyers[buyer] for buyer in outcome.sigma),
        matching={buyers[buyer]: items[item] for buyer, item in sales_of(outcome)},
        lower=lower * unit,
        upper=outcome.welfare * unit,
        basis=basis,
        best_possible=None if offer.best_possible is None else offer.best_possible * unit,
        solver=solver,
        seconds=clock() - began,
    )


def _answer(valuations: Valuations, offer: Offer, budget: Budget, solver: str) -> Attack:
    """The rule's own attack is kept, unless another solver is asked for or it is still open."""
    known = offer.attack
    if known is None:
        return worst_case(valuations, offer.prices, budget, solver, known_bound=offer.known_bound)
    if solver == "auto" and known.closed:
        return known
    start = sales_of(known.outcome)
    fresh = worst_case(
        valuations, offer.prices, budget, solver, known_bound=offer.known_bound, start=start
    )
    if fresh.outcome.welfare < known.lower:
        raise RuntimeError(f"an order beats the bound by {known.basis}; please report it")
    return fresh if fresh.lower >= known.lower else Attack(fresh.outcome, known.lower, known.basis)
