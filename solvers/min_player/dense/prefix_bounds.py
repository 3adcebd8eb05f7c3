"""What is proved about the prefixes of π. Both dense methods read it and add to it."""

import numpy as np

from game.compiled.arrays import Flags


class Earliest:
    """In every dead set, the k-th item is `item[k]` or later. k counts from 1.

    Where no dead set has k items, `item[k]` may be the number of items.
    """

    def __init__(self, killable: Flags) -> None:
        self._killable = np.flatnonzero(killable).astype(np.int32)
        self._end = len(killable)
        self.item = np.concatenate(([0], self._killable), dtype=np.int32)

    def most_before(self, end: int) -> int:
        """A bound on the dead items among the first `end`."""
        return int(np.searchsorted(self.item[1:], end))

    @property
    def bound(self) -> int:
        """A bound on the size of any dead set."""
        return self.most_before(self._end)

    def postpone(self, k: int, item: int) -> None:
        """Record that the k-th dead item is not before `item`, and so the next ones are later."""
        tail = self.item[k:]
        following = self._killable[np.searchsorted(self._killable, item) :][: len(tail)]
        tail[: len(following)] = np.maximum(tail[: len(following)], following)
        tail[len(following) :] = self._end
