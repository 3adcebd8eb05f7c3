"""Slow, plain versions of the weighted game that share no code with the product.

A market is a matrix of values, with a row for each buyer.
"""

import random
from fractions import Fraction
from functools import cache
from itertools import permutations, product


def random_values(seed, buyers=4, items=4, top=None):
    """At most so many buyers and items, with few distinct values, so that ties abound."""
    rng = random.Random(seed)
    height, width = rng.randint(1, buyers), rng.randint(1, items)
    top, density = top or rng.choice([1, 2, 3, 5, 9]), rng.choice([0.4, 0.6, 0.8, 1])
    return [
        [rng.randint(1, top) * (rng.random() < density) for _ in range(width)]
        for _ in range(height)
    ]


def random_prices(values, seed):
    """Whole or half prices, often 0, so that buyers tie between items and with taking nothing."""
    rng = random.Random(seed)
    parts, top = rng.choice([1, 1, 2]), rng.randint(0, max(map(max, values)))
    return [Fraction(rng.randint(0, top * parts), parts) for _ in values[0]]


def best_choices(row, prices, shelf):
    """None stands for taking nothing."""
    utility = {None: 0} | {item: row[item] - prices[item] for item in shelf}
    return [choice for choice in utility if utility[choice] == max(utility.values())]


def least_welfare(values, prices):
    """Over every next buyer and each of its best choices."""

    @cache
    def least(waiting, shelf):
        outcomes = (
            (0 if choice is None else values[buyer][choice])
            + least(waiting - {buyer}, shelf - {choice})
            for buyer in waiting
            for choice in best_choices(values[buyer], prices, shelf)
        )
        return min(outcomes, default=0)

    return least(frozenset(range(len(values))), frozenset(range(len(prices))))


def best_matchings(values):
    """The most welfare, and every set of (buyer, item) pairs of positive value that has it."""
    lots = [*range(len(values[0])), *[None] * len(values)]
    matchings = {
        frozenset((b, item) for b, item in enumerate(order) if item is not None and values[b][item])
        for order in set(permutations(lots, len(values)))
    }
    worth = {pairs: sum(values[b][item] for b, item in pairs) for pairs in matchings}
    most = max(worth.values())
    return most, [pairs for pairs in matchings if worth[pairs] == most]


def best_guarantee(values, lowest=0):
    """Over a grid of prices from `lowest` up that meets every pattern of preferences and ties.

    For whole values, the pattern depends on the prices' whole parts and on the order of their
    fractions, and m fractions can stand in any order among 0, 1/(m + 1), …, m/(m + 1).
    """
    steps = len(values[0]) + 1
    scaled = [[value * steps for value in row] for row in values]
    grids = [range(lowest * steps, max(column) + 2) for column in zip(*scaled, strict=True)]
    patterns = {}
    for prices in product(*grids):
        utilities = [[0, *(v - p for v, p in zip(row, prices, strict=True))] for row in scaled]
        pattern = tuple(sum(u > x >= 0 for x in row) - (u < 0) for row in utilities for u in row)
        patterns[pattern] = prices
    return max(least_welfare(scaled, prices) for prices in patterns.values()) // steps


def replay(values, answer):
    """The welfare of a JSON answer's σ and matching, each of whose choices must be a best one."""
    prices = [Fraction(answer["prices"][str(item + 1)]) for item in range(len(values[0]))]
    assert sorted(map(int, answer["sigma"])) == list(range(1, len(values) + 1))
    shelf, welfare = set(range(len(prices))), 0
    for buyer in answer["sigma"]:
        row, item = values[int(buyer) - 1], answer["matching"].get(buyer)
        choice = None if item is None else int(item) - 1
        assert choice in best_choices(row, prices, shelf)
        shelf.discard(choice)
        welfare += 0 if choice is None else row[choice]
    return welfare
