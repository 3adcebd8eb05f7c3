"""From a set of items to an arrival order that leaves them all unsold.

A set D can be left unsold ("dead") exactly when every buyer who wants an item of D can be given
an item of its own that is earlier in π than all that it wants in D.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Ints, frozen, positions
from game.graph import Graph
from game.market.arrivals import purchases
from game.market.copies import CopiedGraph
from game.market.flow import assign
from game.matching import greedy_matching, maximum_matching
from solvers.min_player.instance import Instance


class Attack(NamedTuple):
    """A σ that leaves `dead` unsold and makes `upper` matches. No σ makes fewer than `lower`."""

    sigma: Ints
    dead: Ints
    lower: int
    upper: int


def killing_order(graph: Graph, pi: Ints, dead: Ints) -> Ints | None:
    """A σ that leaves every item of `dead` unsold, or None if π is safe for that set."""
    n = len(pi)
    rank = positions(pi)
    dead_rank = np.full(n, n, dtype=np.int32)
    dead_rank[dead] = rank[dead]
    buyers, items = graph.wants.sources(), graph.wants.to
    first_dead = np.full(len(graph.buyers), n, dtype=np.int32)
    np.minimum.at(first_dead, buyers, dead_rank[items])
    needed = first_dead < n
    options: Adjacency = graph.wants.where(needed[buyers] & (rank[items] < first_dead[buyers]))
    given = maximum_matching(options, n)
    if (given[needed] == NOBODY).any():
        return None
    turn = np.full(len(graph.buyers), n)
    turn[needed] = rank[given[needed]]
    return frozen(np.argsort(turn, kind="stable"))


def sparing_order(merged: Instance, dead: Ints) -> Ints:
    """A σ that sells as few copies of the `dead` items as it can, for buyers who are not merged."""
    n, is_dead = len(merged.copies), np.isin(merged.wants.to, dead)
    first_dead = np.full(len(merged.capacity), n, np.int32)
    np.minimum.at(first_dead, merged.wants.sources()[is_dead], merged.wants.to[is_dead])
    given = assign(merged.wants, merged.copies, np.where(first_dead < n, first_dead, NOBODY))
    return frozen(np.argsort(np.where(given == NOBODY, n, given), kind="stable"))


def replay(graph: Graph, pi: Ints, sigma: Ints) -> Ints:
    """The items that the greedy matching leaves unsold, in π order."""
    if isinstance(graph, CopiedGraph):
        return frozen(pi[~np.isin(pi, purchases(graph, pi, sigma), kind="table")])
    unsold: Ints = pi[greedy_matching(graph.wanted_by, pi, sigma)[pi] == NOBODY]
    return unsold
