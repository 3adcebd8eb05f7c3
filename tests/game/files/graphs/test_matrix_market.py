"""Matrix Market."""

import io

import numpy as np
import pytest
import scipy.io
from sample_files import MTX
from scipy import sparse
from seeding import seeds
from sheets import read

from game import Graph


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("layout", [np.asarray, sparse.coo_array])
def test_matrix_market_from_scipy(symmetry, layout):
    for seed in seeds(10):
        a = np.random.default_rng(seed).choice([0, 0, 0, 1, 2j], (5, 5))
        a = {"symmetric": a + a.T, "skew-symmetric": a - a.T, "hermitian": a + a.T.conj()}.get(
            symmetry, a[:3]
        )
        out = io.BytesIO()
        scipy.io.mmwrite(out, layout(a), symmetry=symmetry)
        assert read(out.getvalue()) == Graph.from_matrix(a != 0)


def test_version_1_labels_open():
    labels = '% maxmin labels, version 1\n% buyer "a"\n% item "b"\n'
    assert read(MTX + labels + "1 1 1\n1 1\n").edges() == [("a", "b")]
