"""numpy's and scipy's files."""

import io
import random
from contextlib import suppress

import numpy as np
import pytest
from sample_files import saved
from scipy import sparse
from sheets import read, refusal, values

from game import Graph, InputError
from game.formats import read_order
from game.inputs.valuations_like import as_valuations

KINDS = ("csr", "csc", "coo", "bsr", "dia")


def files_of(matrix):
    dense = [saved(save, matrix) for save in (np.save, np.savez, np.savez_compressed)]
    return dense + [saved(sparse.save_npz, sparse.coo_array(matrix).asformat(k)) for k in KINDS]


@pytest.mark.parametrize("dtype", [bool, np.uint8, int, np.float32, float])
def test_a_file_reads_as_its_array(dtype):
    matrix = (np.random.default_rng(1).integers(0, 3, (4, 5)) * 1.1).astype(dtype)
    for data in files_of(matrix):
        assert read(data) == read(data, format="matrix") == Graph.from_matrix(matrix)
        assert values(data) == as_valuations(matrix).to_dict()


def test_rows_that_may_be_edges_are_a_question():
    data = saved(np.save, np.array([[1, 5], [2, 5], [3, 4]]))
    assert [read(data, **offer).edge_count for offer in refusal(read, data).offers] == [6, 3]


def test_one_of_several_arrays():
    data = saved(np.savez, costs=np.eye(2), bids=np.array([[0, 4]]))
    assert values(data, values="bids") == values(data, index=2) == {"1": {"2": 4}}


def test_an_order():
    assert read_order(io.BytesIO(saved(np.save, np.array([2, 3, 1]))), "123") == ["2", "3", "1"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(np.save, np.array([[{}]], dtype=object)), "pickled"),
        (saved(np.savez, np.array([[{}]], dtype=object)), "pickled"),
        (saved(np.save, np.zeros(3)), "no matrix"),
        (saved(np.save, np.array([[np.nan]])), "NaN"),
        (saved(np.save, np.eye(9))[:-9], "damaged"),
        (saved(sparse.save_npz, sparse.coo_array((10**9, 10**9))), "past the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files(data, cause):
    assert cause in str(refusal(read, data))


def test_damage_raises_only_the_input_error():
    rng, refused = random.Random(0), 0
    for data in files_of(np.eye(3)) * 10:
        damaged = bytearray(data)
        damaged[rng.randrange(len(data))] = rng.randrange(256)
        refused += 1
        with suppress(InputError):
            read(bytes(damaged))
            refused -= 1
    assert refused > 20
