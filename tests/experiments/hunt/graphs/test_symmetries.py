"""The symmetries that a walk keeps."""

from random import Random

import numpy as np
import pytest
from seeding import seeds

from experiments.hunt.graphs import symmetries


@pytest.mark.parametrize("draw", [symmetries.one_permutation, symmetries.group_with_twins])
def test_orbits_sort_all_edges_into_classes(draw):
    for seed in seeds(30):
        n = 1 + seed
        orbits = draw(n, Random(seed))
        assert all(orbits[item, buyer, item] >> buyer & 1 for item, buyer in np.ndindex(n, n))
        distinct = np.unique(orbits.reshape(-1, n), axis=0)
        assert (distinct.sum(axis=0) == 2**n - 1).all()
