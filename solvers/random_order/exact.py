"""The mean value over all π of a small graph, as a fraction.

The greedy matching is also what results when the items arrive in order π, and the adversary gives
each to any free buyer who wants it (Section 1.3). So all that matters of a prefix of π is its set
of items, and the sets of buyers that it can have served. Prefixes that agree in both are counted
together. A family of sets is one big integer, with a bit for each set.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from math import factorial

from game.graph import Graph
from solvers.runtime.budget import Budget

# A family takes 2^buyers bits.
MOST_BUYERS = 14


def exact_mean(graph: Graph, budget: Budget, steps: int) -> Fraction | None:
    """None if a component has too many buyers, or if time or the `steps` run out.

    A step takes a few microseconds, and keeps up to a few hundred bytes.
    """
    components = _components(graph)
    if components is None:
        return None
    total = Fraction(0)
    for wanted_by in components:
        mean, steps = _component_mean(wanted_by, budget, steps)
        if mean is None:
            return None
        total += mean
    return total


def _components(graph: Graph) -> list[list[tuple[int, ...]]] | None:
    """Each item's buyers, numbered within its component. None if one has too many."""
    found, seen = [], set()
    for first in range(len(graph.buyers)):
        if first in seen:
            continue
        buyers, wanted_by = [first], {}
        for buyer in buyers:
            for item in graph.wants.of(buyer).tolist():
                wanted_by[item] = graph.wanted_by.of(item)[: MOST_BUYERS + 1].tolist()
                buyers += [other for other in wanted_by[item] if other not in buyers]
                if len(buyers) > MOST_BUYERS:
                    return None
        seen.update(buyers)
        if wanted_by:
            found.append([tuple(map(buyers.index, row)) for row in wanted_by.values()])
    return found


def _component_mean(
    wanted_by: list[tuple[int, ...]], budget: Budget, steps: int
) -> tuple[Fraction | None, int]:
    """The mean, and the steps left. Twins arrive in one order, which stands for all of theirs."""
    buyers = 1 + max(map(max, wanted_by))
    lacking, of_size = _families(buyers)
    twins = Counter(wanted_by)
    cost = max(1, 2**buyers // 1024)
    # The number of prefixes, by how many of each kind of item are left and by their family.
    prefixes = {tuple(twins.values()): {1: 1}}
    for _ in wanted_by:
        longer: dict[tuple[int, ...], dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for left, families in prefixes.items():
            for kind, wanting in enumerate(twins):
                if not left[kind]:
                    continue
                steps -= cost * len(families)
                if steps < 0 or budget.expired():
                    return None, 0
                after = longer[(*left[:kind], left[kind] - 1, *left[kind + 1 :])]
                for family, count in families.items():
                    sold, unsold = 0, family
                    for buyer in wanting:
                        free = family & lacking[buyer]
                        sold |= free << (1 << buyer)
                        unsold &= ~free
                    after[sold | unsold] += count * left[kind]
        prefixes = longer
    (families,) = prefixes.values()
    total = sum(
        count * next(size for size, sets in enumerate(of_size) if family & sets)
        for family, count in families.items()
    )
    return Fraction(total, factorial(len(wanted_by))), steps


@cache
def _families(buyers: int) -> tuple[list[int], list[int]]:
    """For each buyer the family of the sets that lack it, and for each size those that have it."""
    sets = range(2**buyers)
    return (
        [sum(1 << one for one in sets if not one >> buyer & 1) for buyer in range(buyers)],
        [sum(1 << one for one in sets if one.bit_count() == size) for size in range(buyers + 1)],
    )
