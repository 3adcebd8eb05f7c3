"""Section 1.3: prices, the equivalent forms, and the adaptive seller."""

from itertools import pairwise, permutations

import pytest
from oracles import random_graph, shuffled, value
from seeding import seeds

from game import InputError, offer_adaptively, offer_blindfolded, price_list, shop
from solvers import solve


def every_outcome(sell):
    """The sales under every sequence of picks."""
    scripts = [[]]
    while scripts:
        script, choices = scripts.pop(), []

        def pick(item, buyers, script=script, choices=choices):
            choices.append(len(buyers))
            return buyers[script[len(choices) - 1] if len(choices) <= len(script) else 0]

        yield sell(pick)
        for turn in range(len(script), len(choices)):
            padded = script + [0] * (turn - len(script))
            scripts += [[*padded, other] for other in range(1, choices[turn])]


@pytest.mark.parametrize("n", [1, 9, 10, 99, 5000])
def test_prices_rise_strictly_inside_the_unit_interval(n):
    prices = [float(price) for price in price_list(range(n)).values()]
    assert all(low < high for low, high in pairwise([0, *prices, 1]))


def test_the_worst_welfare_in_the_market_is_the_value():
    for seed in seeds(60):
        graph = random_graph(seed, 5)
        solution = solve(graph, shuffled(graph.items, seed))
        prices = price_list(solution.pi)
        assert (
            min(len(shop(graph, prices, s)) for s in permutations(graph.buyers)) == solution.value
        )


def test_nobody_buys_at_a_loss():
    assert shop(
        {"ann": ["tea", "jam"], "bob": ["tea"]}, {"tea": 2, "jam": 0.9}, ["ann", "bob"]
    ) == {"ann": "jam"}


def test_the_equivalent_forms():
    for seed in seeds(60):
        for graph in (random_graph(seed, 5), random_graph(seed, 5).swapped()):
            pi = shuffled(graph.items, seed)
            outcomes = every_outcome(lambda pick: offer_blindfolded(graph, pi, pick))  # noqa: B023
            assert (
                min(map(len, outcomes))
                == solve(graph, pi, solver="exhaustive").value
                == value(graph, pi)
            )


def test_the_adaptive_seller_sells_all_against_any_buyer():
    for seed in seeds(60):
        graph = random_graph(seed, 5, perfect=seed % 2)
        for sales in every_outcome(lambda pick: offer_adaptively(graph, pick)):  # noqa: B023
            assert len(set(sales.values())) == graph.max_matching
            assert set(sales.items()) <= set(graph.edges())


def test_a_pick_must_be_a_buyer_on_offer():
    with pytest.raises(InputError, match="one of the buyers"):
        offer_adaptively({"ann": ["tea"]}, lambda item, buyers: "bob")
