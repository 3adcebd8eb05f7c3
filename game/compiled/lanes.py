"""Arithmetic on sixteen numbers at once, for kernels.

A `Vector` has a single-precision number in each *lane*, and takes +, −, × and ÷ with another. The
processor uses whatever vector instructions it has. Every lane is rounded as IEEE 754 says, so the
results are the same on all processors, and as plain Python.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from game.compiled.arrays import LANES
from game.compiled.jit import instruction

Vector = NDArray[np.float32]
# Each row is a `Vector`.
LaneTable = Annotated[NDArray[np.float32], "2-d float32"]


def lane_table(rows: int) -> LaneTable:
    """A table of zeros, in which no row straddles two lines of the processor's cache."""
    room = np.zeros((rows + 1) * LANES, np.float32)
    skip = -room.ctypes.data % (LANES * room.itemsize) // room.itemsize
    return room[skip : skip + rows * LANES].reshape(rows, LANES)


@instruction
def get(table: LaneTable, row: int) -> Vector:
    return np.array(table[row])


@instruction
def put(table: LaneTable, row: int, vector: Vector) -> None:
    table[row] = vector


@instruction
def in_all_lanes(number: float) -> Vector:
    return np.full(LANES, number, np.float32)


@instruction
def larger(one: Vector, other: Vector) -> Vector:
    return np.where(one > other, one, other)


@instruction
def smaller(one: Vector, other: Vector) -> Vector:
    return np.where(one < other, one, other)
