"""What the tree search keeps between two calls of its kernel, as named tuples of arrays."""

from typing import NamedTuple

from game.compiled.arrays import Adjacency, IntBuffer, Ints, LongBuffer

# Array entries of a search on up to about ten items, which is short even as plain Python.
TINY = 6000
# An item's `position`: unplaced, set aside for a test, or else `PLACED` plus its place in π.
UNPLACED, ASIDE, PLACED = range(3)
# The entries of `Path.counters`.
DEPTH, LEFT, TIME, WORK, DEAD_STEPS, TRYING, JUDGING, LOGGED, RECORDS, QUEUED, COUNTERS = range(11)


class Incidence(NamedTuple):
    """The arrays of a graph in which every item has a buyer."""

    wants: Adjacency
    wanted_by: Adjacency
    next_twin: Ints
    overlap: Ints  # By item: no other item shares more of its buyers.
    rivals: Ints  # By pair of items: whether they share a buyer. Empty if pyramids are not used.


class Order(NamedTuple):
    """The end of π, as far as it is filled."""

    pi: IntBuffer
    position: IntBuffer
    unplaced: IntBuffer  # By buyer: how many of its items are.
    to_retest: IntBuffer  # A stack of the items that are to be tested again.
    queued: IntBuffer


class Path(NamedTuple):
    """The nodes from the root down, by depth."""

    item: IntBuffer  # The step being tried.
    left: IntBuffer  # How many items are unplaced.
    dead: IntBuffer  # The size of the largest dead set among the steps above.
    entered: LongBuffer  # The time at which the node was reached.
    candidates: IntBuffer  # A row of steps to try.
    listed: IntBuffer
    tried: IntBuffer
    apexes: IntBuffer  # How many of the candidates complete a pyramid; 0 outside one.
    dead_step: IntBuffer  # The depths of the steps in the dead set at hand, in π order.
    served_before: IntBuffer  # By dead step: the height of the stack of buyers.
    used_at: LongBuffer  # By pair of items: when "the second is before the first" was last used.
    counters: LongBuffer
