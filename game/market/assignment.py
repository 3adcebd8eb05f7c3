"""A matching of the most value, by the Hungarian method in Python's exact integers.

scipy's solvers work in floating point, and do not give the prices that prove a matching best.
"""

from collections.abc import Iterable, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from game.compiled.arrays import NOBODY

# For each buyer, item index → value. An item that is not listed is worth 0.
Rows = Sequence[Mapping[int, int]]
# The compiled solvers take values that add up to at most this. CP-SAT reports bounds as doubles,
# which hold whole numbers exactly up to 9 × 10^15.
EXACT_UNITS = 10**15


def coarseness(rows: Iterable[Mapping[int, int]], most: int = EXACT_UNITS) -> int:
    """What the values must be divided by, to add up to at most `most`. It is usually 1."""
    return max(1, -(-sum(sum(row.values()) for row in rows) // most))


class Assignment(NamedTuple):
    """Each buyer's item or `NOBODY`, their total value, and Walrasian prices.

    At these prices each buyer likes its lot best, and an item that is not sold costs 0.
    """

    lots: list[int]
    welfare: int
    prices: list[int]


def best_assignment(rows: Rows, items: int) -> Assignment:
    lots, owners = [NOBODY] * len(rows), [NOBODY] * items
    prices = [0] * items
    for buyer in range(len(rows)):
        _admit(buyer, rows, lots, owners, prices)
    welfare = sum(row.get(lot, 0) for row, lot in zip(rows, lots, strict=True))
    # No matching is worth more than all prices and all best utilities together.
    if welfare != sum(prices) + sum(_best_utility(row, prices) for row in rows):
        raise RuntimeError("the prices do not prove the matching best; please report it")
    return Assignment(lots, welfare, prices)


def _best_utility(row: Mapping[int, int], prices: list[int]) -> int:
    return max([0, *(value - prices[item] for item, value in row.items())])


def _admit(root: int, rows: Rows, lots: list[int], owners: list[int], prices: list[int]) -> None:
    """Raise prices, as Dijkstra would, until a buyer is content with a free item or with none."""
    # (rise of the prices so far, whether the item has an owner, item, buyer who would move to it)
    heap: list[tuple[int, bool, int, int]] = []
    reached: dict[int, tuple[int, int]] = {}
    buyer, rise = root, 0
    while buyer != NOBODY:
        utility = _best_utility(rows[buyer], prices)
        heappush(heap, (rise + utility, False, NOBODY, buyer))
        for item, value in rows[buyer].items():
            if item not in reached and value > prices[item]:
                loss = utility - (value - prices[item])
                heappush(heap, (rise + loss, owners[item] != NOBODY, item, buyer))
        rise, _, item, mover = heappop(heap)
        while item in reached:
            rise, _, item, mover = heappop(heap)
        reached[item] = rise, mover
        buyer = NOBODY if item == NOBODY else owners[item]

    while True:
        mover = reached[item][1]
        if item != NOBODY:
            owners[item] = mover
        lots[mover], item = item, lots[mover]
        if mover == root:
            break
    for item, (when, _) in reached.items():
        if item != NOBODY:
            prices[item] += rise - when
