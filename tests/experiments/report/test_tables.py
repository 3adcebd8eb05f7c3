"""The report's tables."""

from made_up_results import game, results_of

from experiments.report.selection import select
from experiments.report.tables import Table, tables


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
