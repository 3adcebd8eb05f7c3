"""Data in memory as a graph: pairs, matrices, and what may be either."""

import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import random_graph
from scipy import sparse
from seeding import seeds

from game import Graph, InputError, generate
from game.inputs.graph_like import as_graph
from solvers import order

PAIRS = [(1, 1), (1, 2), (2, 1), (3, 3)]
WANTS = {"1": ["1", "2"], "2": ["1"], "3": ["3"]}


@pytest.mark.parametrize(
    "source",
    [
        PAIRS,
        set(PAIRS),
        iter(PAIRS),
        [[str(u), str(v)] for u, v in PAIRS],
        pd.DataFrame(PAIRS, columns=["buyer", "item"]),
        pd.DataFrame(PAIRS, columns=["user_id", "movie_id"]),
        pd.DataFrame(PAIRS, columns=["Buyer", "Item"]).iloc[:, ::-1].assign(price=2.5),
        pd.DataFrame(PAIRS, columns=["buyer", "item"], dtype="Int64"),
        pd.DataFrame(PAIRS, columns=["buyer", "item"]).astype({"item": "category", "buyer": float}),
        pd.DataFrame([*PAIRS, (3, None)], columns=["source", "target"]),
        pd.DataFrame([*PAIRS, (3, 1)], columns=["buyer", "item"]).assign(ok=[1, 1, 1, 1, 0]),
        pd.DataFrame([(1, "1"), ("1", 2), (2, 1), (3, 3)], columns=["a", "b"]),
        pd.DataFrame({"buyer": [1, 2, 3], "items": [[1, 2], (1,), {3}]}),
        pd.DataFrame(PAIRS, columns=["user", "item"], index=list("wxyz")),
        pd.DataFrame(PAIRS, columns=["buyer", "item"]).set_index("buyer"),
        pd.DataFrame(PAIRS, columns=["buyer", "item"]).groupby(["buyer", "item"]).size().to_frame(),
        pd.DataFrame({"user": [1, 2, 3], "1": [1, 1, 0], "2": [1, 0, 0], "3": [0, 0, 1]}),
    ],
)
@pytest.mark.filterwarnings("ignore:read the")
def test_pairs_are_edges(source):
    assert as_graph(source).to_dict() == WANTS


@pytest.mark.parametrize("dtype", [int, bool, float, "Int64", "boolean", "Float64", object])
def test_a_frame_of_any_dtype_is_a_matrix(dtype):
    for seed in seeds(25):
        graph = random_graph(seed)
        frame = pd.DataFrame(graph.to_matrix().toarray(), graph.buyers, graph.items).astype(dtype)
        assert as_graph(frame) == graph
        assert as_graph(frame.astype(dict.fromkeys(graph.items[:1], bool))) == graph
        if len(graph.items) > 1 and graph.buyers:
            assert as_graph(frame.reset_index()) == graph
        if graph.edge_count:
            assert as_graph(frame.where(frame == 1)) == graph


@pytest.mark.parametrize(
    "matrix", [[[1, 0], [1, 1], [0, 1]], [[2, 0], [0, 3]], [(1, 0), (1, 0)], [[0.5, 0], [0, 1]] * 2]
)
def test_narrow_matrices_are_still_matrices(matrix):
    expected = [(str(u + 1), str(v + 1)) for u, v in np.argwhere(matrix)]
    assert as_graph(matrix).edges() == as_graph(np.array(matrix)).edges() == expected


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ([(*pair, 5) for pair in PAIRS], "from_pairs"),
        ([[1, None], [None, 1]], "numbers 0 and 1"),
        (np.nonzero(np.eye(4)), "zip"),
        (pd.DataFrame({"tea": ["yes", "no"], "jam": ["no", "yes"]}), "unclear"),
        ([("ann", "tea", 0)], "keep just"),
        ([("ann", ["tea"])], "pass a dict"),
    ],
)
def test_a_doubt_is_refused(source, advice):
    with pytest.raises(InputError, match=advice):
        as_graph(source)


MAYBE_EDGES = [
    [list(pair) for pair in PAIRS],
    [[*pair, 5] for pair in PAIRS],
    [[2, 0], [0, 3], [1, 1]],
    [(0, 0), (0, 1), (1, 1)],
    [(2, 0), (2, 3)],
    [(2, 0), (0, 3), (2, 0)],
    ((2, 0, 1), (0, 3, 0), (1, 1, 0), (0, 0, 4)),
    np.array(PAIRS),
    np.array(PAIRS).T,
    pd.DataFrame(PAIRS),
    pd.DataFrame([[2, 1, 0], [3, 0, 1]], columns=["tea", "jam", "ham"]),
]
HEADED_AS_EDGES = [
    pd.DataFrame([[1, 0], [1, 1], [1, 0]], columns=["left", "right"]),
    pd.DataFrame([[2, 0], [1, 3]], ["ann", "bob"], ["house", "room"]),
    pd.DataFrame([[2, 0, 1], [1, 3, 0]], ["ann", "bob"], ["source", "target", "river"]),
]


@pytest.mark.parametrize("source", MAYBE_EDGES + HEADED_AS_EDGES)
def test_numbers_that_may_be_edges_are_a_matrix_with_a_warning(source):
    """Programs rely on this: the first release took every rectangle of numbers as a matrix."""
    labels = (source.index, source.columns) if isinstance(source, pd.DataFrame) else ()
    with pytest.warns(UserWarning, match="as a.* matrix, though") as caught:
        assert order(source).graph == Graph.from_matrix(source, *labels)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("source", MAYBE_EDGES)
def test_a_family_has_no_one_to_warn_so_its_doubtful_numbers_are_refused(source):
    with pytest.raises(InputError, match=r"may be edges|unclear"):
        generate(lambda: source)


@pytest.mark.parametrize("frame", HEADED_AS_EDGES)
def test_a_familys_frame_is_edges_if_its_headings_say_so(frame):
    edges = {(str(buyer), str(item)) for buyer, item, *flag in frame.to_numpy() if all(flag)}
    with pytest.warns(UserWarning, match="may be a matrix"):
        assert set(generate(lambda: frame).edges()) == edges


@pytest.mark.parametrize("pairs", [[(0, 0), (0, 1), (1, 2)], [(3, 2), (2, 5)]])
def test_pairs_that_may_be_a_matrix_give_a_warning(pairs):
    with pytest.warns(UserWarning, match="as edges.*from_matrix"):
        assert as_graph(pairs) == Graph.from_pairs(pairs)


def test_sparse_entries_are_summed_first():
    parts = np.array([1, -1, 64, 64, 64, 64], np.int8), ([0, 0, 1, 1, 1, 1], [0, 0, 1, 1, 1, 1])
    matrix = sparse.coo_array(parts, shape=(2, 2))
    with pytest.warns(UserWarning, match="add up to 0"):
        assert as_graph(matrix).edges() == [("2", "2")]
    assert matrix.nnz == 6


@pytest.mark.slow
def test_numbers_are_a_matrix_as_in_the_first_release_or_get_a_warning():
    rng, differing = np.random.default_rng(0), 0
    names = ["user", "house", "left", "source", "target", "id", "tea", "jam"]
    for _ in range(300):
        table = rng.integers(rng.integers(2), rng.integers(2, 6), rng.integers(1, 5, 2))
        frame = pd.DataFrame(table, columns=rng.choice(names, table.shape[1], replace=False))
        for source in [*map(tuple, table.tolist())], table.tolist(), frame:
            labels = (frame.index, frame.columns) if source is frame else ()
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    graph = as_graph(source)
                except InputError:
                    continue
            if graph != Graph.from_matrix(table, *labels):
                assert caught, source
                differing += 1
    assert differing > 30


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (nx.cycle_graph(3), "odd cycle"),
        (nx.Graph([(1, 2), (3, 4)]), "disconnected"),
        ({"ann": "tea"}, "list of items"),
        ({"ann": [1, "1"]}, "two items"),
        ([[1, 0], [1]], "rectangle"),
        (np.array([[np.nan]]), "NaN"),
        (7, "int is no graph"),
    ],
)
def test_bad_graphs(source, message):
    with pytest.raises(InputError, match=message):
        as_graph(source)
