"""What is proved about the prefixes of π. Both dense methods read it and add to it."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Flags, FloatBuffer


class Tangent(NamedTuple):
    """The numbers with which `spectral_bound` refuted a size. All but the first are by item."""

    by_buyer: FloatBuffer
    by_item: FloatBuffer
    diagonal: FloatBuffer
    point: FloatBuffer
    rho: float


class Finding(NamedTuple):
    """No dead set has `size` items before `end`, by this `tangent` or else by the dolls."""

    size: int
    end: int
    tangent: Tangent | None


class Earliest:
    """In every dead set, the k-th item is `item[k]` or later. k counts from 1.

    Where no dead set has k items, `item[k]` may be the number of items. `findings` lists what
    raised the table, in turn, for a certificate to repeat.
    """

    def __init__(self, killable: Flags) -> None:
        self._killable = np.flatnonzero(killable).astype(np.int32)
        self._end = len(killable)
        self.item = np.concatenate(([0], self._killable), dtype=np.int32)
        self.findings: list[Finding] = []

    def most_before(self, end: int) -> int:
        """A bound on the dead items among the first `end`."""
        return int(np.searchsorted(self.item[1:], end))

    @property
    def bound(self) -> int:
        """A bound on the size of any dead set."""
        return self.most_before(self._end)

    def postpone(self, k: int, item: int, tangent: Tangent | None = None) -> None:
        """Record that the k-th dead item is not before `item`, and so the next ones are later."""
        if k > self.bound or item <= self.item[k]:
            return
        self.findings.append(Finding(k, item, tangent))
        tail = self.item[k:]
        following = self._killable[np.searchsorted(self._killable, item) :][: len(tail)]
        tail[: len(following)] = np.maximum(tail[: len(following)], following)
        tail[len(following) :] = self._end
