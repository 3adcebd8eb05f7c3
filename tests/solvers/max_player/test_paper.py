"""Section 2: the path cover and the four orders."""

from fractions import Fraction
from itertools import combinations, pairwise, permutations

import networkx as nx
from oracles import random_graph, value
from seeding import seeds

from game import generate
from solvers import order
from solvers.max_player.paper import analyse


def graphs(count, most):
    for seed in seeds(count):
        yield random_graph(seed, most, perfect=seed % 2)
        yield generate("planted", n=most, d=0.5 + seed % 4 / 2, seed=seed)


def arcs_of(graph):
    partner = {u: v for u, v in enumerate(graph.partners.tolist()) if v >= 0}
    matched = set(partner.values())
    return {(w, v) for u, v in partner.items() for w in matched & set(graph.wants.of(u)) - {v}}


def test_no_operation_applies_after_any_rotation():
    for graph in graphs(200, 30):
        arcs, paths = arcs_of(graph), analyse(graph).paths
        assert sorted(v for path in paths for v in path) == sorted(
            v for v in graph.partners if v >= 0
        )
        assert all(arc in arcs for path in paths for arc in pairwise(path))
        turns = [
            [p[i:] + p[:i] for i in range(len(p) if (p[-1], p[0]) in arcs else 1)] for p in paths
        ]
        for ones, others in permutations(turns, 2):
            for one, other in ((a, b) for a in ones for b in others):
                assert (one[-1], other[0]) not in arcs
                if 1 < len(one) <= len(other):
                    assert not {(one[0], other[0]), (other[-1], one[-1])} & arcs


def test_the_seven_properties_of_lemma_2_4():
    for graph in graphs(200, 30):
        arcs, analysis = arcs_of(graph), analyse(graph)
        singles, starts, ends = (analysis.classes[name].tolist() for name in ("V1", "S", "T"))
        long = [path for path in analysis.paths if len(path) > 1]
        assert [len(path) for path in long] == sorted(map(len, long))
        assert (starts, ends) == ([p[0] for p in long], [p[-1] for p in reversed(long)])

        forbidden = [(singles, singles), (singles, starts), (ends, singles)]
        forbidden += [([one[-1]], [other[0]]) for one, other in permutations(long, 2)]
        forbidden += [([short[0]], [later[0]]) for short, later in combinations(long, 2)]
        forbidden += [([later[-1]], [short[-1]]) for short, later in combinations(long, 2)]
        for j, path in enumerate(long):
            if (path[-1], path[0]) in arcs:
                forbidden.append(({*ends, *singles, *starts[:j]} - {path[-1]}, path))
        assert not {(a, b) for tails, heads in forbidden for a in tails for b in heads} & arcs

        across = nx.Graph((a, b) for a, b in arcs if a not in singles and b in singles)
        assert analysis.counts()[3] == len(nx.max_weight_matching(across))


def test_each_guarantee_holds_and_the_best_is_22_43():
    for graph in graphs(150, 11):
        analysis = analyse(graph)
        for number, bound in analysis.bounds().items():
            assert bound <= value(graph, order(graph, f"paper-{number}").pi)
        assert analysis.bounds()[analysis.best()] >= Fraction(22, 43) * graph.max_matching
        assert order(graph).pi == order(graph, f"paper-{analysis.best()}").pi


def test_the_bounds_equal_the_lemmas_in_epsilons():
    for graph in (generate("planted:n=40,d=1", seed=seed) for seed in range(20)):
        analysis = analyse(graph)
        e1, e2, e3 = analysis.epsilons()
        half = Fraction(1, 2)
        lemmas = [
            half - e1 / 2 + e3 / 2,
            (2 - e1 - e3) / 3,
            half - e1 + 2 * e2,
            half + (e1 - e2) / 9,
        ]
        assert [bound / 40 for bound in analysis.bounds().values()] == lemmas
