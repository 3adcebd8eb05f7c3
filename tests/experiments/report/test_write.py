"""The report, on a version-1 store whose numbers can be worked out by eye."""

import csv
import re
from xml.etree import ElementTree

import pytest
from matplotlib.image import imread

from experiments import read_results, run_config, write_report
from experiments.running.store import read_rows
from experiments.running.tasks import Task


def test_a_version_1_store_opens_with_the_same_identities(folder):
    statuses = [game["status"] for game in read_results(folder).games]
    assert statuses == ["exact", "interval", "exact", "not applicable", "failed", "pending"]
    assert all(row.id == Task(row.kind, print, row.content).id for row in read_rows(folder))


@pytest.mark.slow
def test_the_report_has_every_file_and_one_page_that_needs_none(maxmin, folder):
    report = folder / "report"
    report.mkdir()
    (report / "trends.png").write_text("from an earlier config", encoding="utf-8")
    (report / "sweep-d.svg").write_text("from an earlier config", encoding="utf-8")
    (report / "notes.txt").write_text("the user's own", encoding="utf-8")
    result = maxmin("report", folder)
    assert result.status == 1 and "the worker died" in result.err
    assert "[0.571, 0.715]" in result.out
    assert {path.name for path in report.iterdir()} == {
        *(
            f"{n}.{e}"
            for n in ("ratio", "differences", "guarantee", "wins", "time")
            for e in ("png", "svg", "pdf")
        ),
        *(
            f"{n}.{e}"
            for n in ("claims", "summary", "sizes", "pairs", "differences", "worst")
            for e in ("csv", "md", "tex")
        ),
        *("index.html", "games.csv", "notes.txt"),
    }
    page = (report / "index.html").read_text("utf-8")
    assert page.count("<img") == 5 and "<b>" not in page and "&lt;b&gt;" in page
    assert all(link.startswith(("#", "data:")) for link in re.findall('(?:src|href)="(.*?)"', page))
    with (report / "games.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["lower"], row["upper"]) for row in rows[:2]] == [("5", "5"), ("4", "5")]
    assert not rows[0]["group"].startswith("=")


def test_a_brief_report_is_small_and_repeatable(folder):
    first, second = (write_report(folder, folder / out, brief=True) for out in "ab")
    assert {path.suffix for path in first} == {".md", ".csv", ".png"}
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]


def test_a_folder_without_a_run_is_an_input_error(maxmin, tmp_path):
    result = maxmin("report", tmp_path / "nothing")
    assert result.status == 2 and "holds no results" in result.err


def test_strategies_and_groups_are_picked_ordered_and_renamed(maxmin, folder):
    picks = "--strategy", "peel=Ours", "--strategy", "paper", "--group", "=<b>=Fano"
    answer = maxmin("report", folder, "--brief", "--json", "--size", "4x3", *picks).json()
    rows = [(row["graphs"], row["strategy"]) for row in answer["tables"]["summary"]]
    assert rows == [("Fano", "Ours"), ("Fano", "paper")]
    assert imread(folder / "report/ratio.png").shape[:2] == (600, 800)
    for wrong, cause in (
        (["--strategy", "pel"], "did you mean 'peel'"),
        (["--strategy", "peel=paper", "--strategy", "paper"], "more than one"),
        (["--baseline", "pel"], "did you mean 'peel'"),
        (["--baseline", "topological"], "has no result"),
        (["--baseline", "peel", "--strategy", "paper"], "must be shown"),
        (["--size", "700x400"], "inches"),
    ):
        assert cause in maxmin("report", folder, *wrong).err
    assert (folder / "report/ratio.png").exists()


@pytest.mark.slow
def test_no_control_character_or_markup_in_a_label_stays_live(maxmin, tmp_path):
    (tmp_path / "c.toml").write_text(
        'strategies = ["paper", "peel"]\n'
        'graphs = [{family = "fano", label = "a\\u001b\\u0000~~b~~ &amp;"}]',
        encoding="utf-8",
    )
    run_config(tmp_path / "c.toml", tmp_path, jobs=1)
    for path in write_report(tmp_path):
        if path.suffix == ".svg":
            ElementTree.parse(path)
        if path.suffix not in (".png", ".pdf"):
            assert not re.search("[\x00\x1b]", path.read_text("utf-8")), path
    assert r"\~\~b\~\~ \&amp;" in (tmp_path / "report/summary.md").read_text("utf-8")
