"""Large dead sets for dense graphs, by simulated annealing against learned prices.

Testing each move with a matching would be slow, so moves are judged by prices. A buyer of a dead
item pays for its cheapest item before that one, and a dead item for itself. The annealing keeps the
set near a target size and lowers this cost. After each *round* of sweeps, a maximum matching tells
whether the set is really dead. If it is not, the items that were in short supply get dearer and
the target falls; otherwise the target rises.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Flags, FloatBuffer, IntBuffer, Ints, frozen, positions
from game.compiled.jit import as_int, inner, kernel
from solvers.min_player.heuristics.deficiency import Deficiency
from solvers.min_player.heuristics.local_search import LocalSearch
from solvers.min_player.instance import Component, Instance
from solvers.runtime.budget import Budget
from solvers.runtime.threads import on_threads

# In units of the dearest item's price. Hotter sets stay formless, and colder ones do not move.
_HOTTEST, _COLDEST = 0.2, 0.01
# Each run has twice the rounds of the one before, up to the most, since slow cooling finds more.
_FIRST_ROUNDS, _MOST_ROUNDS = 200, 12_800
# Sweeps move the set, and rounds teach the prices.
_SWEEPS_PER_ROUND = 12
# The first prices fall from 1 to this along π, since more buyers can use an early item.
_LAST_PRICE = 0.3
# How far a round moves the prices. Faster follows the set better, and shakes it more.
_LEARNING_RATE = 0.02
# A dead item's reward grows by this many percent for each percent that the set is under its target.
# Items get cheaper as the set grows, so with much less it would fill up or empty out.
_STIFFNESS = 8.0
_FIRST_REWARD = 1.5
# How much of that change a sweep makes lasting.
_REWARD_RATE = 0.1
# The target moves by this times its square root in a round.
_TARGET_SPEED = 0.03
# The target settles where so many buyers lack an item on average, and falls no faster than it
# rises. With fewer the sets are small, and with more they are seldom dead.
_USUAL_SHORTAGE, _WORST_SHORTAGE = 3, 6
# The swaps that follow a run, in steps for each edge.
_POLISH = 200
# Steps between reports, on each thread.
_TURN = 3_000_000
# What Python spends on a round, in steps.
_ROUND_OVERHEAD = 20_000
# A sweep counts for less than its edges, since most items prove too dear early on.
_EDGES_PER_STEP, _STEPS_PER_ITEM = 4, 6


class _State(NamedTuple):
    dead: Flags
    price: FloatBuffer
    first_dead: IntBuffer  # By buyer: the edge to its first dead item, or the end of its edges.
    paid: FloatBuffer  # By buyer: the cost of that edge, or 0.
    cost: FloatBuffer  # By edge: what its buyer pays if this is its first dead item.
    link_cost: FloatBuffer  # The same, in the order of `wanted_by`.
    edge_of: Ints  # By entry of `wanted_by`.
    link_of: Ints  # By edge.


def first_run_work(instance: Instance) -> int:
    """About the steps before the annealing has an answer."""
    return _FIRST_ROUNDS * (_ROUND_OVERHEAD + _SWEEPS_PER_ROUND * len(instance.wants.to))


def anneal(component: Component, budget: Budget) -> Iterator[int]:
    """Cool one set after another on each thread, for ever. Yields the steps of each turn."""
    chains = [_runs(component, budget, thread) for thread in range(budget.threads)]

    def take_turn(thread: int) -> int:
        work = 0
        while work < _TURN and not component.closed and not budget.expired():
            work += next(chains[thread])
        return work

    while True:
        yield sum(on_threads(take_turn, budget.threads))


def _runs(component: Component, budget: Budget, thread: int) -> Iterator[int]:
    random = np.random.default_rng([budget.seed, thread])
    swaps = LocalSearch(component.instance, int(random.bit_generator.random_raw()))
    rounds = _FIRST_ROUNDS
    while True:
        run = _Run(component, random)
        for temperature in np.geomspace(_HOTTEST, _COLDEST, rounds).tolist():
            yield run.play_round(temperature)
        before = swaps.work
        swaps.grow(budget, run.best.astype(float), exact=True)
        swaps.swap(budget, _POLISH * len(component.instance.wants.to), component.bound)
        component.offer(swaps.dead)
        yield swaps.work - before
        rounds = min(2 * rounds, _MOST_ROUNDS)


class _Run:
    """One cooling, from the component's best dead set. `best` is the largest that it found."""

    def __init__(self, component: Component, random: np.random.Generator) -> None:
        instance, edges = component.instance, len(component.instance.wants.to)
        edge_of = frozen(np.argsort(instance.wants.to, kind="stable"))
        self._part, self._random = component, random
        self._killable = frozen(np.flatnonzero(instance.killable)[::-1])
        self._deficiency = Deficiency(instance)
        self._state = _State(
            dead=component.dead.copy(),
            price=np.linspace(1, _LAST_PRICE, len(component.dead)),
            first_dead=np.zeros(len(instance.capacity), np.int32),
            paid=np.zeros(len(instance.capacity)),
            cost=np.zeros(edges),
            link_cost=np.zeros(edges),
            edge_of=edge_of,
            link_of=frozen(positions(edge_of)),
        )
        self._target, self._reward = float(max(1, component.size)), _FIRST_REWARD
        self.best = np.zeros_like(component.dead)

    def play_round(self, temperature: float) -> int:
        """Sweep, test the set and learn from it. Returns the steps taken."""
        state, instance = self._state, self._part.instance
        luck = temperature * self._random.standard_exponential(
            _SWEEPS_PER_ROUND * len(self._killable)
        )
        self._reward, work = _sweep(
            instance, state, self._killable, luck, self._target, self._reward
        )
        short, scarce, matching_work = self._deficiency.measure(state.first_dead)
        if short:
            state.price[:] += _LEARNING_RATE * (scarce - state.price)
            state.price[:] /= state.price.max()
        elif np.count_nonzero(state.dead) > np.count_nonzero(self.best):
            self.best = state.dead.copy()
            self._part.offer(self.best)
        push = 1 - min(short, _WORST_SHORTAGE) / _USUAL_SHORTAGE
        self._target += push * _TARGET_SPEED * self._target**0.5
        self._target = min(max(1.0, self._target), len(self._killable))
        return work + matching_work + _ROUND_OVERHEAD


@inner
def _next_dead(instance: Instance, state: _State, buyer: int, edge: int) -> int:
    """The buyer's first edge from `edge` on that leads to a dead item, or the end of its edges."""
    end = instance.wants.start[buyer + 1]
    while edge < end and not state.dead[np.uint32(instance.wants.to[np.uint32(edge)])]:
        edge += 1
    return edge


@inner
def _cost_of(instance: Instance, state: _State, buyer: int, edge: int) -> float:
    return float(state.cost[edge]) if edge < instance.wants.start[buyer + 1] else 0.0


@inner
def _set_first_dead(instance: Instance, state: _State, buyer: int, edge: int) -> None:
    state.first_dead[buyer], state.paid[buyer] = edge, _cost_of(instance, state, buyer, edge)


@inner
def _reprice(instance: Instance, state: _State) -> None:
    wants = instance.wants
    for buyer in range(len(instance.capacity)):
        cheapest = 1.0
        for edge in range(np.uint32(wants.start[buyer]), np.uint32(wants.start[buyer + 1])):
            state.cost[edge] = instance.capacity[buyer] * cheapest
            state.link_cost[np.uint32(state.link_of[edge])] = state.cost[edge]
            cheapest = min(cheapest, state.price[np.uint32(wants.to[edge])])
        first = _next_dead(instance, state, buyer, as_int(wants.start[buyer]))
        _set_first_dead(instance, state, buyer, first)


@inner
def _affordable(instance: Instance, state: _State, item: int, money: float) -> bool:
    """Does killing `item` add less than `money` to the cost?"""
    wanted_by = instance.wanted_by
    money -= state.price[item]
    for link in range(np.uint32(wanted_by.start[item]), np.uint32(wanted_by.start[item + 1])):
        money -= max(0.0, state.link_cost[link] - state.paid[np.uint32(wanted_by.to[link])])
        if money <= 0:
            return False
    return True


@inner
def _saving(instance: Instance, state: _State, item: int) -> float:
    """What reviving `item` takes off the cost."""
    wanted_by = instance.wanted_by
    saving = float(state.price[item])
    for link in range(np.uint32(wanted_by.start[item]), np.uint32(wanted_by.start[item + 1])):
        buyer = as_int(np.uint32(wanted_by.to[link]))
        if state.first_dead[buyer] == state.edge_of[link]:
            following = _next_dead(instance, state, buyer, as_int(state.edge_of[link]) + 1)
            saving += state.paid[buyer] - _cost_of(instance, state, buyer, following)
    return saving


@inner
def _flip(instance: Instance, state: _State, item: int) -> None:
    state.dead[item] = not state.dead[item]
    for link in range(instance.wanted_by.start[item], instance.wanted_by.start[item + 1]):
        buyer, edge = as_int(instance.wanted_by.to[link]), as_int(state.edge_of[link])
        if state.first_dead[buyer] >= edge:
            _set_first_dead(instance, state, buyer, _next_dead(instance, state, buyer, edge))


@kernel
def _sweep(
    instance: Instance, state: _State, items: Ints, luck: FloatBuffer, target: float, reward: float
) -> tuple[float, int]:
    """Flip each item in turn if that loses less than its `luck`, which is Metropolis's rule.

    Returns the new reward for a dead item, and the steps taken.
    """
    _reprice(instance, state)
    size = flips = 0
    for item in items:
        size += state.dead[item]
    for sweep in range(_SWEEPS_PER_ROUND):
        for index in range(len(items)):
            item, allowed = as_int(items[index]), luck[sweep * len(items) + index]
            change = -1 if state.dead[item] else 1
            worth = reward * (1 + _STIFFNESS * (target - size - change / 2) / target)
            if state.dead[item]:
                accepted = worth - _saving(instance, state, item) < allowed
            else:
                accepted = _affordable(instance, state, item, worth + allowed)
            if accepted:
                _flip(instance, state, item)
                size += change
                flips += 1
        reward *= np.exp(_REWARD_RATE * _STIFFNESS * max(-1.0, 1 - size / target))
    edges = len(instance.wants.to)
    sweep_work = edges // _EDGES_PER_STEP + _STEPS_PER_ITEM * len(items)
    return reward, edges + _SWEEPS_PER_ROUND * sweep_work + flips * edges // len(state.dead)
