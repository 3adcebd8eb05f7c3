"""Streams of graph6 lines as batches of bitsets. As in genbg, the first N vertices are the buyers.

`game.formats` reads one graph at a time, which is too slow by a factor of hundreds here.
"""

from collections.abc import Iterator
from typing import IO

import numpy as np

from experiments.small_graphs.classes import to_matrices
from game.compiled.arrays import LongBuffer
from game.errors import InputError
from game.graph import Graph
from solvers.max_player.bitset_search import WIDEST

_BLOCK = 2**16
_HEADER = b">>graph6<<"
_ZERO = 63


def _size(n: int) -> bytes:
    """How a line starts: with its number of vertices, in one byte or from 63 on in four."""
    digits = [2 * n] if 2 * n < 63 else [63, 0, *divmod(2 * n, 64)]
    return bytes(_ZERO + digit for digit in digits)


def _digits(n: int) -> int:
    """The length of a line, without its size and its end."""
    return -(-n * (2 * n - 1) // 6)


def _places(n: int) -> LongBuffer:
    """Where each (item, buyer) pair stands in the upper triangle, which is listed by columns."""
    vertex = np.arange(n, 2 * n)[:, None]
    return vertex * (vertex - 1) // 2 + np.arange(n)


def decode(lines: bytes, n: int, first: int = 1) -> LongBuffer:
    """A row of bitsets for each line. `first` is the first graph's number, for errors."""
    size = np.frombuffer(_size(n), np.uint8)
    width = len(size) + _digits(n) + 1
    padded = lines + bytes(-len(lines) % width)
    table = np.frombuffer(padded, np.uint8).reshape(-1, width)
    digits = (table[:, len(size) : -1] - _ZERO).T.copy()
    wanted_by = np.zeros((n, len(table)), np.int64)
    allowed = np.zeros(len(digits), np.uint8)
    for (item, buyer), place in np.ndenumerate(_places(n)):
        digit, shift = int(place) // 6, 5 - int(place) % 6
        wanted_by[item] |= (digits[digit] >> shift & 1).astype(np.int64) << buyer
        allowed[digit] |= 1 << shift
    malformed = (table[:, : len(size)] != size).any(axis=1)
    malformed |= (table[:, -1] != 10) | (digits > 63).any(axis=0)
    wrong = malformed | (digits & ~allowed[:, None]).any(axis=0)
    if wrong.any():
        row = int(wrong.argmax())
        fault = (
            f"is not a whole line of graph6 with {2 * n} vertices; check N, and that the input is "
            "not cut short"
            if malformed[row]
            else f"has an edge within a side; the first {n} vertices must be the buyers"
        )
        raise InputError(f"graph {first + row:,} {fault}")
    return wanted_by.T.copy()


def encode(wanted_by: LongBuffer) -> list[str]:
    """The line of each row."""
    n = wanted_by.shape[1]
    bits = np.zeros((len(wanted_by), 6 * _digits(n)), np.uint8)
    bits[:, _places(n).T] = to_matrices(wanted_by)
    digits = (np.packbits(bits.reshape(len(wanted_by), _digits(n), 6), axis=2) >> 2) + _ZERO
    return [(_size(n) + row.tobytes()).decode() for row in digits]


def to_graph(line: str) -> Graph:
    n = next(n for n in range(WIDEST + 1) if line.encode().startswith(_size(n)))
    return Graph.from_matrix(to_matrices(decode(line.encode() + b"\n", n)[0]))


def batches(stream: IO[bytes], n: int) -> Iterator[LongBuffer]:
    """The graphs of a stream, a few thousand at a time. Blank lines are skipped."""
    read = 0
    while block := stream.read(_BLOCK):
        block += stream.readline(_BLOCK)
        lines = block.replace(_HEADER, b"").replace(b"\r", b"")
        while b"\n\n" in lines:
            lines = lines.replace(b"\n\n", b"\n")
        wanted_by = decode(lines.removeprefix(b"\n"), n, read + 1)
        read += len(wanted_by)
        yield wanted_by
