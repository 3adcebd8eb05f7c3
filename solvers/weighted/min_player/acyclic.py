"""Clauses that keep a chosen set of arcs free of cycles.

Nodes are eliminated one by one, with an arc from each predecessor to each successor (Rankooh and
Rintanen, AAAI 2022). CP-SAT learns much more from these clauses than from ranks, so ranks are
kept for the nodes that would need too many.
"""

from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from typing import Any

from solvers.runtime.budget import Budget

# More clauses leave fewer nodes to ranks, and take longer to build and to presolve.
_MOST_CLAUSES = 40_000


def forbid_cycles(program: Any, arcs: Mapping[tuple[int, int], list[Any]], budget: Budget) -> None:
    """An arc is chosen if one of its literals holds, which exclude each other.

    If the budget ends meanwhile, the program is left unfinished.
    """
    import networkx as nx

    network = nx.DiGraph(list(arcs))
    groups = nx.strongly_connected_components(network)
    group = {node: number for number, nodes in enumerate(groups) for node in nodes}
    network = nx.DiGraph([(tail, head) for tail, head in arcs if group[tail] == group[head]])
    precedes: dict[tuple[int, int], Any] = {}

    def before(tail: int, head: int) -> Any:
        if (tail, head) not in precedes:
            precedes[tail, head] = program.new_bool_var("")
            precedes[head, tail] = ~precedes[tail, head]
        return precedes[tail, head]

    def cost(node: int) -> int:
        return len(network.pred[node]) * len(network.succ[node])

    for arc in network.edges:
        if budget.expired():
            return
        program.add_at_most_one([*arcs[arc], ~before(*arc)])

    heap, clauses = [(cost(node), node) for node in network], 0
    heapify(heap)
    while heap and not budget.expired():
        known, node = heappop(heap)
        if node not in network or known != cost(node):
            continue
        if (clauses := clauses + known) > _MOST_CLAUSES:
            break
        tails, heads = list(network.pred[node]), list(network.succ[node])
        network.remove_node(node)
        for tail, head in ((tail, head) for tail in tails for head in heads if tail != head):
            program.add_bool_or([~before(tail, node), ~before(node, head), before(tail, head)])
            network.add_edge(tail, head)
        for neighbour in {*tails, *heads}:
            heappush(heap, (cost(neighbour), neighbour))

    rank = {node: program.new_int_var(0, len(network) - 1, "") for node in network}
    for tail, head in network.edges:
        if budget.expired():
            return
        program.add(rank[tail] < rank[head]).only_enforce_if(before(tail, head))
