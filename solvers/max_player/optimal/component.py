"""One component of a graph's core, and the methods that take turns to close its bounds."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from game.compiled.arrays import Ints, frozen
from game.graph import Graph
from solvers.max_player import bitset_search
from solvers.max_player.optimal import dives, twin_bound
from solvers.max_player.optimal.packing_bound import Packing, Piece
from solvers.max_player.optimal.subgraphs import induced
from solvers.max_player.optimal.symmetry import Symmetries, twin_classes
from solvers.max_player.optimal.tree_search import driver, walker
from solvers.runtime.budget import Budget
from solvers.runtime.methods import OptimalMethod

# Up to this many items the bitset search goes first, and mostly ends before a tree is set up.
_TINY, _TINY_NODES = 22, 30_000
# Up to this many items, pieces and dives add nothing to the search of the whole.
_SMALL = 40
# The tree search gets so many turns before the other methods are even set up.
_HEAD_START = 5
# A goal with more sets of steps than this will hardly be refuted, unless by symmetry. While other
# methods have work, it uses only one in so many of its turns.
_HOPELESS, _TURNS_IF_HOPELESS = 10**11, 8
# Meanwhile the dives start afresh, up to so many times in all. Their results vary much.
_MOST_DIVING_ATTEMPTS = 10


class Component:
    """Some ascending `items` of a graph. Ranked as in `order`, they leave at most `dead` unsold,
    and the disjoint `pieces` show that every order leaves `forced`.
    """

    def __init__(self, whole: Graph, items: Ints, order: Ints, dead: int, start: Piece) -> None:
        self._whole, self.items, self.order, self.dead = whole, items, order, dead
        self.pieces, self.forced = [start], start.dead

    @cached_property
    def graph(self) -> Graph:
        return induced(self._whole, self.items)

    @property
    def closed(self) -> bool:
        return self.forced >= self.dead

    def offer(self, pi: Ints, dead: int) -> None:
        """Keep an order of `graph` if it is better."""
        if dead < self.dead:
            self.order, self.dead = self.items[pi], dead

    def turns(self, budget: Budget, threads: Callable[[], int]) -> Iterator[None]:
        """Work in short turns, on as many `threads` as are free, until no method has work left."""
        n, methods = len(self.items), []
        tiny = n <= _TINY and len(self.graph.buyers) <= bitset_search.WIDEST
        if tiny and budget.allows(OptimalMethod.BITSETS):
            self._search_bitsets()
            yield
        if n <= walker.MOST_ITEMS and budget.allows(OptimalMethod.TREE):
            methods.append(self._search_tree(budget, threads))
            for _ in range(_HEAD_START):
                yield next(methods[0], None)
        if n > _SMALL and budget.allows(OptimalMethod.PACKING):
            methods.append(self._pack(budget))
        if _SMALL < n <= walker.MOST_ITEMS and budget.allows(OptimalMethod.DIVES):
            methods.append(self._dive(budget))
        while methods:
            for method in methods.copy():
                if next(method, True):
                    methods.remove(method)
                yield

    def _force(self, pieces: list[Piece]) -> None:
        """Keep pieces of `graph` if they force more."""
        if (forced := sum(piece.dead for piece in pieces)) > self.forced:
            self.pieces = [Piece(self.items[piece.items], piece.dead) for piece in pieces]
            self.forced = forced

    def _force_whole(self, dead: int) -> None:
        self._force([Piece(frozen(np.arange(len(self.items))), dead)])

    def _search_bitsets(self) -> None:
        n = len(self.items)
        if found := bitset_search.order_with_value(self.graph, n - self.forced, _TINY_NODES):
            self.offer(found[0], n - found[1])
            self._force_whole(n - found[1])

    def _search_tree(self, budget: Budget, threads: Callable[[], int]) -> Iterator[None]:
        """Prove one goal after another, until an order is found."""
        symmetries = Symmetries(self.graph, budget)
        has_twins = len(twin_classes(self.graph.wanted_by)) < len(self.items)
        while not self.closed:
            goal = self.forced + 1
            twins = has_twins and budget.allows(OptimalMethod.TWIN_BOUND)
            if twins and twin_bound.refute(self.graph, goal, symmetries) is not None:
                self._force_whole(goal)
                if budget.expired():
                    yield
                continue
            hopeless = self._hopeless()
            refuter = driver.Refuter(
                self.graph, goal, symmetries, pyramids=budget.allows(OptimalMethod.PYRAMIDS)
            )
            while refuter.running and refuter.goal > self.forced:
                turn_ends = refuter.work + driver.LONGEST_ROUND // 2
                while refuter.running and refuter.work < turn_ends:  # The first rounds are short.
                    refuter.advance(threads())
                if refuter.refuted:
                    self._force_whole(refuter.goal)
                elif refuter.pi is not None:
                    self.offer(refuter.pi, refuter.goal - 1)
                yield from [None] * (_TURNS_IF_HOPELESS if hopeless and refuter.running else 1)

    def _pack(self, budget: Budget) -> Iterator[None]:
        packing = Packing(self.graph, budget.seed, budget.allows(OptimalMethod.JOINING))
        for _ in packing.turns():
            if packing.dead > self.forced:
                self._force(packing.pieces)
            yield

    def _dive(self, budget: Budget) -> Iterator[None]:
        def best() -> tuple[Ints, int]:
            return frozen(np.searchsorted(self.items, self.order)), self.dead

        start = best()
        for attempt in range(_MOST_DIVING_ATTEMPTS):
            # Later attempts ignore the best order, which has led to a dead end.
            source = (lambda: start) if attempt else best
            for dive in dives.better_orders(self.graph, source, budget.seed + attempt):
                if dive is not None:
                    self.offer(dive.pi, dive.dead)
                yield
            if not self._hopeless():
                return

    def _hopeless(self) -> bool:
        return math.comb(len(self.items), self.forced) > _HOPELESS
