"""The order for a graph with a Hamiltonian cycle (Theorem 6.1)."""

import os
from functools import partial

import numpy as np

from game import formats
from game.compiled.arrays import NOBODY, Adjacency, Ints, frozen
from game.errors import InputError
from game.graph import Graph
from game.matching import maximum_matching
from game.orders import to_labels, to_order
from solvers.max_player.choice import Choice, ItemOrder, NotApplicable, OutOfTime
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget


def hamiltonian(graph: Graph, budget: Budget, *, cycle: ItemOrder = None) -> Choice:
    """Alternate items of a Hamiltonian cycle: at least 5/9 (Theorem 6.1).

    `cycle` lists the items in the cycle's order, or names an order file that does. Without it the
    graph's own order is tried, and then CP-SAT searches.
    """
    n = len(graph.items)
    if n < 2 or not n == len(graph.buyers) == graph.max_matching:
        raise NotApplicable("a Hamiltonian cycle needs a perfect matching of two or more pairs")
    tour = frozen(np.arange(n))
    if cycle is not None:
        labels = (
            formats.read_order(cycle, graph.items)
            if isinstance(cycle, str | os.PathLike)
            else cycle
        )
        tour = to_order(labels, graph.items, "the cycle", "item")
    if not _is_tour(graph, tour):
        if cycle is not None:
            raise InputError(
                "the given order is no Hamiltonian cycle: each item and the next need a buyer of "
                "their own who wants both"
            )
        tour = _find_tour(graph, budget)
    if n % 2 == 0 or n % 18 == 11:
        pi = np.r_[tour[1::2], tour[::2]]
    else:  # Order 4 of Lemma 2.8, for the cycle as one path.
        pi = np.r_[tour[-1], tour[1:-1:2], tour[:-1:2]]
    details = {"cycle": list(to_labels(tour, graph.items))}
    return Choice(frozen(pi), -(-5 * n // 9), "Theorem 6.1", details)


def _is_tour(graph: Graph, tour: Ints) -> bool:
    matrix = graph.to_matrix().T.tocsr()
    links = matrix[tour].multiply(matrix[np.roll(tour, -1)]).tocoo()
    between = Adjacency.from_pairs(len(tour), links.row, links.col)
    return bool((maximum_matching(between, len(tour)) != NOBODY).all())


def _find_tour(graph: Graph, budget: Budget) -> Ints:
    from ortools.sat.python import cp_model

    from solvers.runtime.cpsat import new_solver

    n = len(graph.items)
    if min(graph.wants.degrees().min(), graph.wanted_by.degrees().min()) < 2:
        raise NotApplicable("no Hamiltonian cycle: a vertex has fewer than two neighbours")
    late = OutOfTime("time ran out before a Hamiltonian cycle was found or ruled out")
    program = cp_model.CpModel()
    arcs = []
    for buyer, wanted in enumerate(graph.wants.lists(), n):
        if budget.expired():
            raise late
        for item in wanted:
            forth, back = program.new_bool_var(""), program.new_bool_var("")
            arcs += [(item, buyer, forth), (buyer, item, back)]
    program.add_circuit(arcs)
    # Presolve has called feasible models infeasible, so that verdict must hold without it too.
    for presolve in (True, False):
        solver = new_solver(budget)
        solver.parameters.cp_model_presolve = presolve
        status = supervised(partial(solver.solve, program), solver.stop_search, budget)
        if status != cp_model.INFEASIBLE:
            break
    if status == cp_model.INFEASIBLE:
        raise NotApplicable("the graph has no Hamiltonian cycle, by CP-SAT")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise late
    following = {tail: head for tail, head, used in arcs if solver.value(used)}
    tour = [0]
    while len(tour) < n:
        tour.append(following[following[tour[-1]]])
    return frozen(tour)
