"""The integer arrays that stand for a graph between the reader and the output."""

from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

# The second argument is the element type from which `game.compiled.jit.kernel` derives a signature.
Ints = Annotated[NDArray[np.int32], "const int32"]
IntBuffer = Annotated[NDArray[np.int32], "int32"]
ByteBuffer = Annotated[NDArray[np.int8], "int8"]
LongBuffer = Annotated[NDArray[np.int64], "int64"]
FloatBuffer = Annotated[NDArray[np.float64], "float64"]
IntTable = Annotated[NDArray[np.int32], "2-d int32"]
# A set of vertices is a row of 64-bit words.
BitSets = Annotated[NDArray[np.int64], "2-d int64"]
BitSetTable = Annotated[NDArray[np.int64], "3-d int64"]
Flags = Annotated[NDArray[np.bool_], "boolean"]
FlagTable = Annotated[NDArray[np.bool_], "2-d boolean"]

NOBODY = -1
# The numbers in a vector of `lanes`.
LANES = 16


def frozen(values: ArrayLike) -> Ints:
    """A read-only int32 copy."""
    array = np.array(values, dtype=np.int32)
    array.flags.writeable = False
    return array


def positions(order: Ints) -> Ints:
    """The inverse permutation: where each vertex stands in `order`."""
    position = np.empty(len(order), dtype=np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def is_permutation(order: Any, count: int) -> bool:
    if not isinstance(order, np.ndarray) or order.dtype != np.int32 or order.ndim != 1:
        return False
    ascending = order.copy()
    ascending.sort()
    # As bytes, since numpy's reductions would show in a small game's time.
    return ascending.tobytes() == np.arange(count, dtype=np.int32).tobytes()


class Adjacency(NamedTuple):
    """Compressed rows: vertex i has the ascending neighbours `to[start[i]:start[i + 1]]`."""

    start: Ints
    to: Ints

    @classmethod
    def from_pairs(cls, count: int, sources: ArrayLike, targets: ArrayLike) -> "Adjacency":
        """The rows of `count` vertices. A repeated pair counts once."""
        keys = np.asarray(sources, dtype=np.int64) << 32 | np.asarray(targets, dtype=np.int64)
        keys.sort()
        keys = keys[np.diff(keys, prepend=-1) != 0]
        start = np.searchsorted(keys, np.arange(count + 1, dtype=np.int64) << 32)
        return cls(frozen(start), frozen(keys & 0xFFFFFFFF))

    def of(self, vertex: int) -> Ints:
        return self.to[self.start[vertex] : self.start[vertex + 1]]

    def degrees(self) -> Ints:
        return self.start[1:] - self.start[:-1]

    def sources(self) -> Ints:
        """The row of each entry of `to`."""
        return np.repeat(np.arange(len(self.start) - 1, dtype=np.int32), self.degrees())

    def lists(self) -> list[list[int]]:
        neighbours = self.to.tolist()
        return [neighbours[begin:end] for begin, end in pairwise(self.start.tolist())]

    def rows(self, vertices: Ints) -> "Adjacency":
        """The rows of these vertices, in that order."""
        degrees = self.degrees()[vertices]
        start = np.concatenate(([0], np.cumsum(degrees)))
        edges = np.arange(start[-1]) + np.repeat(self.start[vertices] - start[:-1], degrees)
        return Adjacency(frozen(start), frozen(self.to[edges]))

    def where(self, keep: NDArray[Any]) -> "Adjacency":
        """The same rows with only the entries that `keep` marks."""
        kept_before = np.concatenate(([0], np.cumsum(keep)))
        return Adjacency(frozen(kept_before[self.start]), frozen(self.to[keep]))
