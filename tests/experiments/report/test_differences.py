"""Paired differences, against scipy and by simulation."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from statistics import mean

import pytest
from made_up_results import game, results_of
from scipy import stats
from seeding import seeds

from experiments.report.differences import differences, holm, paired
from experiments.report.selection import select
from experiments.report.statistics import Span
from experiments.report.tables import tables
from game import generate
from solvers import solve

FAMILIES = "regular:n=10", "regular:n=20", "planted:n=20"
STRATEGIES = "paper", "degree", "peel", "random"


def exact(gaps):
    return [Span(Fraction(gap), Fraction(gap)) for gap in gaps]


def games_of(strategy, values, group="g"):
    return [game(f"{group}{k}", v, strategy=strategy, group=group) for k, v in enumerate(values)]


def records(name, games, **picks):
    (table,) = (t for t in tables(select(results_of(games), **picks)) if t.name == name)
    return table.records()


def test_exact_games_get_scipys_paired_test_over_distinct_graphs():
    ours, theirs = [9, 8, 9, 7, 8], [7, 8, 6, 7, 6]
    repeats = [game("g0", sold) for sold in (8, 10)]
    same_graph = game("g1", 8) | {"graph": "another name"}
    found = differences([*games_of("a", ours), *repeats, same_graph, *games_of("b", theirs)])
    test = stats.ttest_rel([v / 10 for v in ours], [v / 10 for v in theirs])
    ahead, behind = found["g", "a", "b"], found["g", "b", "a"]
    assert (ahead.compared, ahead.mean.lower) == (5, Fraction(7, 50))
    assert ahead.p == behind.p == pytest.approx(test.pvalue)
    assert ahead.interval == pytest.approx(test.confidence_interval())
    assert behind.interval == (-ahead.interval.upper, -ahead.interval.lower)


def test_equal_differences_get_the_sign_test_and_no_interval():
    for count in range(1, 9):
        found = paired(exact([1] * count))
        assert found.interval is None
        assert found.p == pytest.approx(stats.binomtest(count, count).pvalue)
    assert paired(exact([0] * 50)).p == 1


def test_holms_correction_by_hand():
    assert holm([0.04, 0.01, 0.03, 0.005, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.025, 0.9])


def test_no_way_to_settle_the_open_games_weakens_a_claim():
    for seed in seeds(60):
        rng = random.Random(seed)
        lowers = [rng.choice([-1, 1, 2, 2, 2]) for _ in range(rng.randint(2, 5))]
        bounds = [(low, low + rng.choice([0, 0, 1, 3])) for low in lowers]
        unsettled = paired([Span(*map(Fraction, ends)) for ends in bounds])
        for values in product(*(range(low, high + 1) for low, high in bounds)):
            settled = paired(exact(values))
            assert settled.p <= unsettled.p + 1e-12
            if settled.interval:
                assert unsettled.interval.lower <= settled.interval.lower + 1e-12
                assert unsettled.interval.upper >= settled.interval.upper - 1e-12


@pytest.mark.parametrize(
    ("status", "verdict"),
    [("out of time", "not shown"), ("failed", "not shown"), ("not applicable", "better")],
)
def test_a_strategy_is_not_judged_by_the_graphs_that_it_finished(status, verdict):
    ours = games_of("a", [9] * 20)
    ours[10:] = [own | {"status": status} for own in ours[10:]]
    assert differences(ours + games_of("b", [8] * 20))["g", "a", "b"].verdict == verdict


def test_a_loss_in_one_group_is_not_hidden_by_wins_in_another():
    games = games_of("paper", [7] * 24, "easy") + games_of("mine", [8, 9] * 12, "easy")
    games += games_of("paper", [8] * 10, "hard") + games_of("mine", [7] * 8 + [8] * 2, "hard")
    verdicts = [(r["graphs"], r["strategy"], r["verdict"]) for r in records("differences", games)]
    assert verdicts == [("easy", "mine", "better"), ("hard", "mine", "worse")]
    wins = [(row["graphs"], row["wins"], row["losses"]) for row in records("pairs", games)]
    assert wins == [("easy", 0, 24), ("hard", 8, 0)]


def test_picking_and_the_baseline_change_no_p_value():
    games = games_of("a", [7, 7, 8, 6]) + games_of("b", [9, 8, 9, 9]) + games_of("c", [7, 8, 7, 7])
    first, *_ = records("differences", games)
    (picked,) = records("differences", games, strategies={"a": "A", "b": "B"}, baseline="b")
    assert (picked["strategy"], picked["against"]) == ("A", "B")
    assert picked["corrected_p"] == first["corrected_p"] > first["p"]
    assert picked["mean_difference_lower"] == -first["mean_difference_lower"] == -0.175


@cache
def population(family):
    """For each of many graphs, the ratio of each strategy."""
    graphs = (generate(f"{family},seed={seed}") for seed in range(400))
    return [[solve(g, pi, seed=k).ratio for pi in STRATEGIES] for k, g in enumerate(graphs)]


@pytest.mark.slow
@pytest.mark.parametrize("count", [5, 10, 20, 50])
def test_the_intervals_cover_the_true_mean(count):
    """Run with -s to see the figures of docs/methods/statistics.md."""
    rng, covered = random.Random(count), []
    for family, (one, other) in product(FAMILIES, combinations(range(len(STRATEGIES)), 2)):
        gaps = exact(ratios[one] - ratios[other] for ratios in population(family))
        truth = mean(gap.lower for gap in gaps)
        intervals = (paired(rng.choices(gaps, k=count)).interval for _ in range(200))
        covered += [low <= truth <= high for low, high in filter(None, intervals)]
    print(f"\n{count} graphs: {len(covered)} intervals, coverage {mean(covered):.3f}")
    assert 0.93 <= mean(covered) <= 0.99


@pytest.mark.slow
@pytest.mark.parametrize("count", [3, 5, 10, 20, 50])
def test_false_alarms_are_rare(count):
    """Shuffling the strategies' results on each graph makes them all equally good."""
    rng, alarms = random.Random(count), []
    for _ in range(400):
        p_values = []
        for family in FAMILIES:
            rows = [rng.sample(row, len(row)) for row in rng.choices(population(family), k=count)]
            for one, other in combinations(range(len(STRATEGIES)), 2):
                p_values.append(paired(exact(row[one] - row[other] for row in rows)).p)
        alarms.append(min(holm(p_values)) <= 0.05)
    print(f"\n{count} graphs: false alarms {mean(alarms):.3f}")
    assert mean(alarms) <= 0.075
