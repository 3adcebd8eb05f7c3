"""An anytime search for a good π, in which only proved values count."""

from collections import deque

import numpy as np

from game.compiled.arrays import Ints, frozen, positions
from game.compiled.jit import clock
from game.errors import InputError
from game.graph import Graph
from solvers.max_player.annealing import anneal, sweep_work
from solvers.max_player.choice import Choice
from solvers.max_player.paper import paper
from solvers.max_player.peel import peel, peel_along
from solvers.max_player.simple import degree, given
from solvers.min_player.adversary import worst_case
from solvers.min_player.dead_sets import Attack, replay
from solvers.runtime.budget import Budget

# Rounds without a gain after which the search ends. More find a better order now and then.
PATIENCE = 8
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


def search(graph: Graph, budget: Budget, *, patience: int = PATIENCE) -> Choice:
    """Improve the best cheap order by annealing and by moves against the adversary's dead sets.

    It stops at the time limit, or after `patience` rounds without a gain.
    """
    if patience < 0:
        raise InputError(f"search: patience must be at least 0, not {patience}")
    return Search(graph, budget).run(patience)


class Search:
    """Starts from the paper's order and the peeled one. Another thread may read `best` while it
    runs, and lower the `ceiling` at which it stops.
    """

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph, self.budget, self.ceiling = graph, budget, graph.max_matching
        self.best = self._published = paper(graph, budget)
        self.peeled: Choice | None = None  # None if there was no time for it.
        self._rng = np.random.default_rng([budget.seed, 2])
        # No step can stop at once. Peeling shows about how long one takes.
        self._step_seconds = 0.0
        if not budget.expired():
            began = clock()
            self._keep(peeled := peel(graph, budget))
            self._step_seconds = clock() - began
            self.peeled = None if budget.expired() else peeled
        if self.peeled and self.peeled.guarantee < self.ceiling == len(graph.items):
            self.ceiling -= 1  # No π is perfect (Lemma 5.2).

    def run(self, patience: int = PATIENCE) -> Choice:
        graph, budget = self.graph, self.budget.less(self._step_seconds)
        self.budget, starting = budget, budget.share(_STARTING_SHARE)
        for start in (self.peeled, self._published, degree(graph, budget), given(graph, budget)):
            if start is not None and not self._finished() and not starting.expired():
                self._judge(start)
        sweeps, idle = len(graph.items), 0
        while idle < patience and not self._finished():
            before = self.best.guarantee
            affordable = _PLANNED_SHARE * budget.remaining() * _STEPS_A_SECOND / sweep_work(graph)
            planned = int(min(sweeps, _FEWEST_SWEEPS + affordable))
            annealed = anneal(graph, budget.share(_ANNEALING_SHARE), planned, self._rng)
            for start in (peel_along(graph, budget, annealed), self.best):
                self._keep(start)
                if not self._finished():
                    self._climb(start, budget.share(_CLIMBING_SHARE))
            idle = 0 if self.best.guarantee > before else idle + 1
            sweeps = min(2 * sweeps, _MOST_SWEEPS_PER_PAIR * len(graph.items) ** 2)
        return self.best

    def _finished(self) -> bool:
        return self.best.guarantee >= self.ceiling or self.budget.expired()

    def _keep(self, choice: Choice) -> None:
        if choice.guarantee > self.best.guarantee:
            self.best = Choice(choice.pi, choice.guarantee, choice.basis)
        self.budget.report("best π", self.best.guarantee, self.ceiling)

    def _judge(self, choice: Choice) -> Attack:
        self._keep(choice)
        allowance = self.budget.share(_JUDGING_SHARE, most=_MOST_JUDGING_SECONDS).silent()
        attack = worst_case(self.graph, choice.pi, allowance, known_bound=choice.guarantee)
        self._keep(Choice(choice.pi, attack.lower, "the adversary's bound"))
        return attack

    def _climb(self, start: Choice, budget: Budget) -> None:
        """Move a dead item forward, or one of its rivals back, and keep any order no worse."""
        graph, rng = self.graph, self._rng
        pi, attack = start.pi, self._judge(start)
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
            answer = self._judge(choice)
            known.appendleft(answer.sigma)
            if answer.lower > attack.lower:
                tries = 0
            if answer.lower >= attack.lower:
                pi, attack = choice.pi, answer


def _sold(graph: Graph, pi: Ints, sigma: Ints) -> int:
    return len(pi) - len(replay(graph, pi, sigma))
