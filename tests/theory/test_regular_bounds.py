"""The theorems on regular graphs in docs/methods/regular-graphs.md."""

from itertools import permutations

import pytest
from oracles import play, shuffled, value
from seeding import seeds

from game import InputError, generate, greedy
from solvers import optimal, order, solve
from solvers.max_player.guarantees import regular_degree
from solvers.min_player.latest_copy import latest_copy_sigma


def subsets_bound(c):
    return c * (3 * c + 1) // 2


def board_bound(d):
    return d * d - d * d // 4


def many_orders(graph, count):
    """Random orders, and those with a structure, which a random one never has."""
    items = graph.items
    wanted_by = dict(zip(items, graph.wanted_by.lists(), strict=True))
    yield from (items, items[::-1], sorted(items, key=wanted_by.get), order(graph, "paper").pi)
    for seed in seeds(count):
        yield shuffled(items, seed)
    for seed in seeds(count // 4):  # Near the best order, with a few items out of their round.
        moved = shuffled(items, seed)[: 1 + seed]
        yield moved[::2] + [item for item in items if item not in moved] + moved[1::2]


@pytest.mark.parametrize("c", [1, 2, 3, 4, 5, 8, 13, 30])
def test_the_proofs_adversary_holds_every_order_to_the_bound(c):
    graph = generate("subsets", k=1, c=c)
    replay = play if c <= 5 else greedy
    for pi in many_orders(graph, 100 if c <= 8 else 12):
        assert len(replay(graph, pi, latest_copy_sigma(graph, pi))) <= subsets_bound(c)


@pytest.mark.parametrize("d", [2, 3, 4, 5, 7, 12, 25])
def test_the_same_adversary_on_a_board(d):
    graph = generate("board", d=d)
    assert regular_degree(graph) == d and len(graph.items) == d * d
    replay = play if d <= 7 else greedy
    for pi in many_orders(graph, 100 if d <= 12 else 12):
        assert len(replay(graph, pi, latest_copy_sigma(graph, pi))) <= board_bound(d)


@pytest.mark.parametrize(("spec", "bound"), [("subsets:k=1,c=1", 2), ("board:d=2", 3)])
def test_against_every_order(spec, bound):
    graph = generate(spec)
    sold = {len(play(graph, pi, latest_copy_sigma(graph, pi))) for pi in permutations(graph.items)}
    assert sold == {bound}


@pytest.mark.parametrize("c", range(1, 5))
def test_selling_in_rounds_reaches_the_bound(c):
    graph = generate("subsets", k=1, c=c)
    # An order given as a list brings no guarantee that the adversary would stop at.
    found = value(graph, graph.items) if c <= 2 else solve(graph, graph.items, time_limit=60).value
    assert found == subsets_bound(c)


def test_the_search_over_all_orders_agrees():
    assert optimal("subsets:k=1,c=2", time_limit=60).value == subsets_bound(2)
    assert optimal("board:d=3", time_limit=60).value == board_bound(3)


@pytest.mark.parametrize("graph", ["fano", "blocks:d=2", "subsets:k=2,c=1"])
def test_other_graphs_are_refused(graph):
    with pytest.raises(InputError, match="use solve"):
        latest_copy_sigma(graph, generate(graph).items)
