"""Bounds every π of a large graph by disjoint pieces, whose dead items add up.

A local search packs small cores, which force one dead item each. Now and then it also joins a few
pieces and the free items around them, if the tree search shows that they force more together.
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import NOBODY, Ints, frozen
from game.graph import Graph
from solvers.max_player.optimal.subgraphs import Walk, induced, surplus
from solvers.max_player.optimal.tree_search.driver import CoreFinder, Refuter
from solvers.max_player.optimal.tree_search.walker import MOST_ITEMS

# The items around a seed among which a core is sought first. It doubles until there is one.
_FIRST_BALL = 32
# The steps for making one core smaller, and the work between two yields, in items looked at.
_SHRINKING, _TURN = 300_000, 30_000
# Looking at an item takes longer if its buyers have more than so many edges in all.
_USUAL_RIVALS = 50
# What a call costs besides its items.
_OVERHEAD = 100
# It ends after this many moves without a gain, for each piece. More find better packings, and
# leave less time for the search of the whole.
_PATIENCE = 300
# A move looks at so many items around its seed, and changes up to so many pieces.
_NEIGHBOURHOOD, _MOST_MOVED = 256, 3
# By how much new cores may be larger than the old. More explores more, and wastes more items.
_MOST_GROWTH = 0.25
# The length of the walk that picks items for a join, and the part of the result left to chance.
_WALK_STEPS, _NOISE = 4, 0.3
# Every so many moves try to join pieces, with up to so many items around each, in a search of about
# so many nodes. More of each finds more, and takes time from packing cores.
_JOIN_EVERY, _MOST_ADDED, _MOST_JOINING_NODES = 3, 150, 60_000
# A joined piece stops shrinking after it has been unable to spare this many items.
_SHRINKING_FAILURES = 20


class Piece(NamedTuple):
    """Every π can be made to leave `dead` of these items unsold."""

    items: Ints
    dead: int


class Packing:
    """Disjoint `pieces` of a graph whose items all have buyers, which force `dead` items in all."""

    def __init__(self, graph: Graph, seed: int, joining: bool = True) -> None:
        self._joining = joining
        self._graph, self._rng = graph, np.random.default_rng([seed, 3])
        self._finder, self._degrees = CoreFinder(graph), graph.wanted_by.degrees()
        rivals = (graph.wants.degrees().astype(float) ** 2).sum() / len(graph.items)
        self._density = max(1.0, rivals / _USUAL_RIVALS)
        self._free, self._anywhere = (Walk(graph.wanted_by, graph.wants) for _ in range(2))
        self._free.allowed[:] = self._anywhere.allowed[:] = True
        self._home = np.full(len(graph.items), NOBODY)  # By item: the first item of its piece.
        self._pieces: dict[int, Piece] = {}
        self._work = self.dead = 0
        crowd = Piece(*surplus(graph))
        if crowd.dead:
            self._add(crowd)

    @property
    def pieces(self) -> list[Piece]:
        return list(self._pieces.values())

    def turns(self) -> Iterator[None]:
        """Improve the packing until that stalls. It yields often, and is never worse then."""
        for _ in self._moves():
            if self._work > _TURN:
                self._work = 0
                yield
        yield

    def _moves(self) -> Iterator[None]:
        n = len(self._home)
        for _ in self._fill(frozen(np.arange(n))):
            yield
        idle = 0
        while idle < (patience := int(_PATIENCE * len(self._pieces) * min(1, _TURN / n))):
            before, idle = self.dead, idle + 1
            seed = frozen([self._rng.integers(n)])
            if idle % _JOIN_EVERY or not self._joining:
                self._repack(seed)
            else:
                # Small joins are tried first, since they leave more for others.
                more = _FIRST_BALL + _MOST_ADDED * idle // patience
                yield from self._join(seed, int(self._rng.integers(more)))
            idle = 0 if self.dead > before else idle
            yield

    def _fill(self, region: Ints) -> Iterator[Piece]:
        """Add small cores near the items of `region` while its free items hold one."""
        while len(seeds := self._core(region[self._free.allowed[region]])):
            for seed in self._rng.permutation(seeds)[: 1 + len(seeds) // _FIRST_BALL].tolist():
                if self._free.allowed[seed] and len(core := self._core_near(seed)):
                    self._add(piece := Piece(core, 1))
                    yield piece
                elif self._free.allowed[seed]:
                    break
            region = seeds

    def _core_near(self, seed: int) -> Ints:
        size = _FIRST_BALL
        while True:
            ball, distance = self._free.around(frozen([seed]), size)
            # Far items go first, and so do those with many buyers, which need many others.
            weights = self._rng.random(2)
            urge = weights[0] * distance + weights[1] * np.log2(self._degrees[ball])
            core = self._core(ball[np.argsort(-urge - self._rng.random(len(ball)))], _SHRINKING)
            if len(core) or len(ball) < size:
                return core
            size *= 2

    def _core(self, pool: Ints, allowance: int = 0) -> Ints:
        self._work += _OVERHEAD + int(self._density * len(pool))
        return self._finder.within(pool, int(allowance / self._density))

    def _pieces_near(self, seed: Ints) -> list[Piece]:
        """The nearest few pieces."""
        homes = self._home[self._anywhere.around(seed, _NEIGHBOURHOOD)[0]]
        nearest = list(dict.fromkeys(homes[homes != NOBODY].tolist()))
        chosen = nearest or [self._rng.choice(list(self._pieces))]
        return [self._pieces[home] for home in chosen[: self._rng.integers(_MOST_MOVED) + 1]]

    def _repack(self, seed: Ints) -> None:
        """Replace a few pieces by new cores, unless that loses, or takes up many more items."""
        before, old = self.dead, self._pieces_near(seed)
        self._replace(old, [])
        near = [self._free.around(p.items[:1], len(p.items) + _NEIGHBOURHOOD)[0] for p in old]
        new = list(self._fill(np.unique(np.concatenate([*near, *(p.items for p in old)]))))
        growth = sum(len(p.items) for p in new) / sum(len(p.items) for p in old)
        too_large = growth > 1 + _MOST_GROWTH * self._rng.random()
        if self.dead < before or (self.dead == before and too_large):
            self._replace(new, old)

    def _join(self, seed: Ints, more: int) -> Iterator[None]:
        """Replace a few pieces and `more` free items by one piece, if that forces more."""
        old = self._pieces_near(seed)
        inside = np.concatenate([piece.items for piece in old])
        closeness = self._closeness(inside)
        free = np.flatnonzero(self._free.allowed & (closeness > 0))
        items = self._core(np.r_[inside, free[np.argsort(-closeness[free])[:more]]])
        goal = 1 + sum(piece.dead for piece in old)
        if not (yield from self._forces(items, goal)):
            return
        self._replace(old, [piece := Piece(items, goal)])
        # Hand back what the piece can spare, the remotest first, in ever smaller batches.
        spare, batch, failures = items[np.argsort(closeness[items])], len(items) // 4 + 1, 0
        while len(spare) and failures < _SHRINKING_FAILURES:
            fewer = self._core(np.setdiff1d(piece.items, spare[:batch]))
            if (yield from self._forces(fewer, goal)):
                self._replace([piece], [piece := Piece(fewer, goal)])
                spare = spare[np.isin(spare, fewer)]
            else:
                spare = spare[1:] if batch == 1 else spare
                batch, failures = (batch + 1) // 2, failures + 1

    def _closeness(self, items: Ints) -> NDArray[np.float64]:
        """How likely each item is to meet `items` in a short random walk, give or take."""
        wants, closeness = self._graph.wants, np.zeros(len(self._home))
        buyers = wants.sources()
        sizes = wants.degrees()[buyers]
        for _ in range(_WALK_STEPS):
            closeness[items] = 1
            mean = np.bincount(buyers, closeness[wants.to])[buyers] / sizes
            closeness = np.bincount(wants.to, mean) / self._degrees
        self._work += len(wants.to)
        return closeness * (1 + _NOISE * self._rng.random(len(closeness)))

    def _forces(self, items: Ints, goal: int) -> Generator[None, None, bool]:
        if not goal <= len(items) <= MOST_ITEMS:
            return False
        if math.comb(len(items), goal - 1) > _MOST_JOINING_NODES:
            return False
        refuter = Refuter(induced(self._graph, items), goal)
        while refuter.running and refuter.nodes < 4 * _MOST_JOINING_NODES:
            before = refuter.work
            refuter.advance()
            self._work += 10 * _OVERHEAD + (refuter.work - before) // 10
            yield
        return refuter.refuted

    def _replace(self, old: list[Piece], new: list[Piece]) -> None:
        for piece in old:
            self._remove(piece)
        for piece in new:
            self._add(piece)

    def _add(self, piece: Piece) -> None:
        self._pieces[int(piece.items[0])] = piece
        self._home[piece.items], self._free.allowed[piece.items] = piece.items[0], False
        self.dead += piece.dead

    def _remove(self, piece: Piece) -> None:
        del self._pieces[int(piece.items[0])]
        self._home[piece.items], self._free.allowed[piece.items] = NOBODY, True
        self.dead -= piece.dead
