"""The iteration of `relaxation`, for a node in each lane of a vector.

One node's iteration has running sums, and so cannot use vectors. The lanes share the root's edges,
and what a node has fixed or dropped gets a step of 0. Nothing here is trusted: it only guesses
multipliers, whose bound `relaxation` then computes exactly. Items have no copies.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import FloatBuffer, Ints, frozen
from game.compiled.jit import inner, kernel
from game.compiled.lanes import LaneTable, get, in_all_lanes, lane_table, larger, put, smaller
from solvers.min_player.branch_and_cut.relaxation import Cuts
from solvers.min_player.instance import Instance

# The rows of `outcome`: about the multipliers' bound, and about the relaxation's value.
BOUND, ESTIMATE = range(2)
# Above any earning, and above one over any step.
_HUGE = 2.0**20


class LaneProgram(NamedTuple):
    """Variables and rows are numbered as in a `Point`."""

    start: Ints  # By buyer: its first edge.
    item: Ints  # By edge.
    capacity: Ints
    cuts: Cuts
    cut_row: FloatBuffer  # By cut, and
    cut_column: FloatBuffer  # by variable: what the cuts add to the sums that give the steps.
    is_open: LaneTable  # By item: 1 or 0.
    is_dead: LaneTable
    primal: LaneTable
    primal_anchor: LaneTable
    primal_step: LaneTable
    reflected: LaneTable
    cost: LaneTable
    dual: LaneTable
    dual_anchor: LaneTable
    dual_step: LaneTable
    load: LaneTable
    outcome: LaneTable

    @classmethod
    def of(cls, instance: Instance, cuts: Cuts) -> "LaneProgram":
        n = len(instance.killable)
        size, lengths = n + len(instance.wants.to), np.diff(cuts.start)
        cut_of = np.repeat(np.arange(len(lengths)), lengths)
        weights, sizes = 2 / (1 + np.sqrt(lengths[cut_of])), np.abs(cuts.coefficients)
        return cls(
            frozen(n + instance.wants.start),
            frozen(np.concatenate((np.arange(n), instance.wants.to))),
            instance.capacity,
            cuts,
            np.bincount(cut_of, sizes / weights, len(lengths)).astype(float),
            np.bincount(cuts.variables, sizes * weights, size).astype(float),
            *map(lane_table, [n] * 2 + [size] * 5 + [size + len(lengths)] * 3 + [n, 2]),
        )


@kernel
def run_period(program: LaneProgram, period: int, balance: float) -> None:
    """Restart each lane from its point, with the items as they are now decided. Fills `outcome`."""
    _choose_steps(program, balance)
    for step in range(1, period + 1):
        new, old = (0.5, 0.5) if step == period else (step / (step + 1), 0.0)
        _iterate(program, new, old)
    _estimate(program)


@inner
def _choose_steps(program: LaneProgram, balance: float) -> None:
    """Also clears what has no step, and sets the anchors and the costs."""
    y, column, w, row = program.primal, program.primal_step, program.dual, program.dual_step
    cost, cuts, n = program.cost, program.cuts, len(program.load)
    zero, one, ratio = in_all_lanes(0.0), in_all_lanes(1.0), in_all_lanes(balance)
    for v in range(n):
        put(column, v, in_all_lanes(1 + program.cut_column[v]))
        put(row, v, zero)
        put(cost, v, zero)
    for buyer in range(len(program.capacity)):
        first, end = program.start[buyer], program.start[buyer + 1]
        capacity, none_dead, later = in_all_lanes(program.capacity[buyer]), one, zero
        for edge in range(first, end):  # An edge has a row if it may be to the first dead item.
            dead = get(program.is_dead, program.item[edge])
            put(row, edge, none_dead * (dead + get(program.is_open, program.item[edge])))
            none_dead = none_dead * (one - dead)
        for edge in range(end - 1, first - 1, -1):
            v, has_row, moves = program.item[edge], get(row, edge), smaller(one, later)
            total = later + capacity + in_all_lanes(program.cut_column[edge])
            put(column, edge, moves / (ratio * total))
            put(row, edge, has_row * in_all_lanes(balance / (edge - first + 1)))
            put(y, edge, moves * get(y, edge))
            put(w, edge, has_row * get(w, edge))
            put(cost, edge, zero)
            put(row, v, get(row, v) + moves * capacity)
            put(column, v, get(column, v) + has_row)
            put(cost, v, get(cost, v) + get(w, edge))
            later = later + has_row
    for v in range(n):
        is_open, is_given = get(program.is_open, v), smaller(one, get(row, v))
        put(column, v, is_open / (ratio * get(column, v)))
        put(row, v, is_given * ratio / larger(one, get(row, v) + is_open))
        put(y, v, is_open * get(y, v) + get(program.is_dead, v))
        put(w, v, is_given * get(w, v))
    for cut in range(len(cuts.limits)):
        put(row, len(y) + cut, in_all_lanes(balance / max(1.0, program.cut_row[cut])))
        _charge(program, cut)
    for variable in range(len(y)):
        put(program.primal_anchor, variable, get(y, variable))
    for index in range(len(w)):
        put(program.dual_anchor, index, get(w, index))


@inner
def _charge(program: LaneProgram, cut: int) -> None:
    cuts, toll = program.cuts, get(program.dual, len(program.primal) + cut)
    for entry in range(cuts.start[cut], cuts.start[cut + 1]):
        charge = toll * in_all_lanes(cuts.coefficients[entry])
        put(program.cost, cuts.variables[entry], get(program.cost, cuts.variables[entry]) + charge)


@inner
def _iterate(program: LaneProgram, new_part: float, old_part: float) -> None:
    """As `relaxation._iterate`: y is the primal, w the dual, and `bar` is y's reflection."""
    y, y_anchor, y_step = program.primal, program.primal_anchor, program.primal_step
    w, w_anchor, w_step = program.dual, program.dual_anchor, program.dual_step
    bar, cost, load, cuts = program.reflected, program.cost, program.load, program.cuts
    zero, one, has_cuts = in_all_lanes(0.0), in_all_lanes(1.0), len(cuts.limits) > 0
    new, old = in_all_lanes(new_part), in_all_lanes(old_part)
    rest = in_all_lanes(1 - new_part - old_part)
    for v in range(len(load)):
        here = get(y, v)
        moved = smaller(one, larger(zero, here + get(y_step, v) * (one - get(w, v) - get(cost, v))))
        value = moved + moved - here
        put(bar, v, value)
        put(load, v, value - one)
        put(y, v, new * value + old * here + rest * get(y_anchor, v))
        put(cost, v, zero)
    for buyer in range(len(program.capacity)):
        first, last = program.start[buyer], program.start[buyer + 1] - 1
        capacity, total = in_all_lanes(program.capacity[buyer]), get(w, last)
        for edge in range(last - 1, first - 1, -1):
            item, here = program.item[np.uint32(edge)], get(y, edge)
            slope = total - capacity * get(w, item)
            if has_cuts:
                slope = slope - get(cost, edge)
                put(cost, edge, zero)
            moved = larger(zero, here + get(y_step, edge) * slope)
            value = moved + moved - here
            total = total + get(w, edge)
            put(load, item, get(load, item) + capacity * value)
            put(bar, edge, value)
            put(y, edge, new * value + old * here + rest * get(y_anchor, edge))
        total = zero
        for edge in range(first, last + 1):
            item, here = program.item[np.uint32(edge)], get(w, edge)
            moved = larger(zero, here + get(w_step, edge) * (get(bar, item) - total))
            value = new * (moved + moved - here) + old * here + rest * get(w_anchor, edge)
            total = total + get(bar, edge)
            put(w, edge, value)
            put(cost, item, get(cost, item) + value)
    for v in range(len(load)):
        here = get(w, v)
        moved = larger(zero, here + get(w_step, v) * get(load, v))
        put(w, v, new * (moved + moved - here) + old * here + rest * get(w_anchor, v))
    for cut in range(len(cuts.limits)):
        row, total = len(y) + cut, in_all_lanes(-cuts.limits[cut])
        for entry in range(cuts.start[cut], cuts.start[cut + 1]):
            total = total + in_all_lanes(cuts.coefficients[entry]) * get(bar, cuts.variables[entry])
        here = get(w, row)
        moved = larger(zero, here + get(w_step, row) * total)
        put(w, row, new * (moved + moved - here) + old * here + rest * get(w_anchor, row))
        _charge(program, cut)


@inner
def _estimate(program: LaneProgram) -> None:
    y, w, cost, cuts = program.primal, program.dual, program.cost, program.cuts
    zero, one, huge = in_all_lanes(0.0), in_all_lanes(1.0), in_all_lanes(_HUGE)
    bound = estimate = zero
    for v in range(len(program.load)):
        profit = one - get(w, v) - get(cost, v)
        own = get(program.is_dead, v) * profit + get(program.is_open, v) * larger(zero, profit)
        bound, estimate = bound + get(w, v) + own, estimate + get(y, v)
    for cut in range(len(cuts.limits)):
        bound = bound + get(w, len(y) + cut) * in_all_lanes(cuts.limits[cut])
    for buyer in range(len(program.capacity)):
        capacity, must_take, later = in_all_lanes(program.capacity[buyer]), zero, zero
        best = zero - huge
        for edge in range(program.start[buyer + 1] - 1, program.start[buyer] - 1, -1):
            item, moves = program.item[edge], smaller(one, huge * get(program.primal_step, edge))
            earning = later - get(cost, edge) - capacity * get(w, item)
            best = larger(best, earning - huge * (one - moves))
            must_take = larger(must_take, get(program.is_dead, item))
            later = later + get(w, edge)
        bound = bound + larger(best, zero - huge * must_take)
    put(program.outcome, BOUND, bound)
    put(program.outcome, ESTIMATE, estimate)
