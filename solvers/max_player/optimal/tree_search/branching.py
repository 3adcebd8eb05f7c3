"""Lists the steps that a node tries, and takes the next one.

Two items with no common buyer can swap places without changing the game, so only one of their two
orders is listed. This partial-order reduction leaves runs of steps that we call *pyramids*.
"""

from game.compiled.arrays import Adjacency, Ints
from game.compiled.jit import as_int, inner
from solvers.max_player.optimal.tree_search.peeling import is_last_twin, place_item
from solvers.max_player.optimal.tree_search.state import (
    DEAD_STEPS,
    DEPTH,
    TIME,
    TRYING,
    WORK,
    Incidence,
    Order,
    Path,
)

# The work charged for a step, where testing one item is 1 or 2.
_STEP_WORK = 8


@inner
def take_step(wanted_by: Adjacency, order: Order, path: Path) -> None:
    counters, depth = path.counters, path.counters[DEPTH]
    counters[TIME] += 1
    counters[WORK] += _STEP_WORK
    path.entered[depth + 1] = counters[TIME]
    path.item[depth] = path.candidates[depth * len(order.pi) + path.tried[depth]]
    place_item(wanted_by, order, counters, as_int(path.item[depth]))
    counters[DEAD_STEPS], counters[TRYING] = 0, depth


@inner
def list_all(graph: Incidence, order: Order, path: Path, preference: Ints, depth: int) -> None:
    """List every unplaced item. For pyramids, those that leave a buyer one item go first."""
    row = depth * len(order.pi)
    count = eager = 0
    for item in preference:
        if is_last_twin(graph.next_twin, order.position, as_int(item)):
            path.candidates[row + count] = item
            for edge in range(graph.wanted_by.start[item], graph.wanted_by.start[item + 1]):
                if len(graph.rivals) and order.unplaced[graph.wanted_by.to[edge]] == 2:
                    path.candidates[row + count] = path.candidates[row + eager]
                    path.candidates[row + eager] = item
                    eager += 1
                    break
            count += 1
    path.listed[depth], path.apexes[depth] = count, 0


@inner
def list_pyramid(graph: Incidence, order: Order, path: Path, depth: int) -> None:
    """List the rivals of all of the pyramid's steps, and then the steps that could widen it."""
    n = len(order.pi)
    row, above, newest = depth * n, (depth - 1) * n, as_int(path.item[depth - 1]) * n
    count = 0
    for index in range(path.apexes[depth - 1] or n):
        item = as_int(path.candidates[above + index]) if path.apexes[depth - 1] else index
        if graph.rivals[newest + item] and is_last_twin(graph.next_twin, order.position, item):
            path.candidates[row + count] = item
            count += 1
    path.apexes[depth] = count
    for index in range(path.tried[depth - 1] + 1, path.listed[depth - 1]):
        item = as_int(path.candidates[above + index])
        for apex in range(0 if graph.rivals[newest + item] else path.apexes[depth]):
            if graph.rivals[as_int(path.candidates[row + apex]) * n + item]:
                path.candidates[row + count] = item
                count += 1
                break
    path.listed[depth] = count
