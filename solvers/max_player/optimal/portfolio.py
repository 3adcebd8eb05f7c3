"""Bounds the best π from both sides, by running `search` beside the components' own methods.

Good items (Observation 5.1) are best placed last, and are always sold. What remains is the core,
and the dead items of its connected components add up.
"""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Ints, frozen, positions
from game.graph import Graph
from game.orders import to_indices
from solvers.max_player.choice import Choice
from solvers.max_player.optimal.component import Component
from solvers.max_player.optimal.packing_bound import Piece
from solvers.max_player.optimal.subgraphs import component_numbers, surplus
from solvers.max_player.search import Search
from solvers.runtime.budget import Budget

# The turns, and the part of the time, that the upper bound gets before `search` starts. They close
# most small graphs. With one thread it then waits until `search` stalls, so it gets more of them.
_TURNS_BEFORE_SEARCH, _TURNS_ALONE, _SHARE_BEFORE_SEARCH = 16, 150, 0.1
# It gets as much again while that closes components, up to this part of the time.
_SHARE_WHILE_CLOSING = 0.5
# The turns that a component takes in a row at first, so that easy ones close one after another.
_FIRST_TURNS = 8
_POLL_SECONDS = 0.05


class Best(NamedTuple):
    """`pi` guarantees `lower`, and no order more than `upper`.

    Unless that is the maximum matching, it is the number of items less what `pieces` force.
    """

    pi: Ints
    lower: int
    upper: int
    pieces: list[Piece]


def find_best(graph: Graph, budget: Budget) -> Best:
    beside = budget.threads > 1
    # Its own list of interrupts lets a search on another thread be stopped alone.
    own = replace(budget, threads=1, interrupts=[]) if beside else budget
    searcher = Search(graph, own.silent(), needs_core=True)
    if searcher.peeled is None and not budget.expired():  # Too many copies to find the core.
        searcher.budget = budget
        searcher.run()
    if searcher.peeled is None or searcher.best.guarantee == graph.max_matching:
        return Best(searcher.best.pi, searcher.best.guarantee, graph.max_matching, [])
    race = _Race(searcher, searcher.peeled, budget)
    first_turns = _TURNS_BEFORE_SEARCH if beside else _TURNS_ALONE
    closing = budget.share(_SHARE_WHILE_CLOSING)
    while True:
        before = race.closings
        race.run(islice(race.turns, first_turns), budget.share(_SHARE_BEFORE_SEARCH))
        if race.closings == before or beside or closing.expired():
            break
    if beside and not race.over():
        race.run_beside_search(own)
    elif not race.over():
        searcher.budget = replace(budget, progress=lambda _: race.update())
        searcher.run()
    race.run(race.turns, budget)
    return race.best()


class _Race:
    """The components and the search of the whole graph, and the bounds that they add up to."""

    def __init__(self, searcher: Search, peeled: Choice, budget: Budget) -> None:
        self._searcher, self._budget, self._graph = searcher, budget, searcher.graph
        self._good, self._components = _split(self._graph, peeled)
        self._open = [component for component in self._components if not component.closed]
        self._dead = sum(component.dead for component in self._components)
        self._forced = sum(component.forced for component in self._components)
        self._shared = peeled.guarantee  # The best of the search that the components have seen.
        self._searching: Future[Choice] | None = None
        self.closings = 0
        self.turns = self._take_turns()

    @property
    def _lower(self) -> int:
        return max(len(self._graph.items) - self._dead, self._searcher.best.guarantee)

    @property
    def _upper(self) -> int:
        return len(self._graph.items) - self._forced

    def over(self) -> bool:
        return self._lower >= self._upper or self._budget.expired()

    def run(self, turns: Iterator[None], budget: Budget) -> None:
        self.update()
        while not self.over() and not budget.expired() and next(turns, True) is None:
            self.update()

    def run_beside_search(self, own: Budget) -> None:
        """Take turns for as long as the search runs on another thread."""
        with ThreadPoolExecutor(1) as pool:
            self._searching = searching = pool.submit(self._searcher.run)
            try:
                while not self.over() and not searching.done():
                    if next(self.turns, True):
                        wait([searching], _POLL_SECONDS)
                    self.update()
            finally:
                own.interrupts.append(0)
        self._searching = None
        searching.result()

    def update(self) -> None:
        """Pass the bounds between the search and the components, and report them."""
        found = self._searcher.best
        if found.guarantee > self._shared:
            self._shared, place = found.guarantee, positions(found.pi)
            for component in self._open:
                # The other components account for at least their forced share of its dead items.
                dead = self._upper - found.guarantee + component.forced
                if dead < component.dead:
                    self._offer(component, frozen(np.argsort(place[component.items])), dead)
        self._searcher.ceiling = self._upper
        self._budget.report("best π", self._lower, self._upper)

    def best(self) -> Best:
        if self._lower > self._upper:
            raise RuntimeError("an order is better than the bound on every π; please report it")
        pi = self._searcher.best.pi
        if self._searcher.best.guarantee < self._lower:
            pi = frozen(
                np.concatenate([*(component.order for component in self._components), self._good])
            )
        pieces = [piece for component in self._components for piece in component.pieces]
        needed = self._upper < self._graph.max_matching
        return Best(pi, self._lower, self._upper, pieces if needed else [])

    def _offer(self, component: Component, pi: Ints, dead: int) -> None:
        self._dead -= component.dead
        component.offer(pi, dead)
        self._dead += component.dead

    def _take_turns(self) -> Iterator[None]:
        """The open components take turns, the smallest first."""

        def threads() -> int:
            return self._budget.threads - (self._searching is not None)

        by_size = sorted(self._open, key=lambda component: len(component.items))
        waiting = deque(
            (component, component.turns(self._budget, threads), _FIRST_TURNS)
            for component in by_size
        )
        while waiting:
            component, turns, in_a_row = waiting.popleft()
            if component.closed:
                continue
            dead, forced = component.dead, component.forced
            goes_on = next(turns, True) is None and not component.closed
            if goes_on and in_a_row > 1:
                waiting.appendleft((component, turns, in_a_row - 1))
            elif goes_on:
                waiting.append((component, turns, 1))
            self._dead += component.dead - dead
            self._forced += component.forced - forced
            self.closings += component.closed
            yield


def _split(graph: Graph, peeled: Choice) -> tuple[Ints, list[Component]]:
    """The good items in their order, and the components of the core with the peeled order."""
    given_up = np.zeros(len(graph.items), np.bool_)
    given_up[to_indices(peeled.details["given_up"], graph.items, "π", "item")] = True
    size = int(np.flatnonzero(given_up[peeled.pi])[-1]) + 1
    core = peeled.pi[:size]
    number = component_numbers(graph, core)
    crowd, _ = surplus(graph)
    unmatched = crowd[~np.isin(crowd, graph.partners)]
    count = int(number.max()) + 1
    dead, excess = (np.bincount(number[some], minlength=count) for some in (given_up, unmatched))
    # Those that counting settles, such as items that nobody wants, may be many. They go as one.
    if (settled := np.flatnonzero(dead == excess)).size:
        number[np.isin(number, settled)] = settled[0]
        dead[settled[0]] = excess[settled[0]] = dead[settled].sum()
    crowded = np.zeros(len(graph.items), np.bool_)
    crowded[crowd] = True
    ranked = core[np.argsort(number[core], kind="stable")]
    ascending = core[np.lexsort((core, number[core]))]
    ends = np.cumsum(np.bincount(number[core], minlength=count)).tolist()
    components = []
    for index, (begin, end) in enumerate(pairwise([0, *ends])):
        most, least = int(dead[index]), int(excess[index])
        if len(items := ascending[begin:end]):
            # A core loses its last item (Lemma 5.2). Items that outnumber their buyers lose more.
            start = Piece(items[crowded[items]], least) if least else Piece(items, 1)
            components.append(Component(graph, items, ranked[begin:end], most, start))
    return peeled.pi[size:], components
