"""Searches below a batch of the tree's nodes in one compiled call, with a node in each lane.

The call goes depth first, and hands back every node that it has neither split nor refuted. Only
the exact bound of `relaxation` refutes a node or fixes an item.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import LANES, NOBODY, FloatBuffer, IntBuffer, IntTable, LongBuffer
from game.compiled.jit import as_int, inner, kernel
from solvers.min_player.branch_and_cut.branching import (
    Branching,
    PseudoCosts,
    best_item,
    decide,
    fix_by_losses,
    learn,
)
from solvers.min_player.branch_and_cut.lane_relaxation import (
    BOUND,
    ESTIMATE,
    LaneProgram,
    run_period,
)
from solvers.min_player.branch_and_cut.relaxation import (
    ALIVE,
    DEAD,
    OPEN,
    Cuts,
    Effort,
    Losses,
    Point,
    is_stalling,
    relax_into,
)
from solvers.min_player.instance import Instance

# The most nodes that a call takes, and that it can hold.
BATCH, _SLOTS = 4 * LANES, 20 * LANES
# An iteration in all lanes takes as long as so many for one node, and ending a node as so many.
_ITERATION_COST, _NODE_COST = 2, 8
# The columns of `_Slots.facts`. The last four are a `Branching`.
_BOUND, _ITEM, _IS_DEAD, _SHARE, _ESTIMATE = _FACTS = range(5)
_FREE, _STACKED, _KEPT, _ENDED = _COUNTERS = range(4)


class Case(NamedTuple):
    """A node of the tree, as it passes in and out."""

    point: Point
    bound: float
    origin: Branching | None


class _Slots(NamedTuple):
    """Each slot is free, or on the stack, or in a lane, or kept for the caller."""

    status: IntTable
    primal: Annotated[NDArray[np.float32], "2-d float32"]
    dual: Annotated[NDArray[np.float32], "2-d float32"]
    facts: Annotated[NDArray[np.float64], "2-d float64"]
    free: IntBuffer
    stack: IntBuffer
    kept: IntBuffer
    in_lane: IntBuffer  # By lane: its slot, or NOBODY,
    periods: IntBuffer  # how many it has run,
    last_bound: FloatBuffer  # and about its bound after the one before.
    counters: LongBuffer


class _Task(NamedTuple):
    instance: Instance
    scale: int
    costs: PseudoCosts
    point: Point  # For the node that is being ended.
    losses: Losses


class LaneSearch:
    """One thread's room for the search."""

    def __init__(self, instance: Instance, cuts: Cuts, scale: int, costs: PseudoCosts) -> None:
        self._program = program = LaneProgram.of(instance, cuts)
        n, variables, rows = len(program.load), len(program.primal), len(program.dual)
        point = Point(np.zeros(n, np.int32), np.zeros(variables), np.zeros(rows))
        self._task = _Task(instance, scale, costs, point, Losses(np.zeros(n), np.zeros(n)))
        self._slots = _Slots(
            status=np.zeros((_SLOTS, n), np.int32),
            primal=np.zeros((_SLOTS, variables), np.float32),
            dual=np.zeros((_SLOTS, rows), np.float32),
            facts=np.zeros((_SLOTS, len(_FACTS))),
            free=np.zeros(_SLOTS, np.int32),
            stack=np.zeros(_SLOTS, np.int32),
            kept=np.zeros(_SLOTS, np.int32),
            in_lane=np.zeros(LANES, np.int32),
            periods=np.zeros(LANES, np.int32),
            last_bound=np.zeros(LANES),
            counters=np.zeros(len(_COUNTERS), np.int64),
        )

    def run(
        self, cases: list[Case], effort: Effort, floor: float, work: int
    ) -> tuple[list[Case], int, int]:
        """Search for about `work` visits of an edge, the first case first.

        Nodes whose bound is below `floor` are not entered. Returns the cases that remain, the
        deepest last, and the numbers of nodes that were ended and of visits.
        """
        slots, count = self._slots, len(cases)
        for slot, (point, bound, origin) in enumerate(reversed(cases)):
            slots.status[slot], slots.primal[slot], slots.dual[slot] = point
            slots.facts[slot] = bound, *(origin or (NOBODY, 0, 0, 0))
        visits = len(self._program.primal) + len(self._program.cuts.variables) // 2
        spent = _search(self._task, self._program, slots, count, effort, floor, work // visits)
        kept = slots.kept[: slots.counters[_KEPT]]
        left = [
            Case(
                Point(
                    slots.status[slot].copy(), slots.primal[slot].copy(), slots.dual[slot].copy()
                ),
                bound,
                None if item == NOBODY else Branching(int(item), bool(dead), share, estimate),
            )
            for slot, (bound, item, dead, share, estimate) in zip(
                kept.tolist(), slots.facts[kept].tolist(), strict=True
            )
        ]
        return left, int(slots.counters[_ENDED]), spent * visits


@kernel
def _search(
    task: _Task,
    program: LaneProgram,
    slots: _Slots,
    count: int,
    effort: Effort,
    floor: float,
    allowance: int,
) -> int:
    """Returns its cost, in iterations for one node."""
    counters = slots.counters
    counters[_FREE], counters[_STACKED] = _SLOTS - count, count
    counters[_KEPT] = counters[_ENDED] = 0
    for place in range(_SLOTS):
        slots.free[place], slots.stack[place] = _SLOTS - 1 - place, place
    for lane in range(LANES):
        slots.in_lane[lane] = NOBODY
    iterations = 0
    while True:
        busy = _fill_lanes(program, slots)
        spent = _ITERATION_COST * iterations + _NODE_COST * counters[_ENDED]
        enough = spent >= allowance or 2 * busy < LANES or counters[_FREE] < LANES
        if enough and counters[_ENDED]:  # A node that is handed back starts its periods afresh.
            break
        run_period(program, effort.period, effort.balance)
        iterations += effort.period
        for lane in range(LANES):
            if slots.in_lane[lane] != NOBODY and _is_done(program, slots, lane, effort):
                _end_node(task, program, slots, lane, effort, floor)
    _keep_the_rest(program, slots, task.point)
    return int(spent)


@kernel
def _end_node(
    task: _Task, program: LaneProgram, slots: _Slots, lane: int, effort: Effort, floor: float
) -> None:
    """Bound a lane's node exactly, and free the lane. Split the node unless that refutes it."""
    point, counters, slot = task.point, slots.counters, as_int(slots.in_lane[lane])
    _read_lane(program, slots, lane, point)
    slots.in_lane[lane] = NOBODY
    counters[_ENDED] += 1
    as_it_is = Effort(effort.target, 0, 0, effort.balance)
    bound = relax_into(task.instance, program.cuts, point, task.scale, as_it_is, task.losses)[0]
    estimate = _learn(task, slots, slot, bound, float(program.outcome[ESTIMATE, lane]), effort)
    if bound < effort.target:
        _add(slots.free, counters, as_int(_FREE), slot)
        return
    fix_by_losses(point.status, task.losses, bound - effort.target)
    item, bound = best_item(task.costs, point), min(bound, slots.facts[slot, _BOUND])
    if item == NOBODY:  # All is decided, so the caller tests whether the set is dead.
        _save(slots, slot, point, bound, Branching(item, False, 0.0, 0.0))
        _add(slots.kept, counters, as_int(_KEPT), slot)
        return
    share = point.primal[item]
    counters[_FREE] -= 1
    for child in (as_int(slots.free[counters[_FREE]]), slot):
        dead = (share > 0.5) == (child == slot)  # The more promising child comes out on top.
        _save(slots, child, point, bound, Branching(item, dead, share, estimate))
        decide(task.instance, slots.status[child], item, DEAD if dead else ALIVE)
        if bound < floor:
            _add(slots.kept, counters, as_int(_KEPT), child)
        else:
            _add(slots.stack, counters, as_int(_STACKED), child)


@inner
def _keep_the_rest(program: LaneProgram, slots: _Slots, point: Point) -> None:
    for place in range(slots.counters[_STACKED]):
        _add(slots.kept, slots.counters, as_int(_KEPT), as_int(slots.stack[place]))
    for lane in range(LANES):
        slot = as_int(slots.in_lane[lane])
        if slot != NOBODY:
            _read_lane(program, slots, lane, point)
            _save_point(slots, slot, point)
            _add(slots.kept, slots.counters, as_int(_KEPT), slot)


@inner
def _add(listed: IntBuffer, counters: LongBuffer, counter: int, slot: int) -> None:
    listed[counters[counter]] = slot
    counters[counter] += 1


@inner
def _fill_lanes(program: LaneProgram, slots: _Slots) -> int:
    """From the top of the stack. Returns how many lanes are then busy."""
    busy = 0
    for lane in range(LANES):
        if slots.in_lane[lane] == NOBODY and slots.counters[_STACKED]:
            slots.counters[_STACKED] -= 1
            slot = slots.in_lane[lane] = slots.stack[slots.counters[_STACKED]]
            slots.periods[lane] = 0
            for item in range(len(program.load)):
                program.is_open[item, lane] = slots.status[slot, item] == OPEN
                program.is_dead[item, lane] = slots.status[slot, item] == DEAD
            for variable in range(len(program.primal)):
                program.primal[variable, lane] = slots.primal[slot, variable]
            for row in range(len(program.dual)):
                program.dual[row, lane] = slots.dual[slot, row]
        busy += slots.in_lane[lane] != NOBODY
    return busy


@inner
def _is_done(program: LaneProgram, slots: _Slots, lane: int, effort: Effort) -> bool:
    """Counts the period that has just run."""
    bound, estimate = float(program.outcome[BOUND, lane]), float(program.outcome[ESTIMATE, lane])
    before, slots.last_bound[lane] = slots.last_bound[lane], bound
    slots.periods[lane] += 1
    if bound < effort.target or slots.periods[lane] >= effort.periods:
        return True
    return slots.periods[lane] > 1 and is_stalling(bound, before, estimate, effort.target)


@inner
def _read_lane(program: LaneProgram, slots: _Slots, lane: int, point: Point) -> None:
    for item in range(len(point.status)):
        point.status[item] = slots.status[slots.in_lane[lane], item]
    for variable in range(len(point.primal)):
        point.primal[variable] = program.primal[variable, lane]
    for row in range(len(point.dual)):
        point.dual[row] = program.dual[row, lane]


@inner
def _learn(
    task: _Task, slots: _Slots, slot: int, bound: float, value: float, effort: Effort
) -> float:
    """Record what the branching that led to the slot gained. Returns the node's estimate."""
    estimate = bound if bound < effort.target else min(bound, (bound + value) / 2)
    facts = slots.facts
    if facts[slot, _ITEM] != NOBODY:
        item, dead = int(facts[slot, _ITEM]), facts[slot, _IS_DEAD] > 0
        origin = Branching(item, dead, facts[slot, _SHARE], facts[slot, _ESTIMATE])
        learn(task.costs, origin, estimate, task.instance)
    return estimate


@inner
def _save(slots: _Slots, slot: int, point: Point, bound: float, origin: Branching) -> None:
    _save_point(slots, slot, point)
    facts = slots.facts
    facts[slot, _BOUND], facts[slot, _ITEM], facts[slot, _IS_DEAD] = bound, origin.item, origin.dead
    facts[slot, _SHARE], facts[slot, _ESTIMATE] = origin.share, origin.estimate


@inner
def _save_point(slots: _Slots, slot: int, point: Point) -> None:
    for item in range(len(point.status)):
        slots.status[slot, item] = point.status[item]
    for variable in range(len(point.primal)):
        slots.primal[slot, variable] = point.primal[variable]
    for row in range(len(point.dual)):
        slots.dual[slot, row] = point.dual[row]
