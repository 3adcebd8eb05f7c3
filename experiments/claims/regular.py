"""Claims about regular graphs: Section 3 and Theorem 9.2."""

from collections.abc import Iterator
from fractions import Fraction

from experiments.claims import measure
from experiments.claims.findings import Finding, always, tends_to
from experiments.claims.measure import Rng
from game import generate
from game.families.building import biclique, disjoint_copies, square
from solvers.max_player.guarantees import regular_degree
from solvers.max_player.paper import analyse


def maximal_matchings(rng: Rng, *, graphs: int = 100) -> Iterator[Finding]:
    outcomes = []
    for _ in range(graphs):
        d = int(rng.integers(2, 5))
        n = int(rng.integers(d + 1, 13))
        smallest = measure.smallest_maximal_matching(measure.drawn("regular", rng, n=n, d=d))
        outcomes.append(smallest * (2 * d - 1) >= d * n)
    claim = "In a d-regular graph every maximal matching, so every π, reaches d/(2d − 1)"
    yield always("Proposition 3.1", claim, outcomes, "graphs with d ≤ 4, n ≤ 12")


def tight_graphs(rng: Rng) -> Iterator[Finding]:
    graphs = {d: generate("tight-regular", d=d) for d in range(2, 7)}
    ratios = {
        d: Fraction(measure.smallest_maximal_matching(graph), graph.max_matching)
        for d, graph in graphs.items()
    }
    yield Finding(
        "Remark 3.2",
        "Some d-regular graph has a maximal matching of just d/(2d − 1)",
        f"{', '.join(map(str, ratios.values()))} at d = 2 to 6",
        "exact",
        all(ratios[d] == Fraction(d, 2 * d - 1) and regular_degree(graphs[d]) == d for d in graphs),
    )


def large_degree(rng: Rng) -> Iterator[Finding]:
    """Complete blocks force n/d paths, where a random regular graph needs very few."""
    points, n = {}, 256
    for d in (2, 4, 8, 16, 32, 64):
        complete = disjoint_copies(square(d, biclique(range(d), range(d))), n // d)
        graphs = complete, measure.drawn("regular", rng, n=n, d=d)
        points[d] = min(analyse(graph).bounds()[4] / n for graph in graphs)
    claim = "On d-regular graphs the guarantee of π₄ rises to 5/9"
    yield tends_to("Corollary 3.3", claim, Fraction(5, 9), points, "d", "guarantee of π₄")


def blocks(rng: Rng) -> Iterator[Finding]:
    cases = [(1, 1), (2, 1), (3, 1), (4, 1), (6, 1), (3, 2)]
    graphs = {(d, t): generate("blocks", d=d, t=t) for d, t in cases}
    ratios = [measure.best_ratio(graph) for graph in graphs.values()]
    shaped = all(regular_degree(graph) == 2 * d for (d, _), graph in graphs.items())
    yield Finding(
        "Theorem 3.5",
        "Some 2d-regular graph with n = 3dt has ρ ≤ 8/9",
        f"ρ = {', '.join(map(str, ratios))} at (d, t) = {', '.join(map(str, cases))}",
        "exact",
        shaped and max(ratios) <= Fraction(8, 9),
    )


def planes(rng: Rng) -> Iterator[Finding]:
    for q, claimed in ((2, Fraction(5, 7)), (3, Fraction(10, 13))):
        found = measure.best_ratio(generate("plane", q=q))
        claim = f"The {q + 1}-regular plane of order {q} has ρ = {claimed}"
        yield Finding(f"Theorem 9.2, order {q}", claim, f"ρ = {found}", "exact", found == claimed)
