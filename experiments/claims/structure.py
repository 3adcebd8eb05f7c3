"""Claims about graphs with a special structure, and about the greedy matching itself."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, takewhile

import numpy as np

from experiments.claims import measure
from experiments.claims.findings import Finding, always, at_least
from experiments.claims.measure import Rng
from game import Graph, blocking_pairs, generate, greedy
from game.compiled.arrays import frozen
from game.families.building import square
from solvers import NotApplicable, order
from solvers.min_player.dead_sets import killing_order


def perfect_orders(rng: Rng, *, graphs: int = 300) -> Iterator[Finding]:
    outcomes, perfect = [], 0
    for _ in range(graphs):
        graph = measure.drawn("planted", rng, n=rng.integers(3, 7), d=rng.uniform(0.5, 3))
        exists = any(measure.ratio(graph, pi) == 1 for pi in measure.every_order(graph))
        perfect += exists
        try:
            outcomes.append(measure.ratio(graph, measure.ranked(graph, "perfect")) == 1)
        except NotApplicable:
            outcomes.append(not exists)
    claim = "The algorithm of Section 5 finds a perfect π exactly when there is one"
    cases = f"graphs with n ≤ 6, against every π; {perfect} have one"
    yield always("Theorem 1.1", claim, outcomes, cases)


def unique_matching(rng: Rng, *, graphs: int = 200) -> Iterator[Finding]:
    ratios = []
    for _ in range(graphs):
        # A graph's perfect matching is unique exactly when its matrix can be made triangular.
        n = int(rng.integers(2, 41))
        rows, columns = np.nonzero(
            np.triu(rng.random((n, n)) < rng.random()) | np.eye(n, dtype=bool)
        )
        graph = square(n, (rng.permutation(n)[rows], rng.permutation(n)[columns]))
        ratios.append(measure.ratio(graph, measure.ranked(graph, "topological")))
    claim = "With a unique perfect matching, ρ = 1"
    yield at_least("Proposition 2.2", claim, ratios, Fraction(1), "graphs")


def hamiltonian_order(rng: Rng, *, graphs: int = 400) -> Iterator[Finding]:
    ratios = []
    for number in range(graphs):
        # Every n in turn, since the proof treats even n, odd n and n = 18k + 11 apart.
        graph = measure.drawn("hamiltonian", rng, n=3 + number % 30, d=rng.uniform(0, 3))
        ratios.append(measure.ratio(graph, measure.ranked(graph, "hamiltonian")))
    claim = "On a Hamiltonian graph, alternate items along the cycle secure 5/9"
    yield at_least("Theorem 6.1", claim, ratios, Fraction(5, 9), "graphs")


def bad_sets(rng: Rng) -> Iterator[Finding]:
    counts = {n: _count_bad_sets(generate("bad-sets", n=n)) for n in (4, 8, 12, 16)}
    yield Finding(
        "Proposition 6.9",
        "Some graph has 2^(n/4) sets of n/2 items that a π and a σ can leave unsold",
        f"{', '.join(map(str, counts.values()))} sets at n = {', '.join(map(str, counts))}",
        "exact",
        all(count >= 2 ** (n // 4) for n, count in counts.items()),
    )


def _count_bad_sets(graph: Graph) -> int:
    items = range(len(graph.items))
    count = 0
    for half in combinations(items, len(items) // 2):
        # A set is easiest to leave unsold when it is ranked last.
        pi = frozen([*(item for item in items if item not in half), *half])
        count += killing_order(graph, pi, frozen(half)) is not None
    return count


def slow_upgrading(rng: Rng, *, levels: int = 6) -> Iterator[Finding]:
    sizes = [2**level for level in range(1, levels + 1)]
    rounds = [_rounds_at_one_half(generate("doubling", n=n), latest=True) for n in sizes]
    sparse = [_rounds_at_one_half(_sparse_doubling(n), latest=True) for n in sizes]
    others = [_rounds_at_one_half(generate("doubling", n=n), latest=False) for n in sizes]

    def listed(numbers: list[int]) -> str:
        return ", ".join(map(str, numbers))

    yield Finding(
        "Section 7",
        "Iterative upgrading can stay at one half for log n rounds, given Figure 5's first order "
        "and, of the worst σ in each round, the one that it shows",
        f"{listed(rounds)} rounds at n = {listed(sizes)}; {listed(others)} with our solver's "
        "worst σ",
        "exact",
        [2**count for count in rounds] == sizes and sparse == rounds,
    )


def _sparse_doubling(n: int) -> Graph:
    """As Section 7's text has it, each doubling adds just one edge for each buyer of a copy."""
    graph = generate("doubling", n=n)
    buyers, items = graph.wants.sources(), graph.wants.to
    near = np.bitwise_count(buyers ^ items) <= 1
    return square(n, (buyers[near], items[near]))


def _rounds_at_one_half(graph: Graph, latest: bool) -> int:
    n = len(graph.items)
    settings = {"rounds": n.bit_length(), "start": graph.items[::-1], "latest": latest}
    trace = order(graph, "iterative", parameters=settings).details["trace"]
    return len(list(takewhile(lambda step: step["lower"] == step["upper"] == n // 2, trace)))


def stable_matchings(rng: Rng, *, graphs: int = 200) -> Iterator[Finding]:
    outcomes = []
    for _ in range(graphs):
        graph = measure.drawn("planted", rng, n=rng.integers(2, 7), d=rng.uniform(0.5, 3))
        pi, sigma = rng.permutation(graph.items), rng.permutation(graph.buyers)
        stable = [m for m in _matchings(graph) if not blocking_pairs(graph, pi, sigma, m)]
        outcomes.append(stable == [greedy(graph, pi, sigma)])
    claim = "The greedy matching is the only stable matching"
    yield always("Proposition 8.1", claim, outcomes, "games with n ≤ 6, against every matching")


def _matchings(graph: Graph) -> list[dict[str, str]]:
    found: list[dict[str, str]] = [{}]
    for buyer, wanted in graph.to_dict().items():
        found += [m | {buyer: item} for m in found for item in wanted if item not in m.values()]
    return found
