"""The min player's problem for one π: find a largest dead set."""

import threading
from typing import NamedTuple

import numpy as np

from game.compiled.arrays import Adjacency, Flags, Ints, frozen, positions
from game.graph import Graph


class Instance(NamedTuple):
    """Items are numbered in π order, within each connected component at least.

    A buyer stands for `capacity` identical ones. Items that are not `killable` are never dead.
    """

    wants: Adjacency
    wanted_by: Adjacency
    capacity: Ints
    killable: Flags


def from_edges(buyers: Ints, items: Ints, capacity: Ints, killable: Flags) -> Instance:
    return Instance(
        Adjacency.from_pairs(len(capacity), buyers, items),
        Adjacency.from_pairs(len(killable), items, buyers),
        frozen(capacity),
        killable,
    )


def plain_instance(graph: Graph, pi: Ints) -> Instance:
    """The whole graph with item i as `pi[i]`, and nothing reduced."""
    ones = np.ones(len(graph.buyers), np.int32)
    ranks = positions(pi)[graph.wants.to]
    return from_edges(graph.wants.sources(), ranks, ones, np.ones(len(pi), np.bool_))


def wanted_matrix(instance: Instance) -> Flags:
    """By item and buyer: whether the buyer wants it."""
    wanted = np.zeros((len(instance.killable), len(instance.capacity)), np.bool_)
    wanted[instance.wanted_by.sources(), instance.wanted_by.to] = True
    return wanted


def wanted_by_copies(instance: Instance) -> Flags:
    """`wanted_matrix`, with a column for each copy of a buyer."""
    return np.repeat(wanted_matrix(instance), instance.capacity, axis=1)


class Component:
    """One component being solved: its largest known dead set, and a `bound` on the size of any."""

    def __init__(self, instance: Instance, dead: Flags) -> None:
        self.instance = instance
        self.dead = dead
        self.size = int(np.count_nonzero(dead))
        self.bound = int(np.count_nonzero(instance.killable))
        self.work = 0  # The steps spent on its relaxations.
        self._lock = threading.Lock()

    @property
    def closed(self) -> bool:
        return self.size >= self.bound

    def offer(self, dead: Flags) -> None:
        size = int(np.count_nonzero(dead))
        with self._lock:
            if size > self.size:
                self.dead, self.size = dead.copy(), size

    def tighten(self, bound: int) -> None:
        self.bound = min(self.bound, bound)
