"""The certificates and orders in results/ prove what their tables say, and take little room."""

import re

import pytest
from locations import ROOT
from markets import matrix_in

from game import checker, generate
from game.formats import read_order
from solvers import solve, welfare

RESULTS = ROOT / "results"
LINES = [
    (page.parent, line)
    for page in sorted(RESULTS.rglob("*.md"))
    for line in page.read_text(encoding="utf-8").splitlines()
]
CERTIFICATES = [
    path for path in sorted(RESULTS.rglob("*.json")) if checker.FORMAT.encode() in path.read_bytes()
]


def rows_linking(path):
    return [line for folder, line in LINES if folder == path.parent and f"({path.name})" in line]


def name(path):
    return path.relative_to(RESULTS).as_posix()


def test_every_linked_certificate_is_there():
    linked = {
        folder / file
        for folder, line in LINES
        for file in re.findall(r"\[certificate\]\((.*?)\)", line)
    }
    assert linked == set(CERTIFICATES) != set()


@pytest.mark.parametrize("path", CERTIFICATES, ids=name)
def test_a_certificate_proves_its_row_from_both_sides(path, maxmin):
    (row,) = rows_linking(path)
    value, n = map(int, re.search(r"\| (\d+)/(\d+) = ", row).groups())
    file = re.search(r"\[graph\]\((.*?)\)", row)
    graph = path.parent / file[1] if file else re.search("`(.*?)`", row)[1]
    proved = maxmin("verify", path, "--graph", graph, "--json").json()
    assert proved["valid"] and proved["max_matching"] == n
    assert proved["lower"] == proved["best_possible"] == value


@pytest.mark.parametrize("path", CERTIFICATES, ids=name)
def test_a_certificate_is_small_unless_it_backs_a_theorem(path):
    assert path.stat().st_size < (2_000_000 if path.parent == RESULTS / "regular" else 250_000)


def test_the_folder_stays_small():
    ignored = {"results.sqlite", "run.lock", "__pycache__"}  # By git, as what a run leaves behind.
    files = [p for p in RESULTS.rglob("*") if p.is_file() and ignored.isdisjoint(p.parts)]
    assert sum(path.stat().st_size for path in files) < 7_000_000


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(RESULTS.glob("regular/*.txt")), ids=name)
def test_an_order_has_the_value_of_its_row(path):
    (row,) = rows_linking(path)
    family, _, n, values = (cell.strip(" `") for cell in row.split("|")[1:5])
    graph, ends = generate(family), [int(end) for end in values.split(" to ")]
    # The large ones take minutes to settle, so their bounds need only agree with the row.
    found = solve(graph, read_order(path, graph.items), time_limit=60 if int(n) < 100 else 1)
    assert len(graph.items) == int(n) and found.lower <= ends[-1] and ends[0] <= found.upper
    assert found.optimal or int(n) >= 100


def test_the_published_finds_have_their_ratios():
    folder = ROOT / "results/weighted"
    table, files = (
        (folder / "weighted.md").read_text(encoding="utf-8"),
        sorted(folder.glob("*.csv")),
    )
    assert len(files) == table.count(".csv") > 0
    for file in files:
        (line,) = (line for line in table.splitlines() if f"({file.name})" in line)
        best = welfare(matrix_in(file), "optimal")
        assert f"| {best.ratio} = " in line and best.best_possible == best.value
