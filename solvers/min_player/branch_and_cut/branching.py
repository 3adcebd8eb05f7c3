"""Which items a node of the tree can fix, and on which it should branch.

The choice follows pseudo-costs, the gains of earlier branchings on the same item (Bénichou et al.,
"Experiments in mixed-integer linear programming", Mathematical Programming 1, 1971).
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, FloatBuffer, IntBuffer
from game.compiled.jit import inner, kernel
from solvers.min_player.branch_and_cut.relaxation import ALIVE, DEAD, OPEN, Losses, Point
from solvers.min_player.instance import Instance

# A branching counts as moving d by at least this, so that a gain can be divided by it.
_LEAST_MOVE = 0.01
# The first item's score counts this many times the last one's, since early items constrain more.
_EARLY_LEAN = 2.5


class Branching(NamedTuple):
    """A decision on `item`, with its d and the relaxation's estimate before it."""

    item: int
    dead: bool
    share: float
    estimate: float


class PseudoCosts(NamedTuple):
    """By item and decision: the total drop of the estimate for a unit of d, and the tries."""

    alive_drops: FloatBuffer
    alive_tries: FloatBuffer
    dead_drops: FloatBuffer
    dead_tries: FloatBuffer

    @classmethod
    def unknown(cls, items: int) -> "PseudoCosts":
        return cls(*np.zeros((len(cls._fields), items)))


@inner
def likely_value(bound: float, estimate: float, target: float) -> float:
    """The relaxation's value is between the two, unless the method stopped at its target."""
    return bound if bound < target else min(bound, (bound + estimate) / 2)


@inner
def learn(costs: PseudoCosts, branching: Branching, estimate: float, instance: Instance) -> None:
    """Record the estimate that a branching led to."""
    share = min(1 - _LEAST_MOVE, max(_LEAST_MOVE, branching.share))
    # A drop counts for at most one item, or an empty node would outweigh all others.
    drop = min(float(instance.copies[branching.item]), max(0.0, branching.estimate - estimate))
    if branching.dead:
        costs.dead_drops[branching.item] += drop / (1 - share)
        costs.dead_tries[branching.item] += 1
    else:
        costs.alive_drops[branching.item] += drop / share
        costs.alive_tries[branching.item] += 1


@kernel
def fix_by_losses(status: IntBuffer, losses: Losses, gap: float) -> None:
    """Fix the open items whose other value loses over `gap`."""
    for item in range(len(status)):
        if status[item] == OPEN and losses.if_dead[item] > gap:
            status[item] = ALIVE
        elif status[item] == OPEN and losses.if_alive[item] > gap:
            status[item] = DEAD


@kernel
def best_item(costs: PseudoCosts, point: Point) -> int:
    """The open item with the largest product of its two expected drops, or NOBODY."""
    n = len(point.status)
    alive_drops = alive_tries = dead_drops = dead_tries = 1.0
    for item in range(n):
        alive_drops += costs.alive_drops[item]
        alive_tries += costs.alive_tries[item]
        dead_drops += costs.dead_drops[item]
        dead_tries += costs.dead_tries[item]
    choice, best = NOBODY, -1.0
    for item in range(n):
        if point.status[item] == OPEN:
            share = min(1 - _LEAST_MOVE, max(_LEAST_MOVE, point.primal[item]))
            # The mean over all items counts as one more try.
            alive = (costs.alive_drops[item] + alive_drops / alive_tries) / (
                costs.alive_tries[item] + 1
            )
            dead = (costs.dead_drops[item] + dead_drops / dead_tries) / (costs.dead_tries[item] + 1)
            lean = _EARLY_LEAN - (_EARLY_LEAN - 1) * item / n
            score = alive * share * dead * (1 - share) * lean
            if score > best:
                choice, best = item, score
    return choice


@kernel
def decide(instance: Instance, status: IntBuffer, item: int, value: int) -> None:
    """Fix an item, and with it the open items that the game ties to it.

    If w is before v and every buyer of v wants w, then v is dead whenever w is.
    """
    wants, wanted_by = instance.wants, instance.wanted_by
    shared = np.zeros(len(status), np.int32)
    for buyer in wanted_by.to[wanted_by.start[item] : wanted_by.start[item + 1]]:
        for other in wants.to[wants.start[buyer] : wants.start[buyer + 1]]:
            shared[other] += 1
            later = other if value == DEAD else item
            tied = shared[other] == wanted_by.start[later + 1] - wanted_by.start[later]
            if tied and later == max(item, other) and status[other] == OPEN:
                status[other] = value
