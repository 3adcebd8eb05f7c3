"""Small markets with unequal copies, and the same markets with every edge written out."""

import random
from itertools import chain

import welfare_oracles

from game import Graph, with_copies
from game.inputs.valuations_like import as_valuations


def seat_market(seed, buyers=10, courses=5, most_seats=4):
    rng = random.Random(seed)
    names = "abcdefghijkl"[: rng.randint(1, courses)]
    most_choices = min(len(names), rng.randint(2, 3))
    wants = {
        buyer: rng.sample(names, rng.randint(min(most_choices, buyer % 4), most_choices))
        for buyer in range(rng.randint(buyers // 2, buyers))
    }
    seats = {name: rng.randint(1, most_seats) for name in names}
    return with_copies(Graph.from_dict(wants, names), seats)


def written_out(graph):
    return Graph.from_dict(graph.to_dict(), graph.items)


def copies_of(graph):
    groups = {}
    for label in graph.items:
        groups.setdefault(label.partition(" (")[0], []).append(label)
    return groups


def interleaved(graph, seed):
    """An order in which some of the courses are cut in two."""
    rng, runs = random.Random(seed), []
    for copies in copies_of(graph).values():
        cut = rng.choice([0, rng.randrange(len(copies))])
        runs += [copies[:cut], copies[cut:]]
    return list(chain.from_iterable(rng.sample(runs, len(runs))))


def valued_seats(seed, buyers=6, courses=3):
    """A market with copies, the matrix of its copies, and each copy's course."""
    rng, values = random.Random(seed), welfare_oracles.random_values(seed, buyers, courses)
    counts = [rng.randint(1, 3) for _ in values[0]]
    course_of = [course for course, count in enumerate(counts) for _ in range(count)]
    market = with_copies(as_valuations(values), dict(enumerate(counts, 1)))
    return market, [[row[course] for course in course_of] for row in values], course_of
