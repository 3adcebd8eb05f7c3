"""The matching of the most value."""

import numpy as np
from seeding import seeds

from game.inputs.valuations_like import as_valuations


def test_the_best_matching_agrees_with_scipy():
    from scipy.optimize import linear_sum_assignment

    for seed in seeds(10):
        rng = np.random.default_rng(seed)
        matrix = rng.integers(0, 2 + seed**2, (40, 30 + 2 * seed))
        matrix *= rng.random(matrix.shape) < 0.2
        most = matrix[linear_sum_assignment(matrix, maximize=True)].sum()
        assert as_valuations(matrix).max_welfare == most
