"""What is proved about the prefixes of π."""

import numpy as np

from solvers.min_player.dense.prefix_bounds import Earliest


def test_postponing_moves_the_later_items_too():
    earliest = Earliest(np.array([0, 1, 1, 0, 1, 1, 1], bool))
    earliest.postpone(2, 3)
    assert earliest.item[1:].tolist() == [1, 4, 5, 6, 7]
    assert (earliest.bound, earliest.most_before(5)) == (4, 2)
    earliest.postpone(1, 0)
    assert earliest.item[1:].tolist() == [1, 4, 5, 6, 7]
    assert earliest.findings == [(2, 3, None)]
