"""From a set of items to a σ that leaves them unsold."""

import itertools

from adversary_cases import games, indices
from oracles import dead_sets, play

from game.compiled.arrays import frozen
from solvers.min_player.dead_sets import killing_order


def test_killing_order_exists_for_exactly_the_dead_sets():
    for graph, labels in games(40, 6):
        pi = indices(graph, labels)
        expected = dead_sets(graph, pi)
        for size in range(len(pi) + 1):
            for ranks in itertools.combinations(range(len(pi)), size):
                sigma = killing_order(graph, pi, frozen(pi[list(ranks)]))
                assert (sigma is not None) == (frozenset(ranks) in expected)
                if sigma is not None:
                    sold = play(graph, labels, [graph.buyers[u] for u in sigma]).values()
                    assert not {labels[rank] for rank in ranks} & set(sold)
