"""A bound for dense graphs, from the fact that sets of items have many buyers.

If k of the first p items are dead, they and the items of their buyers are all among those p. So a
lower bound on the buyers of any k items can refute k. With x the 0-1 vector of the dead set:

1. For any weights C on the edges, a buyer with load t = (Cx)_b counts at least 2t − t², since that
   is never above 1, and is 0 for a buyer without a dead item. The sum, with each buyer as often
   as its capacity, is a linear function less xᵀGx, where G is the Gram matrix of C's columns.
2. x_v² = x_v and Σx = k, so adding Σ y_v(x_v² − x_v) + ρ((Σx)² − k²) changes nothing. It makes the
   function convex if y is large enough. ρ takes care of G's first eigenvalue, and the second one
   decides how large y must be.
3. A convex function lies above its tangent planes, and a plane's least value over the sets that
   `Earliest` allows is found greedily.

With equal weights on a regular graph this is Tanner's inequality. Prefixes are bounded from short
to long. Each forces the dead items of the next ones later, where they crowd and have more buyers.

The weights, y, ρ and the tangent's point are guesses that need no proof, and count as exact. All
that is computed from them is rounded, and `_MARGIN` covers that. Let there be n items and m buyers,
let u = 2⁻⁵³, and let M be the largest y, plus ρ, plus the largest entry of G.

- Convexity. An entry of the matrix is a sum of terms whose absolute sum is at most M, so it is off
  by at most about (m + 8)uM, however much cancels. A Cholesky factorisation that succeeds is exact
  for a matrix whose entries are off by about (n + 1)uM more (Higham, Accuracy and Stability of
  Numerical Algorithms, Theorem 10.3). So no true eigenvalue is below −n(m + n + 9)uM, which is
  above −2⁻²⁸·M within the limits on size. Adding `_MARGIN`·M to y makes the true matrix convex.
- The tangent. Written out in the guesses, its value at a set is a sum in which no term passes
  through more than m + 2n + 20 roundings. So it is off by less than 2⁻²⁸ of the terms' absolute
  sum. That holds for every set, and therefore for the least value too. A tangent must exceed what
  is needed by `_MARGIN` times a bound on this sum.
"""

import bisect
import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import FloatBuffer, Ints
from solvers.min_player.dense.prefix_bounds import Earliest, Tangent
from solvers.min_player.instance import Component, Instance, wanted_matrix
from solvers.runtime.budget import Budget

# The matrices are dense, and a call of LAPACK cannot be interrupted.
_MOST_ITEMS = 3000
_MOST_ENTRIES = 12_000_000
# The prefixes, as parts of π. More of them gain nothing.
_PREFIXES = (0.3, 0.47, 0.61, 0.74, 0.84, 0.92, 0.97, 1.0)
# The prefixes lower the bound by up to about this factor. So the estimate, and then the first try,
# must come that close to the component's bound.
_WORTH_TRYING = 1.15
# Weights suit one size, and prove nothing about sets more than this many times as large.
_FARTHEST = 1.6
# An item's weight grows with its chance to be dead, up to the inverse of this.
_LEAST_CHANCE_TO_LIVE = 0.15
# ρ, against G's mean entry. More lowers y towards the second eigenvalue, and widens the margin.
_RHO_FACTOR = 4
# Added to the computed eigenvalue, so that the factorisation succeeds. No proof rests on it.
_EIGENVALUE_SLACK = 1e-4
# Later tangents seldom refute what the earlier ones could not.
_MOST_TANGENTS = 150
# Eight times the relative rounding errors, as bounded above.
_MARGIN = 2.0**-25
# For n items, the eigenvalue and the tangents take as long as so many times n³ multiplications,
_FLOPS_PER_CUBE = 3
# of which so many take as long as one step of the other methods.
_FLOPS_PER_STEP = 150
# On the slow side, to tell whether a prefix fits into the time that is left.
_SECONDS_PER_STEP = 4e-9


class _Style(NamedTuple):
    """How to guess the weights. `spread` is how much more the worst set's loads vary than a random
    set's do.
    """

    equal: bool
    spread: float


# The first suits random graphs. The second suits designs such as planes, whose eigenvalues are as
# low as can be, and which unequal weights would spoil.
_STYLES = (_Style(equal=False, spread=3), _Style(equal=True, spread=1))


class _Prefix(NamedTuple):
    """The killable `items` before `end`, and by buyer a row that marks those that it wants."""

    end: int
    items: Ints
    wanted: FloatBuffer
    capacity: Ints
    earliest: Earliest

    @classmethod
    def of(cls, instance: Instance, earliest: Earliest, end: int) -> "_Prefix":
        items = np.flatnonzero(instance.killable[:end]).astype(np.int32)
        wanted = wanted_matrix(instance)[items].T.astype(float)
        return cls(end, items, wanted, instance.capacity, earliest)


class _BuyerBound(NamedTuple):
    """A set x of k items has at least (gain − diagonal)·x + xᵀ·convex·x − rho·k² buyers.

    An edge's weight is its buyer's times its item's. `largest` is the M of the margin.
    """

    by_buyer: FloatBuffer
    by_item: FloatBuffer
    gain: FloatBuffer
    diagonal: FloatBuffer
    convex: FloatBuffer
    rho: float
    largest: float


def fits(instance: Instance) -> bool:
    entries = len(instance.killable) * len(instance.capacity)
    return bool(instance.killable.sum() <= _MOST_ITEMS and entries <= _MOST_ENTRIES)


def spectral(component: Component, earliest: Earliest, budget: Budget) -> Iterator[int]:
    """Bound prefix after prefix, in each style that nears the known bound at a first try.

    Yields the steps of each turn.
    """
    instance, end = component.instance, len(component.dead)
    for style in _STYLES:
        first_try = Earliest(instance.killable)
        whole = _Prefix.of(instance, first_try, end)
        if not _in_time(whole, budget) or _estimate(whole, style) > _WORTH_TRYING * component.bound:
            continue
        _bound(whole, style, budget)
        for finding in first_try.findings:
            earliest.postpone(*finding)
        component.tighten(earliest.bound)
        yield _work(whole)
        if first_try.bound > _WORTH_TRYING * component.bound:
            continue
        for fraction in _PREFIXES:
            prefix = _Prefix.of(instance, earliest, round(fraction * end))
            if not _in_time(prefix, budget):
                return
            _bound(prefix, style, budget)
            component.tighten(earliest.bound)
            yield _work(prefix)


def _work(prefix: _Prefix) -> int:
    buyers, items = prefix.wanted.shape
    return int(items**2 * (buyers + _FLOPS_PER_CUBE * items) // _FLOPS_PER_STEP)


def _in_time(prefix: _Prefix, budget: Budget) -> bool:
    return _SECONDS_PER_STEP * _work(prefix) < budget.remaining()


def _estimate(prefix: _Prefix, style: _Style) -> int:
    """About the bound that the prefix will get."""
    sizes = range(1, prefix.earliest.most_before(prefix.end) + 1)
    return bisect.bisect_left(sizes, True, key=lambda size: _looks_refutable(prefix, style, size))


def _bound(prefix: _Prefix, style: _Style, budget: Budget) -> None:
    """Refute the least size that it can, and so all larger ones."""
    allowed = prefix.earliest.most_before(prefix.end)
    if not allowed:
        return
    guess = _estimate(prefix, style) + 1
    buyers = _convex_bound(prefix, *_weights(prefix, style, _even_chances(prefix, guess)))
    if buyers is None:
        return
    sizes = range(1, min(int(_FARTHEST * guess), allowed) + 1)
    tangents: dict[int, Tangent] = {}

    def refuted(size: int) -> bool:
        point = _refuting_point(prefix, buyers, size, budget)
        if point is not None:
            weights = buyers.by_buyer, buyers.by_item
            tangents[size] = Tangent(*weights, buyers.diagonal, point, buyers.rho)
        return point is not None

    bisect.bisect_left(sizes, True, key=refuted)  # The test is not monotone, but nearly so.
    if tangents:
        prefix.earliest.postpone(min(tangents), prefix.end, tangents[min(tangents)])


def _even_chances(prefix: _Prefix, size: int) -> FloatBuffer:
    """Each item's chance to be dead, spread as evenly as `Earliest` allows."""
    from scipy.optimize import isotonic_regression

    earliest_set = np.isin(prefix.items, prefix.earliest.item[1 : size + 1])
    chances: FloatBuffer = isotonic_regression(earliest_set.astype(float)).x
    return chances


def _looks_refutable(prefix: _Prefix, style: _Style, size: int) -> bool:
    """With its best weights, a buyer counts odds/(1 + odds), by its items' odds of being dead."""
    chances = _even_chances(prefix, size)
    odds = prefix.wanted @ (chances / (1 + _LEAST_CHANCE_TO_LIVE - chances)) / style.spread
    return bool(prefix.capacity @ (odds / (1 + odds)) + size > prefix.end)


def _weights(
    prefix: _Prefix, style: _Style, chances: FloatBuffer
) -> tuple[FloatBuffer, FloatBuffer]:
    """By buyer and by item: the weights that count the most buyers, were items dead independently
    with these chances.
    """
    by_item = np.ones_like(chances) if style.equal else 1 / (1 + _LEAST_CHANCE_TO_LIVE - chances)
    mean = prefix.wanted @ (by_item * chances)
    variance = style.spread * (prefix.wanted @ (by_item**2 * chances * (1 - chances)))
    if style.equal:
        mean[:], variance[:] = mean.mean(), variance.mean()
    by_buyer = np.divide(mean, mean**2 + variance, out=np.zeros_like(mean), where=mean > 0)
    return by_buyer, by_item


def _convex_bound(
    prefix: _Prefix, by_buyer: FloatBuffer, by_item: FloatBuffer
) -> _BuyerBound | None:
    """Steps 1 and 2. None if convexity cannot be confirmed."""
    weights = by_buyer[:, None] * prefix.wanted * by_item
    gram = weights.T @ (prefix.capacity[:, None] * weights)
    # y is a multiple of this: more for an item of high weight, and not too little for any.
    shape = gram.diagonal() + gram.diagonal().mean()
    if not shape.all():
        return None
    rho = _RHO_FACTOR * float(gram.mean())
    try:
        eigenvalue = np.linalg.eigvalsh((gram - rho) / np.sqrt(np.outer(shape, shape)))[-1]
        y = (max(eigenvalue, 0) + _EIGENVALUE_SLACK) * shape
        convex = np.diag(y) + rho - gram
        np.linalg.cholesky(convex)
    except np.linalg.LinAlgError:
        return None
    largest = float(y.max() + rho + gram.max())
    convex[np.diag_indices_from(convex)] += _MARGIN * largest
    gain = 2 * prefix.capacity @ weights
    return _BuyerBound(by_buyer, by_item, gain, y + _MARGIN * largest, convex, rho, largest)


def _refuting_point(
    prefix: _Prefix, buyers: _BuyerBound, size: int, budget: Budget
) -> FloatBuffer | None:
    """A point whose tangent gives all sets of `size` too many buyers. Step 3, by Frank–Wolfe."""
    room = prefix.end - size + buyers.rho * size**2
    linear = buyers.gain - buyers.diagonal
    # The terms' absolute sum, before any cancel. A point is not negative, and adds up to `size`.
    # The tangent has three quadratic terms, `room` has one, and one more covers the diagonal.
    magnitude = prefix.end + size * buyers.gain.max() + 5 * size**2 * buyers.largest
    point = _even_chances(prefix, size)
    for _ in range(_MOST_TANGENTS):
        pull = buyers.convex @ point
        if point @ (linear + pull) <= room or budget.expired():
            break
        slope = linear + 2 * pull
        cheapest = _cheapest_set(prefix, slope, size)
        if slope[cheapest].sum() - point @ pull > room + _MARGIN * magnitude:
            return point
        direction = -point
        direction[cheapest] += 1
        curvature = direction @ (buyers.convex[cheapest].sum(axis=0) - pull)
        if curvature <= 0:
            break
        point = point + np.clip(-slope @ direction / (2 * curvature), 0, 1) * direction
    return None


def _cheapest_set(prefix: _Prefix, costs: FloatBuffer, size: int) -> list[int]:
    """The columns of the cheapest set that `Earliest` allows, chosen from the last item back."""
    starts = np.searchsorted(prefix.items, prefix.earliest.item[size:0:-1]).tolist()
    offers = list(zip(costs.tolist(), range(len(costs)), strict=True))
    allowed: list[tuple[float, int]] = []
    chosen = []
    for start in starts:
        while len(offers) > start:
            heapq.heappush(allowed, offers.pop())
        chosen.append(heapq.heappop(allowed)[1])
    return chosen
