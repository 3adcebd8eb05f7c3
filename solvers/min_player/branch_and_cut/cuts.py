"""Zero-half cuts: add some rows of the model, halve the sum, and round down.

That holds for every integer solution, whichever rows are chosen, and the model has an integer
solution for every dead set. The choice is made by elimination modulo 2 on the rows that are nearly
tight. The cuts close most of the gap on grids and meshes.

They are from Caprara and Fischetti, "{0, 1/2}-Chvátal-Gomory cuts", Mathematical Programming 74,
1996, and the elimination follows Koster, Zymolka and Kutschka, Algorithmica 55, 2009.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from game.compiled.arrays import FloatBuffer, Ints, frozen
from solvers.min_player.branch_and_cut.relaxation import Cuts, Point
from solvers.min_player.instance import Instance
from solvers.min_player.mip.model import Model
from solvers.runtime.budget import Budget

# Longer sums and cuts with a larger norm are dense, and slow every iteration.
_MOST_ROWS_ADDED, _LARGEST_NORM = 30, 64
# A sum is violated if its slack and odd columns cost under 1. Rows with more slack than the first
# are left out, and sums that cost more than the second cut too little.
_MOST_ROW_SLACK, _MOST_COST = 0.3, 0.9
# A variable this close to 0 or 1 counts as whole, since the relaxation is solved only roughly.
_NEARLY_WHOLE = 0.002
# What a column or a row adds to a pivot's slack, so that short pivots win among equals.
_LENGTH_PENALTY = 0.002
# A cut is kept if it is this far from the point, and its cosine with a deeper one is at most this.
_LEAST_DEPTH, _MOST_COSINE = 0.01, 0.7
# A round adds up to so many cuts, and one more for so many rows.
_CUTS_PER_ROUND, _ROWS_PER_CUT = 20, 5


class Separator:
    """The model's rows and the cuts in force, over its variables d and x, which are 0 or 1.

    Cuts are numbered on from the model's rows. `recipes` holds, by number, the rows that each was
    made from and the variables that were rounded up.
    """

    def __init__(self, instance: Instance) -> None:
        from scipy import sparse

        model = Model(instance)
        count = len(model.upper)
        self._unit = np.r_[np.ones(model.items, int), instance.capacity[instance.wants.sources()]]
        rows = [row for row in model.rows() if max(row.variables) < count]
        self._matrix = sparse.csr_array(
            (
                [coefficient for row in rows for coefficient in row.coefficients],
                [variable for row in rows for variable in row.variables],
                np.cumsum([0] + [len(row.variables) for row in rows]),
            ),
            shape=(len(rows), count),
        )
        self._limits = np.array([row.upper for row in rows])
        self._own = len(rows)
        self._numbers = np.array([row.number for row in rows])
        self.first_cut = count + len(instance.capacity)
        self.recipes: dict[int, tuple[list[int], list[int]]] = {}

    @property
    def in_force(self) -> list[int]:
        return list(self._numbers[self._own :].tolist())

    def renew(self, point: Point, budget: Budget, add: bool = True) -> tuple[Cuts, Point]:
        """Drop the cuts without a multiplier, and `add` those that the point violates."""
        from scipy import sparse

        count = len(point.primal)
        useful = point.dual[count:] > 0
        keep = np.r_[np.ones(self._own, bool), useful]
        matrix, limits, numbers = self._matrix[keep], self._limits[keep], self._numbers[keep]
        if add:
            values = np.clip(point.primal * self._unit, 0, 1)
            found, found_limits, recipes = _separate(matrix, limits, values, budget)
            matrix = sparse.vstack([matrix, found], format="csr")
            limits = np.r_[limits, found_limits]
            new = self.first_cut + len(self.recipes) + np.arange(len(recipes))
            for number, (rows, raised) in zip(new.tolist(), recipes, strict=True):
                self.recipes[number] = numbers[rows].tolist(), raised
            numbers = np.r_[numbers, new]
        self._matrix, self._limits, self._numbers = matrix, limits, numbers
        cuts = matrix[self._own :]
        dual = np.r_[point.dual[:count], point.dual[count:][useful]]
        components = (
            cuts.indptr,
            cuts.indices,
            cuts.data * self._unit[cuts.indices],
            limits[self._own :],
        )
        dual = np.pad(dual, (0, count + cuts.shape[0] - len(dual)))
        return Cuts(*map(frozen, components)), point._replace(dual=dual)


def _separate(
    matrix: Any, limits: Ints, values: FloatBuffer, budget: Budget
) -> tuple[Any, Ints, list[tuple[list[int], list[int]]]]:
    """Violated cuts that are not too alike: their rows, their limits and their recipes."""
    from scipy import sparse

    # An odd coefficient is evened out by adding y ≤ 1 to a high variable, and -y ≤ 0 to a low one.
    high = (values > 0.5).astype(int)
    slack = np.maximum(limits - matrix @ values, 0)
    odd = (limits - matrix @ high) % 2 == 1
    choices = _odd_combinations(matrix, slack, odd, np.minimum(values, 1 - values), budget)
    chosen = sparse.lil_array((len(choices), len(limits)), dtype=int)
    for index, rows in enumerate(choices):
        chosen.rows[index], chosen.data[index] = list(rows), [1] * len(rows)
    cuts, totals = chosen.tocsr() @ matrix, chosen.tocsr() @ limits
    raised = cuts.copy()
    raised.data = cuts.data % 2 * high[cuts.indices]
    cuts.data, totals = (cuts.data + raised.data) // 2, (totals + raised.sum(axis=1)) // 2
    cuts.eliminate_zeros()
    lengths = np.sqrt(np.maximum(cuts.power(2).sum(axis=1), 1))
    depth = (cuts @ values - totals) / lengths
    directions = sparse.diags_array(1 / lengths) @ cuts
    alike = (directions @ directions.T > _MOST_COSINE).tocsr()
    wanted = (depth > _LEAST_DEPTH) & (lengths < _LARGEST_NORM)
    picked = []
    for cut in np.argsort(-depth, kind="stable").tolist():
        if wanted[cut]:
            picked.append(cut)
            wanted[alike.indices[alike.indptr[cut] : alike.indptr[cut + 1]]] = False
    picked = picked[: _CUTS_PER_ROUND + len(limits) // _ROWS_PER_CUT]
    raised.eliminate_zeros()
    ups = [raised.indices[raised.indptr[cut] : raised.indptr[cut + 1]].tolist() for cut in picked]
    return (
        cuts[picked],
        totals[picked],
        [(list(choices[c]), up) for c, up in zip(picked, ups, strict=True)],
    )


def _odd_combinations(
    matrix: Any, slack: FloatBuffer, odd: Any, price: FloatBuffer, budget: Budget
) -> list[tuple[int, ...]]:
    """Sets of rows with an odd limit whose slack plus odd columns' price is under 1."""
    pattern = matrix.copy()
    pattern.data = pattern.data % 2 * (price[pattern.indices] > _NEARLY_WHOLE)
    pattern.eliminate_zeros()
    prices, slacks, entries = price.tolist(), slack.tolist(), pattern.indices.tolist()
    # A row is (its odd columns, the rows added into it, whether its limit is odd, their slack).
    rows = {
        index: (set(entries[begin:end]), {index}, bool(odd[index]), slacks[index])
        for index, (begin, end) in enumerate(pairwise(pattern.indptr.tolist()))
        if slacks[index] < _MOST_ROW_SLACK and end > begin
    }
    holders = defaultdict(set)
    for index, (columns, *_) in rows.items():
        for column in columns:
            holders[column].add(index)
    pivots: set[int] = set()
    found: dict[tuple[int, ...], None] = {}

    def burden(index: int) -> float:
        columns, added, _, spent = rows[index]
        return float(spent) + _LENGTH_PENALTY * (len(columns) + len(added))

    for column in sorted(holders, key=lambda column: -prices[column]):
        if budget.expired():
            break
        pivot = min(holders[column] - pivots, key=burden, default=None)
        if pivot is None:
            continue
        pivots.add(pivot)
        pivot_columns, pivot_added, pivot_odd, _ = rows[pivot]
        for index in holders[column] - {pivot}:
            columns, added, is_odd, _ = rows[index]
            added = added ^ pivot_added
            spent = sum([slacks[row] for row in added])
            hopeless = spent > _MOST_COST or len(added) > _MOST_ROWS_ADDED
            combined = set() if hopeless else columns ^ pivot_columns
            for changed in columns ^ combined:
                holders[changed] ^= {index}
            rows[index] = combined, added, is_odd != pivot_odd, spent
            promising = is_odd != pivot_odd and not hopeless
            if promising and spent + sum([prices[column] for column in combined]) < _MOST_COST:
                found[tuple(sorted(added))] = None
    return list(found)
