"""The report, on a version-1 store whose numbers can be worked out by eye."""

import csv
import re
import sqlite3
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.image import imread
from scipy import stats

from experiments import Results, plot_run, read_results, run_config, write_report
from experiments.report.figures import style
from experiments.report.figures.grids import figures
from experiments.report.figures.strategy_styles import styles
from experiments.report.selection import select
from experiments.report.statistics import Record, Span, head_to_head, summarise
from experiments.report.tables import Table, tables
from experiments.running.store import read_rows
from experiments.running.tasks import Task
from solvers.max_player.strategies import STRATEGIES


@pytest.fixture
def folder(tmp_path):
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as database:
        database.executescript((Path(__file__).parent / "fixtures/store-v1.sql").read_text("utf-8"))
    return tmp_path


def game(graph, lower, upper=None, strategy="a", size=10):
    return {
        "graph": graph, "fingerprint": graph, "strategy": strategy, "max_matching": size,
        "guarantee": 5, "lower": lower, "upper": upper or lower, "seconds": 1.0,
        "status": "interval" if upper else "exact",
    }  # fmt: skip


def test_the_band_is_students_interval_over_graphs_not_repeats():
    games = [game("x", 7), *(game("y", sold) for sold in (7, 8, 9) * 5), game("z", 7), game("w", 8)]
    means = [0.7, 0.8, 0.7, 0.8]
    summary = summarise(games)
    assert summary.mean == (Fraction(3, 4), Fraction(3, 4))
    assert summary.band == pytest.approx(stats.ttest_1samp(means, 0).confidence_interval())
    assert summarise(games[:1]).band is None
    alone = stats.ttest_1samp([0.7, 0.8, 0.9] * 5, 0).confidence_interval()
    assert summarise(games[1:-2]).band == pytest.approx(alone)


def test_bounds_stay_bounds():
    summary = summarise([game("x", 6, 9), game("y", 8)])
    assert summary.mean == (Fraction(7, 10), Fraction(17, 20))
    assert summary.worst == (Fraction(6, 10), Fraction(8, 10))
    thirds = Table("t", "", "", ["mean ratio"], [[Span(Fraction(2, 3), Fraction(5, 6))]])
    assert thirds.texts() == [["[0.666, 0.834]"]]
    assert summarise([game("empty", 0, size=0)]).mean == (1, 1)


def test_strategies_meet_on_the_same_graphs():
    ours = [game("win", 9), game("tie", 7), game("loss", 5, 6), game("open", 7, 8), game("own", 9)]
    theirs = [("win", 6, 8), ("tie", 7), ("loss", 7), ("open", 7, 8)]
    records = head_to_head(ours + [game(*bounds, strategy="b") for bounds in theirs])
    assert records == {("a", "b"): Record(1, 1, 1, 1), ("b", "a"): Record(1, 1, 1, 1)}
    assert head_to_head([game("x", 8), game("x", 7, 8, "b")])["a", "b"] == Record(0, 0, 0, 1)


def test_labels_are_escaped_in_markdown_and_latex():
    table = Table("t", "", "", ["graphs", "games"], [["a_b|50% & π₁ ≥ [x]", 2]])
    assert r"| a\_b\|50% \& π₁ ≥ \[x] | 2 |" in table.markdown()
    assert r"a\_b$|$50\% \& $\pi$$_1$ $\ge$ {[}x{]} & 2 \\" in table.latex()


def test_a_version_1_store_opens_with_the_same_identities(folder):
    statuses = [game["status"] for game in read_results(folder).games]
    assert statuses == ["exact", "interval", "exact", "not applicable", "failed", "pending"]
    assert all(row.id == Task(row.kind, print, row.content).id for row in read_rows(folder))


def test_the_report_has_every_file_and_one_page_that_needs_none(maxmin, folder):
    report = folder / "report"
    report.mkdir()
    (report / "trends.png").write_text("from an earlier config")
    (report / "notes.txt").write_text("the user's own")
    result = maxmin("report", folder)
    assert result.status == 1 and "the worker died" in result.err
    assert "[0.571, 0.715]" in result.out
    assert {path.name for path in report.iterdir()} == {
        *(
            f"{n}.{e}"
            for n in ("ratio", "guarantee", "wins", "time")
            for e in ("png", "svg", "pdf")
        ),
        *(
            f"{n}.{e}"
            for n in ("claims", "summary", "sizes", "pairs")
            for e in ("csv", "md", "tex")
        ),
        *("index.html", "games.csv", "notes.txt"),
    }
    page = (report / "index.html").read_text("utf-8")
    assert page.count("<img") == 4 and "<b>" not in page and "&lt;b&gt;" in page
    assert all(link.startswith(("#", "data:")) for link in re.findall('(?:src|href)="(.*?)"', page))
    with (report / "games.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["lower"], row["upper"]) for row in rows[:2]] == [("5", "5"), ("4", "5")]
    assert not rows[0]["group"].startswith("=")


def test_a_brief_report_is_small_and_repeatable(folder):
    first, second = (write_report(folder, folder / out, brief=True) for out in "ab")
    assert {path.suffix for path in first} == {".md", ".csv", ".png"}
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]


def test_the_ratio_figure_draws_an_interval_as_a_bar_and_never_as_a_point(folder):
    with matplotlib.rc_context(style.SETTINGS):
        (panel,) = next(figures(select(read_results(folder)), style.Size())).figure.axes
    points = [y for line in panel.lines if line.get_marker() != "None" for y in line.get_ydata()]
    assert [y for y in points if y > 0] == [5 / 7, 5 / 7]
    (bar,) = (bars for bars in panel.collections if bars.get_linewidth()[0] == 3)
    assert [list(segment[:, 1]) for segment in bar.get_segments()] == [[4 / 7, 5 / 7]]
    assert [text.get_text() for text in panel.texts] == ["1/2", "22/43", "5/9", "2/3"]


def test_a_folder_without_a_run_is_an_input_error(maxmin, tmp_path):
    result = maxmin("report", tmp_path / "nothing")
    assert result.status == 2 and "holds no results" in result.err


def test_an_unfinished_optimal_is_an_interval_that_cannot_lose(tmp_path):
    config = tmp_path / "short.toml"
    config.write_text('strategies = ["optimal", "peel"]\ngraphs = ["fano"]\ntime_limit = 1e-9')
    run_config(config, tmp_path / "out", jobs=1)
    cut_short, _ = read_results(tmp_path / "out").games
    assert cut_short["lower"] == cut_short["upper"] == 5 < cut_short["best_possible"]
    assert cut_short["status"] == "interval"
    assert summarise([cut_short]).mean == (Fraction(5, 7), Fraction(cut_short["best_possible"], 7))
    rival = game("x", 9, strategy="b")
    records = head_to_head([game("x", 8) | {"best_possible": 9}, rival])
    assert records["a", "b"] == Record(0, 0, 0, 1)


def test_strategies_and_groups_are_picked_ordered_and_renamed(maxmin, folder):
    picks = "--strategy", "peel=Ours", "--strategy", "paper", "--group", "=<b>=Fano"
    answer = maxmin("report", folder, "--brief", "--json", "--size", "4x3", *picks).json()
    rows = [(row["graphs"], row["strategy"]) for row in answer["tables"]["summary"]]
    assert rows == [("Fano", "Ours"), ("Fano", "paper")]
    assert imread(folder / "report/ratio.png").shape[:2] == (600, 800)
    for wrong, cause in (
        (["--strategy", "pel"], "did you mean 'peel'"),
        (["--strategy", "peel=paper", "--strategy", "paper"], "more than one"),
        (["--size", "700x400"], "inches"),
    ):
        assert cause in maxmin("report", folder, *wrong).err
    assert (folder / "report/ratio.png").exists()


def results_of(games):
    blank = {"group": "g", "best_possible": None}
    return Results("made up", "", [blank | game for game in games], [], [], 0, [])


def test_a_strategy_keeps_its_colour():
    def colours(names, pick=None):
        results = results_of(game("x", 7, strategy=name) for name in names)
        axes = plot_run(results, strategies=pick, ax=Figure().subplots())
        return {line.get_label(): line.get_color() for line in axes.get_legend().legend_handles}

    together = colours(["paper", "mine", "search", "yours"])
    assert len(set(together.values())) == 4
    assert colours(["search", "mine"]).items() <= together.items()
    assert colours(["mine", "paper"], {"mine": "M"}) == {"M": together["mine"]}
    built_in = styles(select(results_of(game("x", 7, strategy=name) for name in STRATEGIES)))
    assert len({look["color"] for look in built_in.values()}) == len(STRATEGIES)


def test_many_strategies_get_a_row_each():
    results = results_of(game("x", 5 + k % 5, strategy=f"s{k}") for k in range(7))
    axes = plot_run(results, ax=Figure().subplots())
    assert [label.get_text() for label in axes.get_yticklabels()] == [f"s{k}" for k in range(7)]
    dots = [dots.get_offsets() for dots in axes.collections if isinstance(dots, PathCollection)]
    assert [tuple(dot[0]) for dot in dots] == [((5 + k % 5) / 10, k) for k in range(7)]


def test_the_distance_from_the_best_order_keeps_bounds_as_bounds():
    games = [
        game("x", 8, strategy="optimal") | {"best_possible": 8},
        game("y", 7, strategy="optimal") | {"best_possible": 9},
        *(game("x", 6), game("y", 8), game("no ceiling", 5)),
    ]
    (table,) = (t for t in tables(select(results_of(games), ["a"])) if t.name == "shortfall")
    assert table.texts() == [["g", "a", "2", "0", "[0.100, 0.150]", "0.200"]]


def test_no_control_character_or_markup_in_a_label_stays_live(maxmin, tmp_path):
    (tmp_path / "c.toml").write_text(
        'strategies = ["paper", "peel"]\n'
        'graphs = [{family = "fano", label = "a\\u001b\\u0000~~b~~ &amp;"}]'
    )
    run_config(tmp_path / "c.toml", tmp_path, jobs=1)
    for path in write_report(tmp_path):
        if path.suffix == ".svg":
            ElementTree.parse(path)
        if path.suffix not in (".png", ".pdf"):
            assert not re.search("[\x00\x1b]", path.read_text("utf-8")), path
    assert r"\~\~b\~\~ \&amp;" in (tmp_path / "report/summary.md").read_text("utf-8")
