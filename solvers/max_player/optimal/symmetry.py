"""The symmetries of a graph that keep its sides, as permutations of the items.

They are found by colour refinement and backtracking, and each is checked against the edges. The
work is limited, so some may be missed. That only costs pruning.

>>> from game import generate
>>> fano = generate("fano")
>>> orbits(generators(fano, Budget()), 7)
[[0, 1, 2, 3, 4, 5, 6]]
"""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import NOBODY, Adjacency, Ints, frozen
from game.graph import Graph
from solvers.runtime.budget import Budget
from solvers.runtime.methods import OptimalMethod

# More refinements find the symmetries of more stubborn graphs, and waste more on those with none.
# They are counted in edges, and each as at least `_REFINEMENT` of them.
_MOST_WORK, _REFINEMENT = 1_500_000, 500
# The entries of a chain's symmetries, and its nodes. More merge more of the search, and take
# longer to build.
_MOST_ENTRIES, _MOST_NODES = 4_000_000, 300
# So many random elements of a stabiliser nearly always generate it.
_RANDOM_GENERATORS = 12

Colours = NDArray[np.uint64]


class Chain(NamedTuple):
    """Stabilisers as a tree. Row 0 of `moves` is the identity, and node 0 the whole group."""

    moves: Ints  # Symmetries, one in each row.
    move: Ints  # By node and item: the row that takes the item to the first of its orbit.
    child: Ints  # By node and item: the node that also fixes that first one, or NOBODY.


NO_CHAIN = Chain(frozen([]), frozen([]), frozen([]))


class Symmetries:
    """A graph's stabiliser chain, which is built when a search first needs it."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._graph, self._budget = graph, budget

    @cached_property
    def chain(self) -> Chain:
        if not self._budget.allows(OptimalMethod.SYMMETRIES):
            return NO_CHAIN
        return stabiliser_chain(self._graph, self._budget)


def twin_classes(wanted_by: Adjacency) -> list[list[int]]:
    """The items that have the same buyers, in ascending order."""
    classes: dict[tuple[int, ...], list[int]] = {}
    for item, buyers in enumerate(wanted_by.lists()):
        classes.setdefault(tuple(buyers), []).append(item)
    return list(classes.values())


def next_twins(wanted_by: Adjacency) -> Ints:
    """For each item, the next one with the same buyers, or NOBODY."""
    following = np.full(len(wanted_by.start) - 1, NOBODY)
    for twins in twin_classes(wanted_by):
        if len(twins) > 1:
            following[twins[:-1]] = twins[1:]
    return frozen(following)


def generators(graph: Graph, budget: Budget) -> list[Ints]:
    """Symmetries that keep twins in their order and, but for the limits, generate all such."""
    quotient = _Quotient(graph, budget)
    colourings, base = [quotient.refine(quotient.start)], []
    while len(cell := quotient.cell(colourings[-1])):
        if quotient.spent():
            return []
        base.append(cell)
        colourings.append(quotient.single_out(colourings[-1], cell[0]))
    found: list[Ints] = []
    for depth in reversed(range(len(base))):
        first, *others = base[depth].tolist()
        orbit = _transversal(found, first, quotient.size)
        for other in others:
            if other not in orbit:
                move = quotient.match(colourings[depth], other, colourings[depth + 1 :])
                if move is not None:
                    found.append(move)
                    orbit = _transversal(found, first, quotient.size)
    return [quotient.lift(move) for move in found]


def orbits(moves: list[Ints], n: int) -> list[list[int]]:
    return [sorted(orbit) for orbit in _transversals(moves, n)]


def stabiliser_chain(graph: Graph, budget: Budget) -> Chain:
    """The tree of stabilisers with which the search brings its nodes to a normal form."""
    n, rng = len(graph.items), np.random.default_rng(0)
    groups = [generators(graph, budget)]
    if not groups[0]:
        return NO_CHAIN
    moves: list[Any] = [np.arange(n)]
    move, child = [], []
    is_last_twin = next_twins(graph.wanted_by) == NOBODY
    for node, group in enumerate(groups):  # It grows meanwhile, breadth first.
        move.append(np.zeros(n, np.int32))
        child.append(np.full(n, node))
        if len(moves) * n > _MOST_ENTRIES or budget.expired():
            continue
        for orbit in _transversals(group, n):
            if len(orbit) == 1 or not is_last_twin[min(orbit)]:
                continue
            inverses = {item: np.argsort(there) for item, there in orbit.items()}
            move[node][list(orbit)] = len(moves) + np.arange(len(orbit))
            moves += inverses.values()
            fixing = (
                _stabiliser(group, min(orbit), inverses, rng) if len(groups) < _MOST_NODES else []
            )
            child[node][list(orbit)] = len(groups) if fixing else NOBODY
            groups += [fixing] if fixing else []
    return Chain(*(frozen(np.concatenate(rows)) for rows in (moves, move, child)))


def _transversal(moves: list[Ints], first: int, n: int) -> dict[int, Ints]:
    """For each item in the orbit of `first`, a symmetry that takes `first` there."""
    reached, waiting = {first: np.arange(n, dtype=np.int32)}, [first]
    for item in waiting:
        for move in moves:
            if (image := int(move[item])) not in reached:
                reached[image] = move[reached[item]]
                waiting.append(image)
    return reached


def _transversals(moves: list[Ints], n: int) -> Iterator[dict[int, Ints]]:
    seen: set[int] = set()
    for item in range(n):
        if item not in seen:
            orbit = _transversal(moves, item, n)
            seen.update(orbit)
            yield orbit


def _stabiliser(
    moves: list[Ints], item: int, back: dict[int, Any], rng: np.random.Generator
) -> list[Ints]:
    """Random symmetries that fix `item`. `back` takes each item of its orbit to it."""
    identity = element = np.arange(len(moves[0]), dtype=np.int32)
    found = {}
    for chosen in rng.random((_RANDOM_GENERATORS, 3 * len(moves))) < 0.5:
        for index in np.flatnonzero(chosen).tolist():
            element = moves[index % len(moves)][element]
        fixing = frozen(back[int(element[item])][element])
        found[fixing.tobytes()] = fixing
    found.pop(identity.tobytes(), None)
    return list(found.values())


class _Quotient:
    """The graph with one vertex for each class of twins, followed by the buyers."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._classes = twin_classes(graph.wanted_by)
        self.size = len(self._classes)
        wanted_by = [graph.wanted_by.of(twins[0]) for twins in self._classes]
        items = np.repeat(np.arange(self.size), list(map(len, wanted_by)))
        buyers = np.concatenate([frozen([]), *wanted_by])
        self._rows = Adjacency.from_pairs(len(graph.buyers), buyers, items).lists()
        self._tails = np.r_[items, buyers + self.size]
        self._heads = np.r_[buyers + self.size, items]
        self.start = np.array([*map(len, self._classes), *[0] * len(graph.buyers)], np.uint64)
        self._budget, self._work = budget, 0

    def spent(self) -> bool:
        return self._work > _MOST_WORK or self._budget.expired()

    def refine(self, colours: Colours) -> Colours:
        """Hash each vertex's colour with its neighbours' until no class splits."""
        self._work += max(_REFINEMENT, len(self._heads) // 2)
        count = 0
        while count < (count := len(set(colours.tolist()))):
            mixed = _scramble(colours)
            colours = _scramble(mixed)
            np.add.at(colours, self._heads, mixed[self._tails])
        return colours

    def single_out(self, colours: Colours, vertex: int) -> Colours:
        marked = colours.copy()
        marked[vertex] = ~marked[vertex]
        return self.refine(marked)

    def cell(self, colours: Colours) -> NDArray[np.intp]:
        """The most items that have one colour, or none if all differ."""
        values, counts = np.unique(colours[: self.size], return_counts=True)
        if len(values) == self.size:
            return np.zeros(0, np.intp)
        return np.flatnonzero(colours[: self.size] == values[counts.argmax()])

    def match(self, colours: Colours, vertex: int, models: list[Colours]) -> Ints | None:
        """Single out `vertex` and then others, to get each colouring of `models` up to symmetry."""
        choices = [(colours, vertex, 0)]
        while choices and not self.spent():
            colours, vertex, depth = choices.pop()
            colours = self.single_out(colours, vertex)
            if not np.array_equal(np.sort(colours), np.sort(models[depth])):
                continue
            if depth + 1 < len(models):
                choices += [(colours, other, depth + 1) for other in self.cell(colours).tolist()]
                continue
            move = np.empty(self.size, np.int32)
            move[np.argsort(models[depth][: self.size])] = np.argsort(colours[: self.size])
            if self._is_symmetry(move.tolist()):
                return move
        return None

    def _is_symmetry(self, move: list[int]) -> bool:
        images = Counter(frozenset(move[item] for item in row) for row in self._rows)
        sizes_kept = np.array_equal(self.start[move], self.start[: self.size])
        return sizes_kept and images == Counter(map(frozenset, self._rows))

    def lift(self, move: Ints) -> Ints:
        lifted = np.empty(sum(map(len, self._classes)), np.int32)
        for twins, image in zip(self._classes, move.tolist(), strict=True):
            lifted[twins] = self._classes[image]
        return frozen(lifted)


def _scramble(words: Colours) -> Colours:
    words = (words ^ words >> np.uint64(31)) * np.uint64(0x2545F4914F6CDD1D) + np.uint64(1)
    return words ^ words >> np.uint64(29)
