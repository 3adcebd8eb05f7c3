"""Regular graphs whose items come in copies, and on which every π does badly.

docs/methods/regular-graphs.md has the theorems.
"""

from itertools import combinations
from math import comb

import numpy as np

from game.families.building import at_least, square
from game.graph import Graph
from game.limits import check_size

# From here on even the smallest graph is far past the size limit, and slow to count.
_LARGEST_K = 60


def subsets(*, k: int = 1, c: int = 2) -> Graph:
    """Each (k + 1)-subset of k + c(k + 1) points wants c copies of its k-subsets. ρ < 3/4 at k = 1.

    Subsets are in lexicographic order. The items list all first copies, then all second ones, and
    so on.
    """
    at_least(1, k=k, c=c)
    degree = c * (k + 1)
    n = comb(k + degree, min(k, _LARGEST_K) + 1)
    check_size(2 * n, n * degree)
    points = range(k + degree)
    kinds = {subset: number for number, subset in enumerate(combinations(points, k))}
    wanted = [[kinds[part] for part in combinations(own, k)] for own in combinations(points, k + 1)]
    items = np.array(wanted)[..., None] + len(kinds) * np.arange(c)
    return square(n, (np.repeat(np.arange(n), degree), items))


def board(*, d: int = 3) -> Graph:
    """Each square of a d × d board wants the ⌈d/2⌉ items of its row and the ⌊d/2⌋ of its column.

    The items list a copy for each row, then one for each column, and so on by turns.
    """
    at_least(1, d=d)
    check_size(2 * d * d, d**3)
    row, column, turn = np.indices((d, d, d))
    return square(d * d, (row * d + column, turn * d + np.where(turn % 2, column, row)))
