"""Classes of square graphs, tested on batches of bitsets (each item's buyers)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import Flags, LongBuffer
from game.compiled.bits import trailing_zeros
from game.compiled.jit import inner, kernel
from game.errors import InputError

# Up to here graph6 spends one byte on the size.
MOST_A_SIDE = 31


@dataclass(frozen=True)
class GraphClass:
    """The graphs that meet every condition given, for a `census`.

    Attributes:
        connected: Whether the graph must be connected.
        strongly_connected: Whether its spoiling graph must be strongly connected. That needs a
            perfect matching, and which one is taken makes no difference.
        regular: The degree that every vertex must have, or None for any.
        hamiltonian: Whether it must have a Hamiltonian cycle.

    >>> str(GraphClass(connected=True, regular=3))
    'connected 3-regular'
    """

    connected: bool = False
    strongly_connected: bool = False
    regular: int | None = None
    hamiltonian: bool = False

    def __str__(self) -> str:
        words = {
            "connected": self.connected,
            "strongly connected": self.strongly_connected,
            f"{self.regular}-regular": self.regular is not None,
            "Hamiltonian": self.hamiltonian,
        }
        return " ".join(word for word, wanted in words.items() if wanted) or "any"

    @property
    def in_one_piece(self) -> bool:
        """Whether the conditions imply that the graph is connected."""
        return self.connected or self.strongly_connected or self.hamiltonian

    def check(self, n: int, most: int = MOST_A_SIDE) -> None:
        """Refuse a size that is out of range, or at which the class is empty."""
        if not isinstance(n, int) or not 1 <= n <= most:
            raise InputError(f"N must be a whole number from 1 to {most}, not {n!r}")
        if self.regular is not None and not 1 <= self.regular <= n:
            raise InputError(f"the degree must be from 1 to N = {n}, not {self.regular}")
        if self.hamiltonian and n == 1:
            raise InputError("a Hamiltonian graph has 2 or more a side; raise N")
        if self.regular == 1 and n > 1 and self.in_one_piece:
            raise InputError("a 1-regular graph falls into single edges; raise the degree")

    def test(self, wanted_by: LongBuffer, steps: int = 2**62) -> tuple[Flags, Flags]:
        """Flag the graphs of a batch that are in the class, and those that also match perfectly.

        Each row of `wanted_by` is one graph, with a bitset of buyers for each item. A graph counts
        as not Hamiltonian if `steps` steps find no cycle.
        """
        member, matchable = np.zeros((2, len(wanted_by)), np.bool_)
        rows = np.ascontiguousarray(wanted_by).ravel()
        conditions = self.connected, self.strongly_connected or self.hamiltonian, self.regular or 0
        _test(rows, wanted_by.shape[1], *conditions, steps * self.hamiltonian, member, matchable)
        return member, matchable


ANY = GraphClass()


def to_matrices(wanted_by: LongBuffer) -> NDArray[np.int64]:
    """Bitsets as 0/1 matrices with buyers as rows."""
    return wanted_by[..., None, :] >> np.arange(wanted_by.shape[-1])[:, None] & 1


@inner
def _match(wanted_by: LongBuffer, partner: LongBuffer, held: LongBuffer, path: LongBuffer) -> bool:
    """Fill `partner` (buyer → item) with a perfect matching, if there is one."""
    served = 0
    for item in range(len(wanted_by)):
        path[0], top, seen = item, 0, 0
        while not wanted_by[path[top]] & ~served:
            fresh = wanted_by[path[top]] & ~seen
            if fresh:
                held[top] = trailing_zeros(fresh)
                seen |= 1 << held[top]
                path[top + 1] = partner[held[top]]
                top += 1
            elif top == 0:
                return False
            else:
                top -= 1
        held[top] = trailing_zeros(wanted_by[path[top]] & ~served)
        served |= 1 << held[top]
        for step in range(top + 1):
            partner[held[step]] = path[step]
    return True


@inner
def _spans(sources: LongBuffer, targets: LongBuffer) -> bool:
    """Does buyer 0 reach every buyer, if any of `sources[i]` leads to all of `targets[i]`?"""
    before, reached = 0, 1
    while reached != before:
        before = reached
        for arc in range(len(sources)):
            if sources[arc] & reached:
                reached |= targets[arc]
    return reached == (1 << len(sources)) - 1


@inner
def _has_tour(
    wanted_by: LongBuffer, wants: LongBuffer, path: LongBuffer, untried: LongBuffer, steps: int
) -> bool:
    """Search for a Hamiltonian cycle from buyer 0. Even depths are buyers, and odd ones items."""
    n = len(wanted_by)
    buyers, items = (1 << n) - 2, (1 << n) - 1  # Those not yet visited.
    depth, untried[1] = 1, wants[0]
    while depth > 0 and steps > 0:
        steps -= 1
        if untried[depth]:
            vertex = path[depth] = trailing_zeros(untried[depth])
            untried[depth] &= untried[depth] - 1
            if depth == 2 * n - 1:
                return True
            if depth % 2:
                items ^= 1 << vertex
                # The cycle must come home through an item of buyer 0.
                untried[depth + 1] = wanted_by[vertex] & buyers if wants[0] & items else 0
            else:
                buyers ^= 1 << vertex
                untried[depth + 1] = wants[vertex] & items
                for item in range(n):
                    ends = wanted_by[item] & (buyers | 1 << vertex | 1)
                    if items >> item & 1 and not ends & (ends - 1):
                        untried[depth + 1] = 0
            depth += 1
        else:
            depth -= 1
            if depth % 2:
                items ^= 1 << path[depth]
            elif depth:
                buyers ^= 1 << path[depth]
    return False


@kernel
def _test(
    batch: LongBuffer,
    n: int,
    connected: bool,
    strong: bool,
    degree: int,
    tour_steps: int,
    member: Flags,
    matchable: Flags,
) -> None:
    rows = np.zeros((5, 2 * n + 1), np.int64)
    partner, mates, wants, path, spare = rows[0], rows[1][:n], rows[2][:n], rows[3], rows[4]
    for graph in range(len(member)):
        wanted_by = batch[graph * n : (graph + 1) * n]
        perfect = _match(wanted_by, partner, spare, path)
        fits = perfect or not strong
        if degree or tour_steps or connected:
            for one in range(n):
                wants[one] = item_degree = buyer_degree = 0
                for other in range(n):
                    wants[one] |= (wanted_by[other] >> one & 1) << other
                    buyer_degree += wanted_by[other] >> one & 1
                    item_degree += wanted_by[one] >> other & 1
                fits &= item_degree > 0 and (not degree or item_degree == buyer_degree == degree)
        if fits and connected:
            fits = _spans(wanted_by, wanted_by)
        if fits and strong:
            for buyer in range(n):
                mates[partner[buyer]] = 1 << buyer
            fits = _spans(mates, wanted_by) and _spans(wanted_by, mates)
        if fits and tour_steps:
            fits = _has_tour(wanted_by, wants, path, spare, tour_steps)
        member[graph], matchable[graph] = fits, fits and perfect
