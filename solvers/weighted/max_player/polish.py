"""Improves prices by annealing, against a quick and cautious estimate of their welfare.

An item is *contested* if several buyers can reach it, and each of those may then be sent on to its
next choice. Every first choice is sold, at worst to the buyer who values it least among all who can
reach it. The sum of those values is the estimate. It allows the contests that cost little, where
the auction would price their buyers out. The adversary judges the result like any other prices.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Flags, IntBuffer, Ints, LongBuffer, frozen
from game.compiled.jit import as_int, inner, kernel
from game.market.assignment import coarseness
from game.market.transport import value_arrays
from game.market.valuations import Valuations
from solvers.min_player.heuristics.randomness import random_below
from solvers.runtime.budget import Budget
from solvers.weighted.min_player.outcomes import Prices

# Each move looks at the whole market, so larger ones would get too few.
_MOST_VALUES = 3000
# The moves of a walk, times the values: about a third of a second. Looks at the clock divide it.
_WORK, _CALLS = 50_000_000, 10
# A small market needs no more than so many moves for each value.
_MOVES_PER_VALUE = 200
# The first temperature, as a part of the mean value.
_HOTTEST = 0.06
# Prices move in so many steps to a unit. Half of the moves go up to a unit past a tie, and the
# others up to so many steps.
_STEPS_PER_UNIT, _NEAR = 100, 15
_ENDLESS = 2**61
_CHANCES = 2**20
_RANDOM, _ESTIMATE, _BEST = _COUNTERS = range(3)


class _Walk(NamedTuple):
    wants: Adjacency
    buyer_of: Ints  # By edge.
    values: LongBuffer  # By edge.
    prices: LongBuffer  # Each is its item's number plus one, modulo the step, so no buyer ties.
    best_prices: LongBuffer
    reached: IntBuffer  # By item: by how many buyers.
    first_edge: IntBuffer  # By item: that of the first buyer to reach it.
    least: LongBuffer  # By item: its least value to those buyers.
    sure: Flags  # By item: whether it is a first choice.
    stack: IntBuffer
    counters: LongBuffer


def can_polish(valuations: Valuations) -> bool:
    if not 0 < valuations.graph.edge_count <= _MOST_VALUES:
        return False
    return coarseness(valuations.rows, _ENDLESS // (_STEPS_PER_UNIT * _step(valuations))) == 1


def polished(valuations: Valuations, prices: Prices, budget: Budget) -> list[Fraction]:
    wants, values = value_arrays(valuations.rows)
    items, step = len(prices), _step(valuations)
    unit = _STEPS_PER_UNIT * step
    most = (int(values.max()) + 1) * _STEPS_PER_UNIT
    steps = [min(most, int(price / valuations.unit * _STEPS_PER_UNIT)) for price in prices]
    start = np.array(steps, np.int64) * step + np.arange(1, items + 1)
    walk = _Walk(
        wants=wants,
        buyer_of=frozen(wants.sources()),
        values=values * unit,
        prices=start,
        best_prices=start.copy(),
        reached=np.zeros(items, np.int32),
        first_edge=np.zeros(items, np.int32),
        least=np.zeros(items, np.int64),
        sure=np.zeros(items, np.bool_),
        stack=np.zeros(len(values), np.int32),
        counters=np.zeros(len(_COUNTERS), np.int64),
    )
    walk.counters[_RANDOM] = budget.seed % 2**62
    moves = min(_WORK // len(values), _MOVES_PER_VALUE * len(values)) // _CALLS
    for temperature in np.linspace(_HOTTEST * walk.values.mean(), 0, _CALLS):
        if not budget.expired():
            _anneal(walk, moves, temperature, step)
    return [Fraction(price, unit) * valuations.unit for price in walk.best_prices.tolist()]


def _step(valuations: Valuations) -> int:
    """Above every item's number, and round so that the prices are short."""
    return int(10 ** len(str(len(valuations.items))))


@inner
def _next_choice(walk: _Walk, buyer: int, below: int) -> int:
    """The buyer's edge of the highest gain that is above 0 and `below`, or NOBODY."""
    choice, best = as_int(NOBODY), as_int(0)
    for edge in range(walk.wants.start[buyer], walk.wants.start[buyer + 1]):
        gain = walk.values[edge] - walk.prices[walk.wants.to[edge]]
        if best < gain < below:
            choice, best = as_int(edge), gain
    return choice


@inner
def _send_on(walk: _Walk, edge: int, size: int) -> int:
    gain = walk.values[edge] - walk.prices[walk.wants.to[edge]]
    following = _next_choice(walk, as_int(walk.buyer_of[edge]), gain)
    if following == NOBODY:
        return size
    walk.stack[size] = following
    return size + 1


@inner
def _estimate(walk: _Walk) -> int:
    for item in range(len(walk.prices)):
        walk.reached[item], walk.least[item], walk.sure[item] = 0, _ENDLESS, False
    size = as_int(0)
    for buyer in range(len(walk.wants.start) - 1):
        edge = _next_choice(walk, buyer, as_int(_ENDLESS))
        if edge != NOBODY:
            walk.sure[walk.wants.to[edge]], walk.stack[size] = True, edge
            size += 1
    while size:
        size -= 1
        edge = as_int(walk.stack[size])
        item = walk.wants.to[edge]
        walk.reached[item] += 1
        walk.least[item] = min(walk.least[item], walk.values[edge])
        if walk.reached[item] == 1:
            walk.first_edge[item] = edge
            continue
        if walk.reached[item] == 2:
            size = _send_on(walk, as_int(walk.first_edge[item]), size)
        size = _send_on(walk, edge, size)
    total = as_int(0)
    for item in range(len(walk.prices)):
        total += walk.least[item] if walk.sure[item] else 0
    return total


@inner
def _random(walk: _Walk, below: int) -> int:
    return random_below(walk.counters, as_int(_RANDOM), as_int(below))


@inner
def _price_near_a_tie(walk: _Walk, edge: int, step: int) -> int:
    """Close to where the edge's buyer likes its item as much as another, or as nothing."""
    buyer, item = walk.buyer_of[edge], walk.wants.to[edge]
    first = walk.wants.start[buyer]
    other = first + _random(walk, as_int(walk.wants.start[buyer + 1] - first))
    gain = 0 if other == edge else max(0, walk.values[other] - walk.prices[walk.wants.to[other]])
    reach = _NEAR if _random(walk, as_int(2)) else _STEPS_PER_UNIT
    steps = (walk.values[edge] - gain) // step + _random(walk, as_int(2 * reach)) - reach
    return int(max(0, steps) * step + item + 1)


@kernel
def _anneal(walk: _Walk, moves: int, temperature: float, step: int) -> None:
    counters = walk.counters
    counters[_ESTIMATE] = _estimate(walk)
    counters[_BEST] = max(counters[_BEST], counters[_ESTIMATE])
    for _ in range(moves):
        edge = _random(walk, len(walk.values))
        item = walk.wants.to[edge]
        former, walk.prices[item] = walk.prices[item], _price_near_a_tie(walk, edge, step)
        estimate, chance = _estimate(walk), (1 + _random(walk, as_int(_CHANCES))) / _CHANCES
        if estimate < counters[_ESTIMATE] + temperature * math.log(chance):
            walk.prices[item] = former
            continue
        counters[_ESTIMATE] = estimate
        if estimate > counters[_BEST]:
            counters[_BEST] = estimate
            for other in range(len(walk.prices)):
                walk.best_prices[other] = walk.prices[other]
