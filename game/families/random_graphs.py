"""Random graphs. The same seed gives the same graph."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from game.compiled.arrays import FloatBuffer
from game.errors import InputError
from game.families.building import Edges, at_least, diagonal, square
from game.graph import Graph, numbered
from game.limits import check_size
from game.market.copies import copied_graph

# The deviations of the logarithms of `skewed`'s weights, near those of film ratings.
_BUYER_SPREAD, _ITEM_SPREAD = 0.9, 1.5
# For more than this part of the items, drawing until enough differ is the slower way.
_MANY_DRAWS = 0.1
# The spread of the log of a course's popularity, and the range of its size against the mean.
_COURSE_SPREAD, _COURSE_SIZES = 0.6, (0.7, 1.3)


def planted(*, n: int, d: float = 2, seed: int = 0) -> Graph:
    """A hidden perfect matching plus d·n random edges; one that is drawn twice counts once."""
    at_least(1, n=n)
    rng = _generator(seed)
    noise = _random_edges(n, d, rng)
    return square(n, noise, (np.arange(n), rng.permutation(n)))


def hamiltonian(*, n: int, d: float = 1, seed: int = 0) -> Graph:
    """The cycle in which buyer i wants items i and i + 1, plus d·n random edges."""
    at_least(2, n=n)
    noise = _random_edges(n, d, _generator(seed))
    return square(n, noise, diagonal(n), (np.arange(n), (np.arange(n) + 1) % n))


def regular(*, n: int, d: int = 3, seed: int = 0) -> Graph:
    """A d-regular graph: d disjoint random perfect matchings. Close to uniform, not exactly so."""
    at_least(1, n=n, d=d)
    if d > n:
        raise InputError(f"d must be at most n = {n}, not {d}")
    check_size(2 * n, n * d)
    rng = _generator(seed)
    # Below half density a clash can always be swapped away; above it, draw the complement.
    matchings = np.empty((min(d, n - d), n), dtype=int)
    for count, matching in enumerate(matchings):
        earlier = matchings[:count]
        matching[:] = rng.permutation(n)
        for buyer in np.flatnonzero((earlier == matching).any(axis=0)):
            while matching[buyer] in earlier[:, buyer]:
                other = rng.integers(n)
                if matching[buyer] not in earlier[:, other]:
                    matching[[buyer, other]] = matching[[other, buyer]]
    buyers = np.broadcast_to(np.arange(n), matchings.shape)
    if len(matchings) == d:
        return square(n, (buyers, matchings))
    complement = np.ones((n, n), dtype=bool)
    complement[buyers, matchings] = False
    rows, columns = np.nonzero(complement)
    return square(n, (rows, columns))


def skewed(*, n: int, buyers: int | None = None, d: float = 3, seed: int = 0) -> Graph:
    """Like ratings: n items, and n or `buyers` buyers who want about d each, with uneven degrees.

    Each vertex has a log-normal weight. The buyers share the edges by their weights, and draw their
    items by the items'. Popular items come first, as they tend to in a log. A hidden matching
    covers the smaller side. No buyer gets more than n items, so a d near n is not reached.
    """
    buyers = n if buyers is None else buyers
    at_least(1, n=n, buyers=buyers)
    at_least(0, d=d)
    if d > n:
        raise InputError(f"d must be at most n = {n}, not {d}")
    check_size(buyers + n, 0)
    check_size(buyers + n, round(d * buyers) + buyers)
    rng = _generator(seed)
    keenness = rng.lognormal(sigma=_BUYER_SPREAD, size=buyers)
    popularity = np.sort(rng.lognormal(sigma=_ITEM_SPREAD, size=n))[::-1]
    degrees = np.minimum(rng.multinomial(round(d * buyers), keenness / keenness.sum()), n)
    matched = min(buyers, n)
    rows = np.r_[np.repeat(np.arange(buyers), degrees), rng.permutation(buyers)[:matched]]
    wanted = _distinct_draws(popularity / popularity.sum(), degrees, rng)
    columns = [*chain.from_iterable(wanted), *rng.permutation(n)[:matched]]
    return Graph.from_indices(numbered(buyers), numbered(n), rows, columns)


def seats(
    *, n: int, courses: int | None = None, d: int = 3, spare: float = 0.03, seed: int = 0
) -> Graph:
    """n students who each choose d courses, of uneven popularity. The seats are the copies.

    Each course has a log-normal weight, by which the students draw their choices. The courses'
    sizes vary, whatever their popularity, and add up to the students and a `spare` part more.
    By default the number of courses grows as the root of n.
    """
    at_least(1, n=n)
    courses = max(d, math.isqrt(2 * n)) if courses is None else courses
    at_least(1, courses=courses, d=d)
    at_least(0, spare=spare)
    if d > courses:
        raise InputError(f"d must be at most courses = {courses}, not {d}")
    check_size(n + courses, n * d)
    total = max(courses, round(min(n * (1 + spare), 1e30)))
    check_size(n + total, 0)
    rng = _generator(seed)
    popularity = rng.lognormal(sigma=_COURSE_SPREAD, size=courses)
    sizes = rng.uniform(*_COURSE_SIZES, size=courses)
    copies = 1 + rng.multinomial(total - courses, sizes / sizes.sum())
    wanted = _distinct_draws(popularity / popularity.sum(), [d] * n, rng)
    rows, columns = np.repeat(np.arange(n), d), list(chain.from_iterable(wanted))
    graph = Graph.from_indices(numbered(n), numbered(courses), rows, columns)
    return copied_graph(graph, copies.tolist())


def _distinct_draws(
    chances: FloatBuffer, counts: Iterable[int], rng: np.random.Generator
) -> Iterator[list[int]]:
    """For each count, so many different indices. `rng.choice` takes linear time even for few."""
    ends = np.cumsum(chances)[:-1]
    for count in counts:
        if count > _MANY_DRAWS * len(chances):
            yield rng.choice(len(chances), count, replace=False, p=chances).tolist()
            continue
        drawn: dict[int, None] = {}
        size = count
        while len(drawn) < count:
            drawn |= dict.fromkeys(np.searchsorted(ends, rng.random(size)).tolist())
            size *= 2
        yield list(drawn)[:count]


def _generator(seed: int) -> np.random.Generator:
    at_least(0, seed=seed)
    return np.random.default_rng(seed)


def _random_edges(n: int, d: float, rng: np.random.Generator) -> Edges:
    at_least(0, d=d)
    check_size(2 * n, 0)
    count = round(min(d * n, 1e30))
    check_size(2 * n, count + 2 * n)
    return rng.integers(n, size=count), rng.integers(n, size=count)
