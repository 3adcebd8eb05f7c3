"""Random symmetries for a walk to keep, each as the orbits into which it sorts the possible edges.

At [item, buyer], an array of orbits has the bitsets of all edges that go with that one.
"""

from math import gcd
from random import Random

import numpy as np

from game.compiled.arrays import LongBuffer

Permutation = list[int]
# One permutation for each generator of a group, all of the same vertices.
Action = list[Permutation]

_PLAIN_SHARE = 0.15
# A group permutes up to so many points, whose colourings are the vertices.
_MOST_POINTS = 9
_AFFINE_SHARE = 0.25
_COLOURINGS = 24
# A side is the draw with the fewest orbits out of up to so many. More make it more symmetric.
_MOST_DRAWS = 40
# With more orbits of edges than this, a walk would not get far in its task.
_MOST_ORBITS = 60


def one_permutation(n: int, rng: Random) -> LongBuffer:
    """The orbits of one random permutation of each side, or now and then of none."""
    order = 1 if rng.random() < _PLAIN_SHARE else min(rng.randint(2, n + 1), rng.randint(2, n + 1))
    return _edge_orbits([_permutation(n, order, rng)], [_permutation(n, order, rng)])


def group_with_twins(n: int, rng: Random) -> LongBuffer:
    """The orbits of a random group that permutes kinds of items and of buyers.

    A kind stands for some twins, which have the same neighbours. It is a colouring of the points on
    which the group acts, so the subsets family is among these graphs, and so are cyclic planes.
    """
    while True:
        group = _group(n, rng)
        actions = _small_actions(group, n, rng)
        (items, item_kind), (buyers, buyer_kind) = (_side(actions, n, rng) for _ in range(2))
        labels = _orbit_labels(items, buyers)[np.ix_(item_kind, buyer_kind)]
        if len(np.unique(labels)) <= _MOST_ORBITS:
            return _as_bitsets(labels)


def _permutation(n: int, order: int, rng: Random) -> Permutation:
    """A random permutation whose cycles' lengths divide `order`; most are as long as can be."""
    image, rest = [0] * n, rng.sample(range(n), n)
    while rest:
        lengths = [length for length in range(1, len(rest) + 1) if order % length == 0]
        length = lengths[-1] if rng.random() < 0.9 else rng.choice(lengths)
        cycle, rest = rest[:length], rest[length:]
        for place, vertex in enumerate(cycle):
            image[cycle[place - 1]] = vertex
    return image


def _group(n: int, rng: Random) -> Action:
    """Maps x → ax + b modulo up to n, or two permutations of a few points."""
    if rng.random() < _AFFINE_SHARE:
        points = rng.randint(1, n)
        factor = rng.choice([a for a in range(1, points + 1) if gcd(a, points) == 1])
        return [[(a * x + b) % points for x in range(points)] for a, b in ((1, 1), (factor, 0))]
    points = rng.randint(3, _MOST_POINTS)
    return [_permutation(points, rng.randint(2, points), rng) for _ in range(2)]


def _small_actions(group: Action, most: int, rng: Random) -> list[Action]:
    """The group's action on each of some orbits of colourings with at most `most` members."""
    points = len(group[0])
    found = {frozenset([(0,) * points]): [[0] for _ in group]}
    for _ in range(_COLOURINGS):
        colours = [0] * points
        for point in rng.sample(range(points), rng.randint(1, min(points, 4))):
            colours[point] = 1 + (rng.random() < 0.2)
        orbit, action = [tuple(colours)], [[] for _ in group]  # type: ignore[var-annotated]
        for member in orbit:
            for generator, images in zip(group, action, strict=True):
                image = tuple(member[point] for point in generator)
                if image not in orbit:
                    orbit.append(image)
                images.append(orbit.index(image))
            if len(orbit) > most:
                break
        else:
            found[frozenset(orbit)] = action
    return list(found.values())


def _side(actions: list[Action], n: int, rng: Random) -> tuple[Action, list[int]]:
    """The action on the kinds of one side, and the kind of each of its n vertices."""

    def draw() -> list[tuple[Action, int]]:
        parts, left = [], n
        while left:
            fitting = [action for action in actions if len(action[0]) <= left]
            (action,) = rng.choices(fitting, [len(action[0]) ** 2 for action in fitting])
            most = left // len(action[0])
            twins = most if rng.random() < 0.3 else rng.randint(1, most)
            parts.append((action, twins))
            left -= twins * len(action[0])
        return parts

    draws = [draw() for _ in range(rng.randint(1, _MOST_DRAWS))]
    # A side of fixed kinds alone has few orbits, but the group does nothing there.
    parts = min(draws, key=lambda parts: sum(1 + (len(a[0]) == 1) for a, _ in parts))
    whole: Action = [[] for _ in actions[0]]
    kinds: list[int] = []
    for action, twins in parts:
        first = len(whole[0])
        kinds += [first + kind for kind in range(len(action[0])) for _ in range(twins)]
        for images, generator in zip(whole, action, strict=True):
            images += [first + image for image in generator]
    return whole, kinds


def _edge_orbits(items: Action, buyers: Action) -> LongBuffer:
    return _as_bitsets(_orbit_labels(items, buyers))


def _orbit_labels(items: Action, buyers: Action) -> LongBuffer:
    """At [item, buyer], a number that just the pairs of one orbit share."""
    labels = np.arange(len(items[0]) * len(buyers[0])).reshape(len(items[0]), -1)
    moves = [np.ix_(one, other) for one, other in zip(items, buyers, strict=True)]
    while True:
        lowest: LongBuffer = np.minimum.reduce([labels, *(labels[move] for move in moves)])
        if (lowest == labels).all():
            return labels
        labels = lowest


def _as_bitsets(labels: LongBuffer) -> LongBuffer:
    n = len(labels)
    bitsets = np.zeros((n * n, n), np.int64)
    np.bitwise_or.at(bitsets, (labels, np.arange(n)[:, None]), 1 << np.arange(n))
    return bitsets[labels]
