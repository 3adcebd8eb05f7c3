"""An anytime search for a good π, in which only proved values count."""

from collections import deque

import numpy as np

from game.compiled.arrays import Ints, frozen, positions
from game.compiled.jit import clock
from game.errors import InputError
from game.graph import Graph
from game.market.copies import stock_of
from solvers.max_player import bitset_search
from solvers.max_player.annealing import anneal, sweep_work
from solvers.max_player.choice import Choice
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.paper import paper
from solvers.max_player.peel import peel, peel_along
from solvers.max_player.ranking_climb import RankingClimb
from solvers.max_player.simple import degree, demand, given
from solvers.min_player.adversary import worst_case
from solvers.min_player.dead_sets import Attack, replay
from solvers.runtime.budget import Budget
from solvers.runtime.methods import OptimalMethod, SearchMethod

# Rounds without a gain after which the search ends. More find a better order now and then.
PATIENCE = 8
# The strategies whose orders it starts from.
STARTS = ("demand", "peel", "degree", "paper", "given")
# After this part of the time, no more cheap orders are judged. On huge graphs annealing gains more.
_STARTING_SHARE = 0.25
# Steps of annealing in a second, on the low side, to fit a round into the time that is left.
_STEPS_A_SECOND = 50_000_000
# The parts of the time left that a round's annealing is planned to take, and may take. A schedule
# that is cut short ends hot, so the plan leaves room for a slow machine.
_PLANNED_SHARE, _ANNEALING_SHARE = 0.4, 0.8
_FEWEST_SWEEPS = 2
# Each round anneals twice as long as the one before, up to this many sweeps per pair of items.
_MOST_SWEEPS_PER_PAIR = 2
# The part of the time left for one climb, and the moves without a gain, per item, that end it.
_CLIMBING_SHARE, _TRIES_PER_ITEM = 0.15, 4
# The adversary's time for one order. More proves more of its value, and leaves time for fewer.
_JUDGING_SHARE, _MOST_JUDGING_SECONDS = 0.1, 5
# The latest σ that are replayed first. Each costs a replay, and may save a solve.
_REMEMBERED = 8
# How often a move takes a dead item's rival back, and not the dead item forward.
_RIVAL_MOVES = 0.5
# Up to so many a side, so many nodes of an exact search cost less than loading the annealing.
_TINY, _TINY_NODES = 13, 3000
# Whole items are moved once the mean item has this many copies. A climb gets this part of the time.
_MANY_COPIES, _RANKING_SHARE = 2, 0.25
# With many copies, single ones are moved only up to this many edges. Beyond, judging such an order
# takes seconds, and few moves are made.
_MOST_EDGES_FOR_SINGLES = 3000
# With many copies, the paper's order and the peeled one take too long beyond this many edges.
_MOST_EDGES_FOR_PEELING = 1_000_000
# The part of the time left that is kept for the orders whose judgement was cut short, the part of
# that for each, and its most seconds.
_APPEAL_SHARE, _SHARE_PER_APPEAL, _APPEAL_SECONDS = 0.25, 0.7, 20


def search(graph: Graph, budget: Budget, *, patience: int = PATIENCE) -> Choice:
    """Improve the best cheap order by annealing and by moves against the adversary's dead sets.

    It moves items with copies as a whole too. It stops at the time limit, or after `patience`
    rounds without a gain.
    """
    return Search(graph, budget).run(_checked(patience))


def search_together(graph: Graph, budget: Budget, *, patience: int = PATIENCE) -> Choice:
    return Search(graph, budget, together=True).run(_checked(patience))


def _checked(patience: int) -> int:
    if patience < 0:
        raise InputError(f"search: patience must be at least 0, not {patience}")
    return patience


class Search:
    """Starts from the cheap orders, or with `together` from those that keep copies side by side.

    Another thread may read `best` while it runs, and lower the `ceiling` at which it stops. With
    `needs_core`, peeling may take all of the time.
    """

    def __init__(
        self, graph: Graph, budget: Budget, together: bool = False, needs_core: bool = False
    ) -> None:
        self.graph, self.budget, self.ceiling = graph, budget, graph.max_matching
        self._stock, self._together = stock_of(graph), together
        self._many_copies = len(graph.items) >= _MANY_COPIES * len(self._stock.copies) > 0
        self._rng = np.random.default_rng([budget.seed, 2])
        self.peeled: Choice | None = None  # None if there was no time for it.
        self._published: Choice | None = None
        # No step can stop at once. Peeling shows about how long one takes.
        self._step_seconds = 0.0
        # The orders whose judgement was cut short, each after the most that it can be worth.
        self._unsettled: list[tuple[int, Choice]] = []
        if together or self._many_copies:
            # Peeling is slow on copies, and seldom good, so it must not use up this order's time.
            self.best = Choice(demand(graph, budget).pi, *trivial_guarantee(graph))
            self._contend(self.best, budget.share(_JUDGING_SHARE))
            if together or graph.edge_count > _MOST_EDGES_FOR_PEELING:
                return
            self._keep(published := paper(graph, budget))
        else:
            self.best = published = paper(graph, budget)
        self._published = published
        peeling = budget.share(_JUDGING_SHARE) if self._many_copies and not needs_core else budget
        if not peeling.expired():
            began = clock()
            self._keep(peeled := peel(graph, peeling))
            self._step_seconds = clock() - began
            self.peeled = None if peeling.expired() else peeled
        if self.peeled and self.peeled.guarantee < self.ceiling == len(graph.items):
            self.ceiling -= 1  # No π is perfect (Lemma 5.2).

    def run(self, patience: int = PATIENCE) -> Choice:
        whole = self.budget = self.budget.less(self._step_seconds)
        self._judge_starts()
        if not self._together and not self._finished():
            self._settle_if_tiny()
        if self._unsettled and whole.allows(SearchMethod.APPEALS):
            self.budget = whole.share(1 - _APPEAL_SHARE)
        if (self._many_copies or self._together) and whole.allows(SearchMethod.WHOLE_ITEMS):
            self._move_whole_items(patience)
        too_large = self._many_copies and self.graph.edge_count > _MOST_EDGES_FOR_SINGLES
        if not (self._together or too_large):
            self._move_single_items(patience)
        self.budget = whole
        if self._unsettled and whole.allows(SearchMethod.APPEALS):
            self._hear_appeals()
        return self.best

    def _judge_starts(self) -> None:
        """Each gets its part of the time. One that cannot beat the best is dismissed at once."""
        graph, budget = self.graph, self.budget
        cheap = [self.peeled, degree(graph, budget), self._published, given(graph, budget)]
        if self._stock.has_copies and not (self._together or self._many_copies):
            cheap.insert(0, demand(graph, budget))
        starts = [start for start in cheap if start is not None and self._is_allowed(start)]
        starting = budget.share(_STARTING_SHARE)
        for done, start in enumerate(starts):
            if not self._finished() and not starting.expired():
                self._contend(start, starting.share(1 / (len(starts) - done)))

    def _settle_if_tiny(self) -> None:
        graph = self.graph
        tiny = max(len(graph.items), len(graph.buyers)) <= _TINY
        if not tiny or not self.budget.allows(OptimalMethod.BITSETS):
            return
        if found := bitset_search.order_with_value(graph, len(graph.items), _TINY_NODES):
            self.ceiling = found[1]
            self._keep(Choice(*found, "exact search"))

    def _is_allowed(self, choice: Choice) -> bool:
        return not self._together or self._stock.ranking(choice.pi) is not None

    def _contend(self, choice: Choice, budget: Budget) -> None:
        attack = self._judge(choice, budget, enough=self.best.guarantee)
        if attack.upper > self.best.guarantee:
            self._unsettled.append((attack.upper, choice))

    def _hear_appeals(self) -> None:
        """Judge again, with more time, the orders that may still be better than the best."""
        for most, choice in sorted(self._unsettled, key=lambda entry: -entry[0]):
            if most > self.best.guarantee and not self._finished():
                self._judge(
                    choice,
                    self.budget.share(_SHARE_PER_APPEAL),
                    self.best.guarantee,
                    _APPEAL_SECONDS,
                )

    def _move_whole_items(self, patience: int) -> None:
        stock, climb = self._stock, RankingClimb(self._stock, self.budget.seed)
        idle, fewest_dead = 0, len(self.graph.items) - self.ceiling
        while idle < patience and not self._finished():
            before = self.best.guarantee
            ranking = climb.run(self.budget.share(_RANKING_SHARE), fewest_dead)
            if ranking is not None:
                self._contend(Choice(stock.together(ranking)), self.budget.share(_JUDGING_SHARE))
            idle = 0 if self.best.guarantee > before else idle + 1

    def _move_single_items(self, patience: int) -> None:
        graph, budget = self.graph, self.budget
        sweeps, idle = len(graph.items), 0
        while idle < patience and not self._finished():
            before = self.best.guarantee
            annealed = [self._anneal(sweeps)] if budget.allows(SearchMethod.ANNEALING) else []
            for start in (*annealed, self.best):
                self._keep(start)
                if not self._finished() and budget.allows(SearchMethod.CLIMBING):
                    self._climb(start, budget.share(_CLIMBING_SHARE))
            idle = 0 if self.best.guarantee > before else idle + 1
            sweeps = min(2 * sweeps, _MOST_SWEEPS_PER_PAIR * len(graph.items) ** 2)

    def _anneal(self, sweeps: int) -> Choice:
        graph, budget = self.graph, self.budget
        affordable = _PLANNED_SHARE * budget.remaining() * _STEPS_A_SECOND / sweep_work(graph)
        planned = int(min(sweeps, _FEWEST_SWEEPS + affordable))
        annealed = anneal(graph, budget.share(_ANNEALING_SHARE), planned, self._rng)
        return peel_along(graph, budget, annealed)

    def _finished(self) -> bool:
        return self.best.guarantee >= self.ceiling or self.budget.expired()

    def _keep(self, choice: Choice) -> None:
        if choice.guarantee > self.best.guarantee:
            self.best = Choice(choice.pi, choice.guarantee, choice.basis)
        self.budget.report("best π", self.best.guarantee, self.ceiling)

    def _judge(
        self, choice: Choice, budget: Budget, enough: int = 0, most: float = _MOST_JUDGING_SECONDS
    ) -> Attack:
        self._keep(choice)
        allowance = budget.share(1, most).silent()
        attack = worst_case(self.graph, choice.pi, allowance, "auto", choice.guarantee, enough)
        self._keep(Choice(choice.pi, attack.lower, "the adversary's bound"))
        return attack

    def _climb(self, start: Choice, budget: Budget) -> None:
        """Move a dead item forward, or one of its rivals back, and keep any order no worse."""
        graph, rng = self.graph, self._rng
        pi, attack = start.pi, self._judge(start, self.budget.share(_JUDGING_SHARE))
        known = deque([attack.sigma], maxlen=_REMEMBERED)
        tries = 0
        while tries < _TRIES_PER_ITEM * len(pi) and len(attack.dead):
            if self._finished() or budget.expired():
                return
            tries += 1
            item = rng.choice(attack.dead)
            place = positions(pi)[item]
            target = rng.integers(place + 1)
            if rng.random() < _RIVAL_MOVES and len(buyers := graph.wanted_by.of(item)):
                item = rng.choice(graph.wants.of(rng.choice(buyers)))
                target = rng.integers(place, len(pi))
            moved = frozen(np.insert(pi[pi != item], target, item))
            choice = peel_along(graph, budget, moved)
            # Earlier answers refute most worse orders without a solve.
            refuted = any(_sold(graph, choice.pi, sigma) < attack.lower for sigma in known)
            if refuted or self._finished():
                continue
            answer = self._judge(choice, self.budget.share(_JUDGING_SHARE))
            known.appendleft(answer.sigma)
            if answer.lower > attack.lower:
                tries = 0
            if answer.lower >= attack.lower:
                pi, attack = choice.pi, answer


def _sold(graph: Graph, pi: Ints, sigma: Ints) -> int:
    return len(pi) - len(replay(graph, pi, sigma))
