"""The best π of a tiny graph, against enumeration."""

import numpy as np
import oracles
import pytest
import scipy.io
from seeding import seeds

from game import Graph, generate
from solvers.max_player.bitset_search import UNLIMITED, WIDEST, bitsets, order_with_value, search


def best_order(graph):
    return order_with_value(graph, graph.max_matching, UNLIMITED)


def labelled(graph, pi):
    assert sorted(pi) == list(range(len(graph.items)))
    return [graph.items[item] for item in pi]


def value_by_prefixes(graph):
    """The best value, by walking π forwards with the buyer sets that the adversary can reach."""
    wanted_by = graph.wanted_by.lists()
    states = {(frozenset(), frozenset([frozenset()]))}
    for _ in wanted_by:
        states = {
            (
                placed | {item},
                frozenset(
                    after
                    for served in family
                    for after in [served | {u} for u in buyers if u not in served] or [served]
                ),
            )
            for placed, family in states
            for item, buyers in enumerate(wanted_by)
            if item not in placed
        }
    return max(min(map(len, family)) for _, family in states)


def test_the_order_is_the_best_of_all_on_graphs_of_any_shape():
    for seed in seeds(250):
        graph = oracles.random_graph(seed, 5, perfect=seed % 3 == 0)
        pi, value = best_order(graph)
        assert value == oracles.value(graph, labelled(graph, pi)) == oracles.best_value(graph)


@pytest.mark.slow
@pytest.mark.parametrize(("buyers", "items"), [(8, 8), (7, 8), (9, 9)])
def test_sparse_graphs_with_several_dead_agree_with_a_forward_search(buyers, items):
    rng = np.random.default_rng(buyers)
    for _ in range(2 if items == 9 else 5):
        matrix = np.eye(buyers, items)
        for _ in range(2):
            matrix += np.eye(items)[rng.permutation(items)[:buyers]]
        graph = Graph.from_matrix(matrix)
        pi, value = best_order(graph)
        assert value == oracles.value(graph, labelled(graph, pi)) == value_by_prefixes(graph)


@pytest.mark.parametrize("d", [1, 2, 3, 4, 6])
def test_twins_of_theorem_3_5(d):
    graph = Graph.from_matrix(np.kron(1 - np.eye(3), np.ones((d, d))))
    assert best_order(graph)[1] == 3 * d - -(-d // 3)


def test_reference_values(reference):
    for path, expected in reference("optimal"):
        value = best_order(Graph.from_matrix(scipy.io.mmread(path)))[1]
        assert expected["lower"] <= value <= expected["upper"]


def test_a_goal_ends_the_search_early_and_the_value_is_still_exact():
    for seed in seeds(20):
        graph = generate("regular", n=11, d=3, seed=seed)
        best = best_order(graph)[1]
        for goal in (0, best, 11):
            pi, value = order_with_value(graph, goal, 10**6)
            assert min(goal, best) <= value == oracles.value(graph, labelled(graph, pi))


def test_too_few_nodes_give_no_answer_rather_than_a_wrong_one():
    graph = generate("fano")
    answers = [order_with_value(graph, 7, nodes) for nodes in range(80)]
    assert answers[0] is None and answers[-1] is not None
    assert {answer[1] for answer in answers if answer} == {5}


def test_a_batch_answers_each_graph_as_if_it_were_alone():
    graphs = [generate("regular", n=9, d=2 + seed % 4, seed=seed) for seed in range(40)]
    _, dead = search(np.array([bitsets(graph) for graph in graphs]))
    assert (9 - dead).tolist() == [best_order(graph)[1] for graph in graphs]


def test_the_widest_bitset():
    assert best_order(generate("cycle", n=WIDEST))[1] == WIDEST - 1
    with pytest.raises(ValueError, match="at most"):
        best_order(generate("cycle", n=WIDEST + 1))
