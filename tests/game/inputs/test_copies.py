"""Capacities as twin items."""

import random
from fractions import Fraction

import pytest
from markets import OFFERS
from sample_files import SEATED, TEA_SHOP

from game import Graph, InputError, Valuations, generate, with_copies
from game.inputs.valuations_like import as_valuations
from game.market.amounts import amount_text
from solvers import welfare


def test_copies_are_twins_in_their_items_place():
    rng = random.Random(1)
    labels = ["a", "a (1)", "a (2)", "a [1]", "a [[2]]", "b", "1", ""]
    for _ in range(300):
        items = rng.sample(labels, rng.randrange(len(labels)))
        edges = [(u, v) for u in "xyz" for v in items if rng.random() < 0.5]
        counts = {item: rng.choice([0, 1, 1, 2, 3]) for item in items}
        graph = with_copies(Graph("xyz", items, edges), counts)
        origins = [item for item in items for _ in range(counts[item])]
        for copy, item in zip(graph.items, origins, strict=True):
            assert copy == item if counts[item] == 1 else copy.startswith(f"{item} ")
            assert {u for u, v in graph.edges() if v == copy} == {u for u, v in edges if v == item}


def test_one_number():
    assert with_copies(TEA_SHOP, 1) == TEA_SHOP
    assert with_copies(TEA_SHOP, "2").items == ("tea (1)", "tea (2)", "jam (1)", "jam (2)")
    assert (TEA_SHOP.max_matching, SEATED.max_matching) == (2, 3)


@pytest.mark.parametrize(
    ("copies", "cause"),
    [
        *((bad, "whole number") for bad in (0, -1, 2.5, True, "1.5", "", None, {"tea": -1})),
        ({"tae": 2}, "'tae', which the graph does not have"),
        (10**30, "past the limit"),
        ({"tea": 9_000_000, "jam": 9_000_000}, "past the limit"),
        ("lost.csv", "no such file"),
    ],
)
def test_bad_numbers(copies, cause):
    with pytest.raises(InputError, match=cause):
        with_copies(TEA_SHOP, copies)


def test_edges_are_counted_before_they_are_built():
    graph = with_copies(generate("regular:n=400,d=200"), 700)
    assert (graph.edge_count, graph.max_matching) == (56_000_000, 400)
    with pytest.raises(InputError, match="edges is past the limit"):
        graph.to_matrix()


def test_copies_have_their_items_values_and_prices():
    market = with_copies(as_valuations(OFFERS), {"jam": 2, "tea": 0})
    assert isinstance(market, Valuations) and market.max_welfare == Fraction("3.1")
    prices = welfare(OFFERS, {"tea": 1, "jam": 2, "jam (2)": 0.05}, copies={"jam": 3}).prices
    assert list(map(amount_text, prices.values())) == ["1", "2", "0.05", "2"]
