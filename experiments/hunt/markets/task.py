"""One task of a weighted hunt: annealing over matrices of whole values, from one seed.

Only an exhausted search for the best prices counts, so every ratio is exact.
"""

import math
import time
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

import numpy as np

from game.market.assignment import best_assignment
from solvers.runtime.budget import Budget
from solvers.weighted.max_player.regions import PriceSearch

Matrix = list[list[int]]

# Each walk has its own top value. Small ones give many ties, and large ones finer ratios.
_TOPS = (2, 3, 4, 6, 8, 12, 20, 40)
# Each walk also has its own temperature, as a rise of the ratio that it readily accepts.
_TEMPERATURES = (0.005, 0.01, 0.02, 0.04)
_STEPS_PER_CELL = 150
# A market that needs more, which is about a second, is passed over.
_MOST_WORK = 300_000_000


def hunt_markets(
    buyers: int, items: int, seed: int, number: int, seconds: float | None, markets: int | None
) -> dict[str, Any]:
    """The effort, and as `best` the plainest market of the lowest ratio, with that ratio."""
    began = time.thread_time()
    budget = Budget.start(seconds)
    best, tried = None, 0
    for ratio, values in _walks(buyers, items, Random(f"{seed} {number}")):
        tried += 1
        if ratio is not None and (best is None or rank(ratio, values) < rank(*best)):
            best = ratio, values
        if tried == markets or budget.expired():
            break
    found = best and {"ratio": str(best[0]), "values": best[1]}
    return {"best": found, "markets": tried, "cpu_seconds": time.thread_time() - began}


def rank(ratio: Fraction, values: Matrix) -> tuple[Fraction, int, int, Matrix]:
    """The lowest ratio first, and then the fewest and the smallest values."""
    cells = [value for row in values for value in row if value]
    return ratio, len(cells), sum(cells), values


def ratio_up_to(values: Matrix, limit: float) -> Fraction | None:
    """What the best prices guarantee over the best welfare, or None if that may exceed `limit`."""
    rows = [{item: value for item, value in enumerate(row) if value} for row in values]
    most = best_assignment(rows, len(values[0])).welfare
    too_good = math.floor(limit * most) + 1
    search = PriceSearch(np.array(values, np.int64))
    search.advance(min(most, too_good), _MOST_WORK)
    if search.best >= too_good or not (search.exhausted or search.best == most):
        return None
    return Fraction(search.best, most) if most else Fraction(1)


def _walks(buyers: int, items: int, rng: Random) -> Iterator[tuple[Fraction | None, Matrix]]:
    """Without end, each market tried, with its ratio if the walk moves there."""
    while True:
        top, temperature = rng.choice(_TOPS), rng.choice(_TEMPERATURES)
        density = rng.uniform(0.4, 1)
        here = [
            [rng.randint(1, top) * (rng.random() < density) for _ in range(items)]
            for _ in range(buyers)
        ]
        height = 1.0
        for _ in range(_STEPS_PER_CELL * buyers * items):
            there = _neighbour(here, top, rng)
            if there != here:
                ratio = ratio_up_to(there, height + temperature * rng.expovariate(1))
                yield ratio, there
                if ratio is not None:
                    here, height = there, float(ratio)


def _neighbour(values: Matrix, top: int, rng: Random) -> Matrix:
    """Change a value, or shift a buyer's or an item's values together, which keeps the ties."""
    moved = [list(row) for row in values]
    buyers, items = range(len(values)), range(len(values[0]))
    buyer, item, shift = rng.choice(buyers), rng.choice(items), rng.choice((-1, 1))
    cells = []
    match rng.randrange(6):
        case 0:
            moved[buyer][item] = 0
        case 1:
            moved[buyer][item] = rng.randint(1, top)
        case 2:  # A tie between two matchings.
            rival, other = rng.choice(buyers), rng.choice(items)
            tied = values[buyer][other] + values[rival][item] - values[rival][other]
            moved[buyer][item] = min(max(tied, 0), top)
        case 3:
            cells = [(buyer, item)]
        case 4:
            cells = [(buyer, other) for other in items if values[buyer][other]]
        case 5:
            cells = [(rival, item) for rival in buyers if values[rival][item]]
    for row, column in cells:
        moved[row][column] = min(max(values[row][column] + shift, 0), top)
    return moved
