"""Declaring a user's own functions as strategies and families."""

import functools

import numpy as np
import pytest

from game import Graph, InputError, family, generate
from solvers import order, strategy


def test_parameters_need_no_annotations_and_any_callable_will_do():
    seen = []

    @strategy
    def Tuned(graph, weight=1, tag="x", flag=False, N: "int" = 2, seed=None, **_):
        seen.append((weight, tag, flag, N, seed))
        return np.array(graph.items)

    order("fano", "tuned:weight=0.5,tag=7,flag=true,n=3", seed=4)
    order("fano", "Tuned:seed=9")
    order("fano", Tuned, parameters={"weight": [1]})
    assert order("fano", functools.partial(Tuned, tag="y")).strategy == "Tuned"
    assert seen == [
        (0.5, "7", True, 3, 4),
        (1, "x", False, 2, 9),
        ([1], "x", False, 2, 0),
        (1, "y", False, 2, 0),
    ]
    with pytest.raises(InputError, match="weight must be a number"):
        order("fano", "tuned:weight=much")


def test_a_notebook_may_define_a_name_again_but_not_a_built_in_one():
    for size in (2, 3):

        @family
        def star(size=size):
            return [(buyer, "hub") for buyer in range(size)]

        assert len(generate("star").buyers) == size
    assert generate(star, size=5) == Graph(range(5), ["hub"], star(5))

    def paper(graph):
        return graph.items

    with pytest.raises(InputError, match="built-in strategy"):
        strategy(paper)
    assert order("fano", paper).pi == generate("fano").items
