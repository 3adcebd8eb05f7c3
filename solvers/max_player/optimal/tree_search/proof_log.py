"""Records the proof that a certificate is made from."""

from typing import NamedTuple

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer
from game.compiled.jit import as_int, inner
from solvers.max_player.optimal.tree_search.peeling import is_last_twin
from solvers.max_player.optimal.tree_search.state import DEAD_STEPS, LOGGED, RECORDS, UNPLACED, Path

# The kinds of record in the log. Each is followed by two lists, and each list follows its length.
DEAD, LAST, IMAGE = range(3)


class Log(NamedTuple):
    """The proof, as records. `words` is empty if none is wanted."""

    words: IntBuffer
    cases: IntBuffer  # By depth and item: the record that refutes that step.
    listed_in: IntBuffer  # By buyer: the last record that lists it.


@inner
def _write(log: Log, counters: LongBuffer, word: int) -> None:
    log.words[counters[LOGGED]] = word
    counters[LOGGED] += 1


@inner
def log_dead(wanted_by: Adjacency, held: IntBuffer, path: Path, log: Log, extra: int) -> int:
    """Record the dead steps, with `extra` unless it is NOBODY, and what their buyers hold."""
    counters = path.counters
    counters[RECORDS] += 1
    size = counters[DEAD_STEPS] + (extra != NOBODY)
    _write(log, counters, as_int(DEAD))
    _write(log, counters, size)
    first = counters[LOGGED]
    counters[LOGGED] += size + 1
    for index in range(size):
        item = path.item[path.dead_step[index]] if index < counters[DEAD_STEPS] else extra
        log.words[first + index] = item
        for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
            buyer = wanted_by.to[edge]
            if log.listed_in[buyer] != counters[RECORDS]:
                log.listed_in[buyer] = counters[RECORDS]
                _write(log, counters, as_int(held[buyer]))
    log.words[first + size] = counters[LOGGED] - first - size - 1
    return int(counters[RECORDS] - 1)


@inner
def log_last(
    next_twin: Ints, position: IntBuffer, counters: LongBuffer, log: Log, depth: int
) -> int:
    """Record that one of the unplaced items is the last of them, and the case of each."""
    _write(log, counters, as_int(LAST))
    for listing_cases in range(2):
        length_at = counters[LOGGED]
        counters[LOGGED] += 1
        for item in range(len(position)):
            if not listing_cases and position[item] == UNPLACED:
                _write(log, counters, item)
            elif listing_cases and is_last_twin(next_twin, position, item):
                _write(log, counters, as_int(log.cases[depth * len(position) + item]))
        log.words[length_at] = counters[LOGGED] - length_at - 1
    counters[RECORDS] += 1
    return int(counters[RECORDS] - 1)


@inner
def log_image(counters: LongBuffer, log: Log, record: int, symmetry: IntBuffer) -> int:
    _write(log, counters, as_int(IMAGE))
    _write(log, counters, len(symmetry))
    for item in symmetry:
        _write(log, counters, as_int(item))
    _write(log, counters, as_int(1))
    _write(log, counters, record)
    counters[RECORDS] += 1
    return int(counters[RECORDS] - 1)
