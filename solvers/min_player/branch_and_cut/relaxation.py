"""Bounds from the model's linear relaxation, by a first-order method.

The method is restarted Halpern PDHG with reflection (Lu and Yang, "Restarted Halpern PDHG for
Linear Programming", arXiv:2407.16144), with the diagonal steps of Pock and Chambolle (ICCV 2011).
It never forms the matrix: running sums make an iteration linear in the edges. It need not converge,
because any non-negative multipliers give a bound by weak duality. They are rounded to multiples of
1/`scale` first, so that the bound is exact in floating point and `game.checker` arrives at the same
number.

An item with s copies counts s in the objective and in its row. A buyer may then also *overflow*
into a copy of its first dead item, which meets all of its rows and costs one.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, FloatBuffer, IntBuffer, Ints, frozen
from game.compiled.jit import as_int, inner, kernel
from solvers.min_player.instance import Instance, has_copies

ALIVE, OPEN, DEAD = range(3)
# Far below any real bound, and small enough to keep sums exact.
_IMPOSSIBLE = -(2.0**24)
# Grid points for each multiplier: finer loses less of the bound, and lengthens certificates.
_FINENESS = 8
# With a finer grid than 2 to this power, sums would no longer be exact.
_MOST_SCALE_BITS, _MOST_SCALE_BITS_WITH_COPIES = 20, 24
# Nor would they be with far larger multipliers than this, so a guess is cut down to it.
_LARGEST_GUESS = 1024.0
# Setting a node up costs about so many iterations.
_SETUP_ITERATIONS = 5
# Keeps the skew defined when nothing moved.
_NO_MOVE = 1e-12


class Cuts(NamedTuple):
    """Extra rows Σ coefficient · variable ≤ limit, in integers, over the variables of a `Point`."""

    start: Ints
    variables: Ints
    coefficients: Ints
    limits: Ints


NO_CUTS = Cuts(frozen([0]), frozen([]), frozen([]), frozen([]))


class Point(NamedTuple):
    """A node of the search: each item's `status`, and where the method stands.

    `primal` holds d by item, then x by edge as a fraction of the buyer's capacity. `dual` holds
    the multipliers of the item rows, of the edge rows and of the cuts.
    """

    status: IntBuffer
    primal: FloatBuffer
    dual: FloatBuffer

    @classmethod
    def root(cls, instance: Instance) -> "Point":
        size = len(instance.killable) + len(instance.wants.to)
        return cls(instance.killable.astype(np.int32), np.zeros(size), np.zeros(size))

    def copy(self) -> "Point":
        return Point(self.status.copy(), self.primal.copy(), self.dual.copy())


class Effort(NamedTuple):
    """Run up to `periods` times `period` iterations, or until the bound is below `target`."""

    target: float
    period: int
    periods: int
    balance: float  # The dual steps against the primal ones.


class Losses(NamedTuple):
    """By item: what the bound would lose with the same multipliers."""

    if_alive: FloatBuffer
    if_dead: FloatBuffer


class Relaxed(NamedTuple):
    bound: float
    estimate: float  # Of the relaxation's value.
    skew: float  # How far the dual moved against the primal in the last period.
    work: int
    losses: Losses


class Program(NamedTuple):
    """What is left of the relaxation at a node. Items keep their numbers, and edges follow them."""

    status: IntBuffer
    copies: Ints
    overflows: bool  # If so, the x of a buyer's last edge, otherwise 0, is its overflow.
    start: IntBuffer  # By buyer: its first edge.
    capacity: FloatBuffer
    item: IntBuffer  # By edge.
    source: IntBuffer  # By edge or cut: its place in a `Point`.
    place: IntBuffer  # By variable of a `Point`: its number here, or NOBODY.
    cut_start: IntBuffer
    cut_variable: IntBuffer
    cut_coefficient: FloatBuffer
    cut_limit: FloatBuffer
    primal: FloatBuffer
    primal_anchor: FloatBuffer
    primal_step: FloatBuffer
    reflected: FloatBuffer
    cost: FloatBuffer  # What the cuts charge a variable, and for d the edge rows too.
    dual: FloatBuffer
    dual_anchor: FloatBuffer
    dual_step: FloatBuffer
    load: FloatBuffer  # By item.
    earning: FloatBuffer  # By edge: what its buyer adds to the bound by taking it.

    @classmethod
    def blank(cls, instance: Instance, cuts: Cuts, point: Point) -> "Program":
        """Room for the node whose status `point` holds."""
        n, room = len(point.status), len(point.dual) + 1
        return cls(
            status=point.status,
            copies=instance.copies,
            overflows=has_copies(instance),
            start=np.empty(room, np.int32),
            capacity=np.empty(len(instance.capacity) + 1),
            item=np.empty(room, np.int32),
            source=np.empty(room, np.int32),
            place=np.empty(len(point.primal), np.int32),
            cut_start=np.empty(len(cuts.start), np.int32),
            cut_variable=np.empty(len(cuts.variables), np.int32),
            cut_coefficient=np.empty(len(cuts.variables)),
            cut_limit=np.empty(len(cuts.limits)),
            primal=np.zeros(room),
            primal_anchor=np.zeros(room),
            primal_step=np.zeros(room),
            reflected=np.zeros(room),
            cost=np.zeros(room),
            dual=np.zeros(room),
            dual_anchor=np.zeros(room),
            dual_step=np.zeros(room),
            load=np.empty(n),
            earning=np.zeros(room),
        )


def scale_of(instance: Instance) -> int:
    """A power of two, fine enough that rounding costs the bound a few hundredths."""
    weight = int(instance.copies.sum()) * int(instance.capacity.max()) + len(instance.wants.to)
    most = _MOST_SCALE_BITS_WITH_COPIES if has_copies(instance) else _MOST_SCALE_BITS
    return 1 << min(most, (_FINENESS * weight).bit_length())


def relax(instance: Instance, cuts: Cuts, point: Point, scale: int, effort: Effort) -> Relaxed:
    """Move `point` towards the optimum. Stops early if the bound will not reach the target."""
    losses = Losses(np.empty(len(point.status)), np.empty(len(point.status)))
    program = Program.blank(instance, cuts, point)
    return Relaxed(*_relax(instance, cuts, point, program, scale, effort, losses), losses)


@inner
def _keep_edges(instance: Instance, program: Program) -> int:
    """Keep each buyer's edges up to its first dead item, or else to its last open one.

    Returns the number of buyers kept.
    """
    wants, place, n = instance.wants, program.place, len(program.status)
    for variable in range(len(place)):
        place[variable] = NOBODY
    size, buyers = n, 0
    for buyer in range(len(instance.capacity)):
        first = end = wants.start[buyer]
        for edge in range(first, wants.start[buyer + 1]):
            if program.status[wants.to[edge]] != ALIVE:
                end = edge + 1
            if program.status[wants.to[edge]] == DEAD:
                break
        program.start[buyers], program.capacity[buyers] = size, instance.capacity[buyer]
        buyers += end > first
        for edge in range(first, end):
            program.item[size], program.source[size] = wants.to[edge], n + edge
            if edge + 1 < end:
                place[n + edge] = size
            size += 1
    program.start[buyers] = size
    for item in range(n):
        program.source[item] = item
        if program.status[item] != ALIVE:
            place[item] = item
    return buyers


@inner
def _keep_cuts(cuts: Cuts, program: Program, size: int) -> int:
    """Keep the cuts that can still be violated, and return their number."""
    place = program.place
    count = entries = program.cut_start[0] = 0
    for cut in range(len(cuts.limits)):
        most = 0
        for entry in range(cuts.start[cut], cuts.start[cut + 1]):
            if place[cuts.variables[entry]] >= 0:
                program.cut_variable[entries] = place[cuts.variables[entry]]
                program.cut_coefficient[entries] = cuts.coefficients[entry]
                most += max(0, cuts.coefficients[entry])
                entries += 1
        if most > cuts.limits[cut]:
            program.cut_limit[count] = cuts.limits[cut]
            program.source[size + count] = len(place) + cut
            count += 1
            program.cut_start[count] = entries
        entries = program.cut_start[count]
    return count


@inner
def _choose_steps(program: Program, buyers: int, cuts: int, balance: float) -> None:
    """Each step is one over its row's or column's absolute sum; fixed things get no step."""
    n, size = len(program.status), program.start[buyers]
    column, row = program.primal_step, program.dual_step
    for buyer in range(buyers):
        later = 0
        for edge in range(program.start[buyer + 1] - 1, program.start[buyer] - 1, -1):
            item = program.item[edge]
            if later:
                column[edge] = later + program.capacity[buyer]
                row[item] += program.capacity[buyer]
            if program.status[item] != ALIVE:
                row[edge] = edge - program.start[buyer] + 1 + program.overflows
                column[item] += 1
                later += 1
        if program.overflows:
            column[program.start[buyer + 1] - 1] = later
    for item in range(n):
        column[item] += program.copies[item]
        if row[item] > 0 and program.status[item] == OPEN:
            row[item] += program.copies[item]
    for cut in range(cuts):
        first, end = program.cut_start[cut], program.cut_start[cut + 1]
        weight = 2 / (1 + (end - first) ** 0.5)  # A long cut must not slow all of its variables.
        for entry in range(first, end):
            row[size + cut] += abs(program.cut_coefficient[entry]) / weight
            column[program.cut_variable[entry]] += abs(program.cut_coefficient[entry]) * weight
    for index in range(size + cuts):
        moves = column[index] > 0 and (index >= n or program.status[index] == OPEN)
        column[index] = 1 / (balance * column[index]) if moves else 0
        row[index] = balance / row[index] if row[index] > 0 else 0


@inner
def _iterate(program: Program, buyers: int, cuts: int, new: float, old: float) -> None:
    """One reflected step. The next point is new · reflection + old · point + the rest · anchor.

    y is the primal and w the dual, and `bar` is y's reflection.
    """
    y, y_anchor, y_step = program.primal, program.primal_anchor, program.primal_step
    w, w_anchor, w_step = program.dual, program.dual_anchor, program.dual_step
    bar, cost, load = program.reflected, program.cost, program.load
    copies, rest = program.copies, 1 - new - old
    for v in range(len(load)):
        moved = min(1.0, max(0.0, y[v] + y_step[v] * (copies[v] * (1 - w[v]) - cost[v])))
        bar[v] = 2 * moved - y[v]
        load[v] = copies[v] * (bar[v] - 1)
        y[v] = new * bar[v] + old * y[v] + rest * y_anchor[v]
        cost[v] = 0
    # Unsigned indices spare numba's test for negative ones, which would double the time.
    for buyer in range(buyers):
        first, end = np.uint32(program.start[buyer]), np.uint32(program.start[buyer + 1])
        capacity = program.capacity[buyer]
        last = np.uint32(end - np.uint32(1))
        total = w[last]
        for back in range(first, last):
            e = np.uint32(first + last - back - np.uint32(1))
            item = np.uint32(program.item[e])
            value = 2 * max(0.0, y[e] + y_step[e] * (total - cost[e] - capacity * w[item])) - y[e]
            total += w[e]
            load[item] += capacity * value
            bar[e], cost[e] = value, 0
            y[e] = new * value + old * y[e] + rest * y_anchor[e]
        if program.overflows:
            total = 2 * max(0.0, y[last] + y_step[last] * (total - capacity)) - y[last]
            y[last] = new * total + old * y[last] + rest * y_anchor[last]
        else:
            total = 0.0
        for edge in range(first, end):
            item = np.uint32(program.item[edge])
            value = 2 * max(0.0, w[edge] + w_step[edge] * (bar[item] - total)) - w[edge]
            total += bar[edge]
            w[edge] = value = new * value + old * w[edge] + rest * w_anchor[edge]
            cost[item] += value
    for v in range(len(load)):
        value = 2 * max(0.0, w[v] + w_step[v] * load[v]) - w[v]
        w[v] = new * value + old * w[v] + rest * w_anchor[v]
    for cut in range(cuts):
        first, end = np.uint32(program.cut_start[cut]), np.uint32(program.cut_start[cut + 1])
        total = -program.cut_limit[cut]
        for entry in range(first, end):
            total += program.cut_coefficient[entry] * bar[np.uint32(program.cut_variable[entry])]
        row = program.start[buyers] + cut
        value = 2 * max(0.0, w[row] + w_step[row] * total) - w[row]
        w[row] = value = new * value + old * w[row] + rest * w_anchor[row]
        for entry in range(first, end):
            cost[np.uint32(program.cut_variable[entry])] += value * program.cut_coefficient[entry]


@inner
def _bound(program: Program, buyers: int, cuts: int, scale: int, losses: Losses) -> float:
    """Round the multipliers, and return their bound. docs/methods/certificates.md derives it."""
    n, size = len(program.status), program.start[buyers]
    w, cost, earning = program.dual, program.cost, program.earning
    for index in range(size + cuts):
        w[index] = max(0.0, np.rint(w[index] * scale)) * (1 / scale)
        cost[index] = 0
    for edge in range(n, size):
        cost[program.item[edge]] += w[edge]
    bound = 0.0
    for cut in range(cuts):
        bound += w[size + cut] * program.cut_limit[cut]
        for entry in range(program.cut_start[cut], program.cut_start[cut + 1]):
            cost[program.cut_variable[entry]] += w[size + cut] * program.cut_coefficient[entry]
    for item in range(n):
        profit = program.copies[item] * (1 - w[item]) - cost[item]
        losses.if_alive[item], losses.if_dead[item] = max(0.0, profit), max(0.0, -profit)
        bound += program.copies[item] * w[item]
        if program.status[item] != ALIVE:
            bound += profit if program.status[item] == DEAD else losses.if_alive[item]
    for buyer in range(buyers):
        first, last = program.start[buyer], program.start[buyer + 1] - 1
        best = _IMPOSSIBLE if program.status[program.item[last]] == DEAD else 0.0
        later = w[last]
        for edge in range(last - 1, first - 1, -1):
            earning[edge] = later - cost[edge] - program.capacity[buyer] * w[program.item[edge]]
            best = max(best, earning[edge])
            later += w[edge]
        best_before = later - program.capacity[buyer] if program.overflows else _IMPOSSIBLE
        best = max(best, best_before)
        bound += best
        for edge in range(first, last + 1):
            losses.if_dead[program.item[edge]] += best - best_before
            best_before = max(best_before, earning[edge])
    return bound


@inner
def _load(point: Point, program: Program, entries: int) -> None:
    for index in range(entries):
        if program.primal_step[index] > 0:
            program.primal[index] = point.primal[program.source[index]]
        elif index < len(point.status):
            program.primal[index] = point.status[index] == DEAD
        if program.dual_step[index] > 0:
            program.dual[index] = point.dual[program.source[index]]


@inner
def _fill_overflows(program: Program, buyers: int) -> None:
    """A `Point` does not keep them. Each is the least that meets its buyer's rows."""
    for buyer in range(buyers):
        given = needed = 0.0
        for edge in range(program.start[buyer], program.start[buyer + 1]):
            needed = max(needed, program.primal[program.item[edge]] - given)
            given += program.primal[edge]
        program.primal[program.start[buyer + 1] - 1] = needed


@inner
def _store(point: Point, program: Program, variables: int, entries: int) -> None:
    for index in range(len(point.primal)):
        point.primal[index] = 0
    for index in range(len(point.dual)):
        point.dual[index] = 0
    for index in range(variables):
        point.primal[program.source[index]] = program.primal[index]
    for index in range(entries):
        point.dual[program.source[index]] = program.dual[index]


@inner
def _run_period(program: Program, buyers: int, cuts: int, period: int) -> None:
    """Restart from the present point, which becomes the anchor of Halpern's iteration."""
    for index in range(program.start[buyers] + cuts):
        program.primal_anchor[index] = program.primal[index]
        program.dual_anchor[index] = program.dual[index]
    for step in range(1, period + 1):
        # The last step is not reflected, so that it ends feasible.
        new, old = (0.5, 0.5) if step == period else (step / (step + 1), 0.0)
        _iterate(program, buyers, cuts, new, old)


@inner
def _squared_move(
    values: FloatBuffer, anchor: FloatBuffer, step: FloatBuffer, entries: int
) -> float:
    total = _NO_MOVE
    for index in range(entries):
        if step[index] > 0:
            moved = values[index] - anchor[index]
            total += moved * moved / step[index]
    return total


@inner
def is_stalling(bound: float, before: float, estimate: float, target: float) -> bool:
    """Whether the target is further off than the relaxation's value, and than the last gain."""
    return bound - target > max(abs(bound - estimate), before - bound)


@inner
def bound_of(
    instance: Instance, cuts: Cuts, point: Point, program: Program, scale: int, losses: Losses
) -> float:
    """The exact bound of the point's multipliers, whatever they are. `program` was made for it."""
    buyers = _keep_edges(instance, program)
    size = as_int(program.start[buyers])
    rows = _keep_cuts(cuts, program, size)
    for index in range(size + rows):
        program.dual[index] = min(_LARGEST_GUESS, point.dual[program.source[index]])
    return _bound(program, buyers, rows, scale, losses)


@kernel
def _relax(
    instance: Instance,
    cuts: Cuts,
    point: Point,
    program: Program,
    scale: int,
    effort: Effort,
    losses: Losses,
) -> tuple[float, float, float, int]:
    n = len(point.status)
    buyers = _keep_edges(instance, program)
    size = as_int(program.start[buyers])
    rows = _keep_cuts(cuts, program, size)
    _choose_steps(program, buyers, rows, effort.balance)
    _load(point, program, size + rows)
    if program.overflows:
        _fill_overflows(program, buyers)
    bound = estimate = _bound(program, buyers, rows, scale, losses)
    done = 0
    while done < effort.periods and bound >= effort.target:
        _run_period(program, buyers, rows, effort.period)
        before, bound = bound, _bound(program, buyers, rows, scale, losses)
        estimate = 0.0
        for item in range(n):
            estimate += program.copies[item] * program.primal[item]
        for buyer in range(buyers if program.overflows else 0):
            estimate -= program.capacity[buyer] * program.primal[program.start[buyer + 1] - 1]
        done += 1
        if done > 1 and is_stalling(bound, before, estimate, effort.target):
            break
    _store(point, program, size, size + rows)
    for buyer in range(buyers if program.overflows else 0):
        point.primal[program.source[program.start[buyer + 1] - 1]] = 0
    primal_move = _squared_move(
        program.primal, program.primal_anchor, program.primal_step, size + rows
    )
    dual_move = _squared_move(program.dual, program.dual_anchor, program.dual_step, size + rows)
    work = (size + program.cut_start[rows] // 2) * (done * effort.period + _SETUP_ITERATIONS)
    return bound, estimate, (dual_move / primal_move) ** 0.5, int(work)
