"""The bound by disjoint pieces."""

from itertools import islice

import numpy as np
from seeding import seeds
from structured import least_dead, varied

from game import Graph, generate
from solvers.max_player.optimal import packing_bound
from solvers.max_player.optimal.subgraphs import induced
from solvers.max_player.optimal.tree_search import walker


def test_pieces_too_large_for_the_tree_are_not_joined(monkeypatch):
    monkeypatch.setattr(packing_bound, "_PATIENCE", 6)
    packed = packing_bound.Packing(generate("cycle", n=walker.MOST_ITEMS + 1), seed=0)
    assert all(packed.dead == 1 for _ in packed.turns())


def test_packed_pieces_are_disjoint_and_force_what_they_say(monkeypatch):
    monkeypatch.setattr(packing_bound, "_PATIENCE", 20)
    forced = []
    for seed in seeds(12):
        blocks = [varied(4 * seed + block, 9) for block in range(4)]
        edges = [((b, u), (b, v)) for b, block in enumerate(blocks) for u, v in block.edges()]
        rng = np.random.default_rng(seed)
        edges += [(edges[a][0], edges[b][1]) for a, b in rng.integers(len(edges), size=(5, 2))]
        graph = Graph(*(dict.fromkeys(side) for side in zip(*edges, strict=True)), edges)
        packed = packing_bound.Packing(graph, seed)
        for _ in packed.turns():
            items = [item for piece in packed.pieces for item in piece.items.tolist()]
            assert len(items) == len(set(items))
            assert packed.dead == sum(piece.dead for piece in packed.pieces)
        for piece in packed.pieces:
            assert least_dead(induced(graph, piece.items)) >= piece.dead
        forced.append(packed.dead)
    assert sum(forced) >= 3 * len(forced)


def test_a_large_connected_graph_is_bounded_by_its_pieces():
    # Thirty Fano planes. One buyer of each also wants an item of the next.
    rows = generate("fano").wants.lists()
    wants = {(t, u): [(t, v) for v in row] for t in range(30) for u, row in enumerate(rows)}
    wants |= {(t, 0): [*wants[t, 0], ((t + 1) % 30, 6)] for t in range(30)}
    packed = packing_bound.Packing(Graph.from_dict(wants), seed=0)
    assert any(packed.dead >= 20 for _ in islice(packed.turns(), 200))
