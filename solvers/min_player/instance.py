"""The min player's problem for one π: find a largest dead set."""

import threading
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Adjacency, Flags, Ints, frozen, positions
from game.graph import Graph
from game.market.copies import Stock, stock_of

# Twins are merged if that divides the items and the edges by more than this. Cuts, the dense
# methods and some reductions know no copies, so merging a few would cost more than it gains.
_LEAST_MERGING = 1.9


class Instance(NamedTuple):
    """Items are numbered in π order, within each connected component at least.

    A buyer stands for `capacity` identical ones. Items that are not `killable` are never dead.

    An item stands for `copies` twins that are neighbours in π. It is dead if its last copy is, and
    the size of a dead set counts the copies that stay unsold.
    """

    wants: Adjacency
    wanted_by: Adjacency
    capacity: Ints
    killable: Flags
    copies: Ints


def has_copies(instance: Instance) -> bool:
    return int(instance.copies.sum()) > len(instance.copies)


def from_edges(
    buyers: Ints, items: Ints, capacity: Ints, killable: Flags, copies: Ints
) -> Instance:
    return Instance(
        Adjacency.from_pairs(len(capacity), buyers, items),
        Adjacency.from_pairs(len(killable), items, buyers),
        frozen(capacity),
        killable,
        frozen(copies),
    )


def plain_instance(graph: Graph, pi: Ints) -> Instance:
    """The whole graph with item i as `pi[i]`, and nothing reduced."""
    ones = np.ones(len(graph.buyers), np.int32)
    ranks = positions(pi)[graph.wants.to]
    return from_edges(
        graph.wants.sources(), ranks, ones, np.ones(len(pi), np.bool_), np.ones(len(pi), np.int32)
    )


def merged_instance(graph: Graph, pi: Ints) -> Instance | None:
    """The whole graph with each run of twins in π as one item, if that is much smaller."""
    stock = stock_of(graph)
    if _LEAST_MERGING * len(stock.copies) > len(pi):
        return None
    starts = stock.runs(pi)
    runs = stock.kind_of[pi[starts[:-1]]]
    if _LEAST_MERGING * int(stock.kinds.wanted_by.degrees()[runs].sum()) >= graph.edge_count:
        return None
    return runs_instance(stock, runs, np.diff(starts))


def runs_instance(stock: Stock, kinds: Ints, copies: Ints) -> Instance:
    """With item i as so many `copies` of `kinds[i]`, and nothing reduced."""
    wanted_by, ones = stock.kinds.wanted_by.rows(kinds), np.ones(len(stock.kinds.buyers), np.int32)
    return from_edges(
        wanted_by.to, wanted_by.sources(), ones, np.ones(len(kinds), np.bool_), copies
    )


def wanted_matrix(instance: Instance) -> Flags:
    """By item and buyer: whether the buyer wants it."""
    wanted = np.zeros((len(instance.killable), len(instance.capacity)), np.bool_)
    wanted[instance.wanted_by.sources(), instance.wanted_by.to] = True
    return wanted


def wanted_by_copies(instance: Instance) -> Flags:
    """`wanted_matrix`, with a column for each copy of a buyer."""
    return np.repeat(wanted_matrix(instance), instance.capacity, axis=1)


class Component:
    """One component being solved: its largest known dead set, and a `bound` on the size of any.

    A dead set of items with copies comes with its `size`.
    """

    def __init__(self, instance: Instance, dead: Flags, size: int | None = None) -> None:
        self.instance = instance
        self.dead = dead
        self.size = int(np.count_nonzero(dead)) if size is None else size
        self.bound = most_dead(instance)
        self.work = 0  # The steps spent on its relaxations.
        self._lock = threading.Lock()

    @property
    def closed(self) -> bool:
        return self.size >= self.bound

    def offer(self, dead: Flags, size: int | None = None) -> None:
        size = int(np.count_nonzero(dead)) if size is None else size
        with self._lock:
            if size > self.size:
                self.dead, self.size = dead.copy(), size

    def tighten(self, bound: int) -> None:
        self.bound = min(self.bound, bound)


def most_dead(instance: Instance) -> int:
    """The bound that needs no argument."""
    return int(instance.copies[instance.killable].sum())
