"""The report's tables."""

from fractions import Fraction

from made_up_results import game, results_of

from experiments.report.selection import select
from experiments.report.table import Command, Probability, Table
from experiments.report.tables import tables


def test_labels_are_escaped_in_markdown_and_latex():
    table = Table("t", "", "", ["graphs", "games"], [["a_b|50% & π₁ ≥ [x]", 2]])
    assert r"| a\_b\|50% \& π₁ ≥ \[x] | 2 |" in table.markdown()
    assert r"a\_b$|$50\% \& $\pi$$_1$ $\ge$ {[}x{]} & 2 \\" in table.latex()


def test_the_distance_from_the_best_order_keeps_bounds_as_bounds():
    games = [
        game("x", 8, strategy="optimal") | {"best_possible": 8},
        game("y", 7, strategy="optimal") | {"best_possible": 9},
        *(game("x", 6), game("y", 8), game("no ceiling", 5)),
    ]
    (table,) = (t for t in tables(select(results_of(games), ["a"])) if t.name == "shortfall")
    assert table.texts() == [["g", "a", "2", "0", "[0.100, 0.150]", "0.200"]]


def test_latex_drops_only_the_columns_that_say_nothing_new():
    def header(name, games):
        (table,) = (t for t in tables(select(results_of(games))) if t.name == name)
        return set(table.latex().split("\\toprule\n")[1].split(" \\\\")[0].split(" & "))

    counts, exact = {"games", "solved", "exact", "overran"}, [game("x", 6), game("y", 8)]
    assert header("summary", exact) & (counts | {"seconds"}) == {"games"}
    late = game("z", 6, 7) | {"overrun": 1.0}
    assert header("summary", [*exact, late]) & counts == {"games", "exact", "overran"}
    old = game("z", 6) | {"strategy_seconds": None, "adversary_seconds": None}
    assert {title for title in header("summary", [old]) if "seconds" in title} == {"seconds"}
    even = [*exact, game("x", 7, strategy="b"), game("y", 7, strategy="b")]
    assert header("pairs", even) >= {"wins", "ties", "losses"}


def test_signs_flags_and_p_values_survive_typesetting():
    row = [Fraction(-1, 8), Probability(0.05001), Probability(1e-9), Command("a --pi 'b  c'")]
    table = Table("t", "", "", ["gap", "p", "q", "replay"], [row])
    assert r"$-$0.125 & 0.0501 & $<$0.0001 & a -{}-pi 'b  c' \\" in table.latex()


def test_the_summary_names_the_graph_that_is_proved_worst():
    bounds = [(7,), (5, 9), (6,)]
    games = [game(f"f:n={n},d=3", *ends, group="f:d=3") for n, ends in enumerate(bounds)]
    summary = tables(select(results_of(games)))[0]
    (row,) = summary.records()
    assert (row["worst_graph"], row["worst_ratio_upper"]) == ("f:n=2,d=3", 0.6)
    assert (row["strategy_seconds"], row["adversary_seconds"]) == (0.25, 0.75)
    assert "& n=2 &" in summary.latex()
