"""The min player's work on one graph and π: its components, and what they add up to."""

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from game.compiled.arrays import Ints, frozen
from game.compiled.jit import clock
from game.graph import Graph
from game.market.copies import stock_of
from solvers.min_player.dead_sets import Attack, killing_order, replay, sparing_order
from solvers.min_player.heuristics.local_search import new_search
from solvers.min_player.instance import Component, Instance, merged_instance, plain_instance
from solvers.min_player.presolve import reduce
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod

# From this many kinds of item for each buyer on, the relaxation is weak. Merging then pays only if
# the mean run has so many copies,
_DENSE, _LEAST_DENSE_RUN = 7, 4
# and only if the Russian dolls are out of reach: past so many a side, or so many dead.
_SIDE_FOR_DOLLS, _DEAD_FOR_DOLLS = 1024, 42
# The steps for each edge that estimate how many die.
_PROBING_STEPS = 500


class Decomposition:
    """Starts from the reductions and a greedy dead set, which favours the items in `hint`.

    `known_bound` is a lower bound on the value that is already proved. With `merging`, twins
    that are neighbours in π become one item with copies, if there are many.
    """

    def __init__(
        self,
        graph: Graph,
        pi: Ints,
        budget: Budget,
        known_bound: int = 0,
        hint: Ints | None = None,
        merging: bool = True,
    ) -> None:
        began = clock()
        self.graph, self.pi, self.known_bound = graph, pi, known_bound
        self.merged = merged_instance(graph, pi) if merging else None
        if self.merged and (
            _suits_single_copies(graph, self.merged, budget)
            or not budget.allows(AdversaryMethod.COPIES)
        ):
            self.merged = None
        plain = self.merged or plain_instance(graph, pi)
        # Building σ at the end takes a few times as long as that did.
        self.budget = budget.less(3 * (clock() - began))
        self.reduction = reduce(plain, self.budget.share(0.5))
        reduced = self.reduction.instance
        search = new_search(reduced, budget.seed)
        last_copies = pi[np.cumsum(plain.copies) - 1]
        guide = (
            None if hint is None else np.isin(last_copies[self.reduction.items], hint).astype(float)
        )
        search.grow(self.budget, guide, exact=hint is not None)
        self.components: dict[int, Component] = {}
        self._current = 0
        self._greedy = search.dead
        self._sizes = self.reduction.totals(search.unsold())
        self._bounds = self.reduction.totals(reduced.copies * reduced.killable)
        self._sold = len(pi) - int(plain.copies[self.reduction.free].sum())
        self.lower = self._sold - int(self._bounds.sum())
        self.upper = self._sold - search.size

    def solve(
        self, method: Callable[[Component], Iterator[None]], goal: int, enough: int = 0
    ) -> None:
        """Give open components turns, smallest first, until `lower` reaches `goal` or `upper`.

        They also end once `upper` is down to `enough`.
        """
        gaps = self._bounds - self._sizes
        fresh = deque(np.argsort(gaps, kind="stable")[np.count_nonzero(gaps == 0) :].tolist())
        turns: deque[tuple[int, Iterator[None]]] = deque()
        while fresh or turns:
            if self.budget.expired() or self.upper <= enough:
                return
            if max(self.lower, self.known_bound) >= min(goal, self.upper):
                return
            if fresh:
                index = fresh.popleft()
                dead = self._greedy[self.reduction.span(index)]
                self.components[index] = Component(
                    self.reduction.component(index), dead, int(self._sizes[index])
                )
                turns.appendleft((index, method(self.components[index])))
            self._current, steps = turns.popleft()
            if next(steps, True) is None and not self.components[self._current].closed:
                turns.append((self._current, steps))
            self.report()

    def report(self) -> None:
        """Bring the totals up to date with the component whose turn it is, and report them."""
        index = self._current
        size, bound = self.components[index].size, self.components[index].bound
        self.upper -= size - int(self._sizes[index])
        self.lower -= bound - int(self._bounds[index])
        self._sizes[index], self._bounds[index] = size, bound
        self.budget.report("worst σ", max(self.lower, self.known_bound), self.upper)

    def attack(self) -> Attack:
        """The best σ so far, replayed."""
        dead = self._greedy.copy()
        for index, component in self.components.items():
            dead[self.reduction.span(index)] = component.dead
        ranks = np.r_[self.reduction.items[dead], self.reduction.free]
        if self.merged is None:
            sigma = killing_order(self.graph, self.pi, frozen(self.pi[ranks]))
        else:
            sigma = sparing_order(self.merged, frozen(ranks))
        if sigma is None:
            raise RuntimeError("a solver's dead set is not dead; please report this graph and π")
        return checked_attack(self.graph, self.pi, sigma, max(self.lower, self.known_bound))


def _suits_single_copies(graph: Graph, merged: Instance, budget: Budget) -> bool:
    """Whether the methods for dense graphs, which know no copies, are the better choice."""
    if stock_of(graph).kinds.edge_count < _DENSE * len(graph.buyers):
        return False
    if len(graph.items) < _LEAST_DENSE_RUN * len(merged.copies):
        return True
    if max(len(graph.items), len(graph.buyers)) > _SIDE_FOR_DOLLS:
        return False
    search = new_search(merged, budget.seed)
    search.grow(budget)
    search.swap(budget, _PROBING_STEPS * len(merged.wants.to), _DEAD_FOR_DOLLS + 1)
    return search.size <= _DEAD_FOR_DOLLS


def checked_attack(graph: Graph, pi: Ints, sigma: Ints, lower: int) -> Attack:
    """Replay σ. A bound that the replay contradicts is an error, never an answer."""
    dead = replay(graph, pi, sigma)
    upper = len(pi) - len(dead)
    if lower > upper:
        raise RuntimeError(f"a σ makes {upper} matches, under the bound {lower}; please report it")
    return Attack(sigma, dead, lower, upper)
