"""Searches below some nodes in one compiled call, with a node in each lane of a vector.

The call goes depth first, and hands back every node that it has neither split nor refuted. Only
the exact bound of `relaxation` refutes a node or fixes an item.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import LANES, NOBODY, Flags, LongBuffer
from game.compiled.jit import inner, kernel
from solvers.min_player.branch_and_cut.branching import (
    Branching,
    PseudoCosts,
    best_item,
    decide,
    fix_by_losses,
    learn,
    likely_value,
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
    Program,
    bound_of,
    is_stalling,
)
from solvers.min_player.instance import Instance

# A node is a row: the facts below, and then the three parts of its `Point`.
Node = Annotated[NDArray[np.float32], "float32"]
Nodes = Annotated[NDArray[np.float32], "2-d float32"]
# The `Branching` that led to it, the periods that it has run, and about its bound after the last.
_ITEM, _IS_DEAD, _SHARE, _ESTIMATE, _PERIODS, _LAST_BOUND, _FACTS = range(7)
# The most nodes that a call takes, and that it can hold.
BATCH, _ROOM = 3 * LANES, 12 * LANES
# An iteration in all lanes takes as long as so many for one node, and ending a node as so many.
_ITERATION_COST, _NODE_COST = 2, 6
_HEIGHT, _ENDED, _AT_LEAF = _COUNTERS = range(3)


class Outcome(NamedTuple):
    """What a call leaves: the nodes that remain, with the deepest last, and perhaps a `leaf`.

    That is the set of a node in which every item is decided, and which its bound did not refute.
    """

    left: Nodes
    leaf: Flags | None
    ended: int
    work: int


class _State(NamedTuple):
    instance: Instance
    scale: int
    costs: PseudoCosts
    stack: Nodes
    heads: Nodes  # By lane: its node's facts and status.
    busy: Flags
    counters: LongBuffer
    # For the node that is being ended.
    point: Point
    program: Program
    losses: Losses


def as_nodes(point: Point) -> Nodes:
    """The one node that starts a search from this point."""
    facts = np.zeros(_FACTS)
    facts[_ITEM] = NOBODY
    return np.concatenate((facts, *point), dtype=np.float32)[None]


class LaneSearch:
    """One thread's room for the search."""

    def __init__(self, instance: Instance, cuts: Cuts, scale: int, costs: PseudoCosts) -> None:
        self._lanes = lanes = LaneProgram.of(instance, cuts)
        n, variables, rows = len(lanes.load), len(lanes.primal), len(lanes.dual)
        point = Point(np.zeros(n, np.int32), np.zeros(variables), np.zeros(rows))
        self._state = _State(
            instance,
            scale,
            costs,
            stack=np.zeros((_ROOM, _FACTS + n + variables + rows), np.float32),
            heads=np.zeros((LANES, _FACTS + n), np.float32),
            busy=np.zeros(LANES, np.bool_),
            counters=np.zeros(len(_COUNTERS), np.int64),
            point=point,
            program=Program.blank(instance, cuts, point),
            losses=Losses(np.zeros(n), np.zeros(n)),
        )

    def run(self, nodes: Nodes, effort: Effort, work: int) -> Outcome:
        """Search for about `work` visits of an edge. The next call overwrites the outcome."""
        state, lanes = self._state, self._lanes
        state.stack[: len(nodes)], state.counters[:] = nodes, (len(nodes), 0, False)
        visits = len(lanes.primal) + len(lanes.cuts.variables) // 2
        spent = _search(state, lanes, effort, work // visits)
        height, ended, at_leaf = state.counters.tolist()
        leaf = state.point.status == DEAD if at_leaf else None
        return Outcome(state.stack[:height], leaf, ended, spent * visits)

    def shares(self, nodes: Nodes) -> Nodes:
        """By node and item: how dead the relaxation has it."""
        n = len(self._lanes.load)
        return nodes[:, _FACTS + n : _FACTS + 2 * n]


@kernel
def _search(state: _State, lanes: LaneProgram, effort: Effort, allowance: int) -> int:
    """Returns its cost, in iterations for one node."""
    counters, iterations, spent = state.counters, 0, 0
    while True:
        busy = _fill_lanes(state, lanes)
        full = counters[_HEIGHT] > _ROOM - 2 * LANES
        if iterations and (spent >= allowance or 2 * busy < LANES or full):
            break
        run_period(lanes, effort.period, effort.balance)
        iterations += effort.period
        for lane in range(LANES):
            if state.busy[lane] and not counters[_AT_LEAF] and _is_done(state, lanes, lane, effort):
                _end_node(state, lanes, lane, effort.target)
        spent = _ITERATION_COST * iterations + _NODE_COST * counters[_ENDED]
        if counters[_AT_LEAF]:
            break
    for lane in range(LANES):
        if state.busy[lane]:
            state.busy[lane] = False
            _read_lane(state, lanes, lane)
            _push(state, lane)
    return int(spent)


@inner
def _fill_lanes(state: _State, lanes: LaneProgram) -> int:
    """From the top of the stack. Returns how many lanes are then busy."""
    n, busy = len(lanes.load), 0
    for lane in range(LANES):
        if not state.busy[lane] and state.counters[_HEIGHT]:
            state.counters[_HEIGHT] -= 1
            node, state.busy[lane] = state.stack[state.counters[_HEIGHT]], True
            for column in range(_FACTS + n):
                state.heads[lane, column] = node[column]
            status, primal = node[_FACTS:], node[_FACTS + n :]
            dual = primal[len(lanes.primal) :]
            for item in range(n):
                lanes.is_open[item, lane] = status[item] == OPEN
                lanes.is_dead[item, lane] = status[item] == DEAD
            for variable in range(len(lanes.primal)):
                lanes.primal[variable, lane] = primal[variable]
            for row in range(len(lanes.dual)):
                lanes.dual[row, lane] = dual[row]
        busy += state.busy[lane]
    return busy


@inner
def _is_done(state: _State, lanes: LaneProgram, lane: int, effort: Effort) -> bool:
    """Counts the period that has just run."""
    bound, estimate = float(lanes.outcome[BOUND, lane]), float(lanes.outcome[ESTIMATE, lane])
    head = state.heads[lane]
    before, head[_LAST_BOUND] = float(head[_LAST_BOUND]), bound
    head[_PERIODS] += 1
    if bound < effort.target or head[_PERIODS] >= effort.periods:
        return True
    return head[_PERIODS] > 1 and is_stalling(bound, before, estimate, effort.target)


@inner
def _end_node(state: _State, lanes: LaneProgram, lane: int, target: float) -> None:
    """Bound a lane's node exactly, and free the lane. Split the node unless that refutes it."""
    instance, point, head = state.instance, state.point, state.heads[lane]
    state.busy[lane] = False
    state.counters[_ENDED] += 1
    _read_lane(state, lanes, lane)
    _read_status(point, head)
    bound = bound_of(instance, lanes.cuts, point, state.program, state.scale, state.losses)
    value = likely_value(bound, float(lanes.outcome[ESTIMATE, lane]), target)
    if head[_ITEM] != NOBODY:
        share, before = float(head[_SHARE]), float(head[_ESTIMATE])
        origin = Branching(int(head[_ITEM]), head[_IS_DEAD] > 0, share, before)
        learn(state.costs, origin, value, instance)
    if bound < target:
        return
    fix_by_losses(point.status, state.losses, bound - target)
    _write_status(point, head)
    item = best_item(state.costs, point)
    if item == NOBODY:
        state.counters[_AT_LEAF] = True
        return
    head[_ITEM], head[_SHARE], head[_ESTIMATE], head[_PERIODS] = item, point.primal[item], value, 0
    for is_promising in (False, True):  # That child comes out on top.
        dead = head[_IS_DEAD] = (point.primal[item] > 0.5) == is_promising
        _read_status(point, head)
        decide(instance, point.status, item, DEAD if dead else ALIVE)
        _push(state, lane)
        _write_status(point, state.stack[state.counters[_HEIGHT] - 1])


@inner
def _read_lane(state: _State, lanes: LaneProgram, lane: int) -> None:
    point = state.point
    for variable in range(len(point.primal)):
        point.primal[variable] = lanes.primal[variable, lane]
    for row in range(len(point.dual)):
        point.dual[row] = lanes.dual[row, lane]


@inner
def _read_status(point: Point, node: Node) -> None:
    for item in range(len(point.status)):
        point.status[item] = node[_FACTS + item]


@inner
def _write_status(point: Point, node: Node) -> None:
    for item in range(len(point.status)):
        node[_FACTS + item] = point.status[item]


@inner
def _push(state: _State, lane: int) -> None:
    """Stack a node with the lane's facts and status, at the point that was read last."""
    point, node = state.point, state.stack[state.counters[_HEIGHT]]
    state.counters[_HEIGHT] += 1
    for column in range(state.heads.shape[1]):
        node[column] = state.heads[lane, column]
    primal = node[state.heads.shape[1] :]
    dual = primal[len(point.primal) :]
    for variable in range(len(point.primal)):
        primal[variable] = point.primal[variable]
    for row in range(len(point.dual)):
        dual[row] = point.dual[row]
