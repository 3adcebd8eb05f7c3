"""What a hunt drives down."""

from random import Random

from oracles import best_value, random_graph
from seeding import seeds

from experiments.hunt.graphs import scores
from solvers.max_player.bitset_search import bitsets


def test_the_good_orders_value_is_never_above_the_best():
    settled = 0
    for seed in seeds(60):
        graph = random_graph(seed, 5, perfect=True)
        scored = scores.good_order_score(len(graph.items), Random(seed))(bitsets(graph))
        best = best_value(graph)
        assert scored.value == best if scored.settled else scored.value <= best
        settled += scored.settled
    assert settled
