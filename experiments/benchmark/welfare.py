"""The adversary of the weighted game, beside a model with a position for each buyer."""

import random
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from statistics import geometric_mean

from experiments.benchmark.measure import Row, isolated, timed
from game.graph import Graph
from game.market.valuations import Valuations
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.rules import RULES
from solvers.weighted.min_player.adversary import worst_case
from solvers.weighted.min_player.component import Component, cheap_sales
from solvers.weighted.min_player.menus import valued_menus
from solvers.weighted.min_player.outcomes import Prices
from solvers.weighted.min_player.shelves import Shelves

_SIZE, _VALUES_EACH, _TOP = 100, 5, 5
_SEEDS = range(3)
_PRICES = ("half", "walrasian", "random", "flat")
_BASELINE = "position-cpsat"


def seeded_market(seed: int, size: int = _SIZE) -> Valuations:
    """So many buyers and items, where each buyer values five items at whole numbers to 5."""
    rng = random.Random(seed)
    values = [
        (buyer, item, rng.randint(1, _TOP))
        for buyer in range(size)
        for item in rng.sample(range(size), _VALUES_EACH)
    ]
    return Valuations(range(size), range(size), values)


def side_by_side(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """On each graph with seeded values, or else on the seeded markets. Model building counts.

    The baseline gets one thread, and is charged the limit if it does not finish.
    """
    markets = {name: _with_values(graph) for name, graph in graphs.items()}
    for name, market in (markets or {f"seed {s}": seeded_market(s) for s in _SEEDS}).items():
        for kind in _PRICES:
            prices = _prices(market, kind)
            for method in ("auto", _BASELINE):
                row = isolated(_run, method, market, prices, time_limit, threads)
                yield {"graph": f"{name}, {kind} prices", "method": method, **row}


def summary(rows: list[Row]) -> list[str]:
    """How many markets each method closes under each kind of prices, and the ratio of times."""
    lines = []
    for kind in _PRICES:
        of_kind = [row for row in rows if row["graph"].endswith(f", {kind} prices")]
        ours, theirs = of_kind[::2], of_kind[1::2]
        pairs = [(a, b) for a, b in zip(ours, theirs, strict=True) if not a["timed_out"]]
        closed = sum(not row["timed_out"] for row in theirs)
        line = f"{kind} prices: auto closes {len(pairs)} of {len(ours)}, {_BASELINE} {closed}"
        if pairs:
            ratio = geometric_mean(b["seconds"] / a["seconds"] for a, b in pairs)
            line += f"; on those, auto is at least {ratio:.1f} times as fast (geometric mean)"
        lines.append(f"{line}.")
    return lines


def position_cpsat(valuations: Valuations, prices: Prices, budget: Budget) -> tuple[int, int]:
    """What a careful user would write, for prices above 0. Returns the bounds in units."""
    from ortools.sat.python import cp_model

    from solvers.runtime.cpsat import new_solver
    from solvers.weighted.min_player.cpsat import minimise_welfare

    shelves = Shelves(valuations, prices)
    rows, prices = valuations.rows, [price / valuations.unit for price in prices]
    menus = dict(enumerate(valued_menus(rows, prices)))
    program = cp_model.CpModel()
    position = [program.new_int_var(0, len(rows) - 1, "") for _ in rows]
    program.add_all_different(position)
    sold_at = [program.new_int_var(0, len(rows), "") for _ in prices]
    unsold = [program.new_bool_var("") for _ in prices]
    takes, uses_of = {}, defaultdict(list)
    for buyer, menu in menus.items():
        for item in menu.items():
            takes[buyer, item] = taken = program.new_bool_var("")
            uses_of[item].append(taken)
            program.add(sold_at[item] == position[buyer]).only_enforce_if(taken)
        program.add_at_most_one(takes[buyer, item] for item in menu.items())
        content = []
        for tier in menu.tiers:
            content += [takes[buyer, item] for item in tier]
            for item in tier:
                program.add_bool_or([~unsold[item], *content])
                program.add(sold_at[item] < position[buyer]).only_enforce_if([~t for t in content])
    for item, is_unsold in enumerate(unsold):
        program.add_exactly_one([is_unsold, *uses_of[item]])
    program.minimize(sum(rows[buyer][item] * taken for (buyer, item), taken in takes.items()))
    component = Component(menus, rows, cheap_sales(menus, rows))
    # At its defaults: with the whole LP, CP-SAT rarely finds a solution of this model.
    minimise_welfare(new_solver(budget), program, takes, component, budget, lambda: None)
    return component.lower, shelves.replayed(component.sales).welfare


def _with_values(graph: Graph) -> Valuations:
    rng = random.Random(0)
    values = [(buyer, item, rng.randint(1, _TOP)) for buyer, item in graph.edges()]
    return Valuations(graph.buyers, graph.items, values)


def _prices(valuations: Valuations, kind: str) -> Prices:
    """`random` prices are whole hundredths up to the top value, and `flat` ones are all a half."""
    if kind in RULES:
        return RULES[kind](valuations, Budget.start()).prices
    rng = random.Random(1)
    cents = (rng.randint(1, 100 * _TOP) if kind == "random" else 50 for _ in valuations.items)
    return [Fraction(price, 100) for price in cents]


def _run(method: str, market: Valuations, prices: Prices, time_limit: float, threads: int) -> Row:
    def run(market: Valuations, prices: Prices) -> tuple[int, int]:
        if method == _BASELINE:
            return position_cpsat(market, prices, Budget.start(time_limit))
        attack = worst_case(market, prices, Budget.start(time_limit, threads=threads))
        return attack.lower, attack.outcome.welfare

    small = seeded_market(0, 9)
    run(small, _prices(small, "flat"))  # No method pays for loading its library.
    began = time.process_time()
    bounds, seconds = timed(lambda: run(market, prices))
    lower, upper = (int(bound * market.unit) for bound in bounds)
    charged = time_limit if lower < upper and method == _BASELINE else seconds
    times = {"seconds": charged, "cpu_seconds": time.process_time() - began}
    gap = {"max_welfare": int(market.max_welfare), "lower": lower, "upper": upper}
    return gap | times | {"timed_out": lower < upper}
