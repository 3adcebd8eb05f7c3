"""A check ends at its limit on work, with no verdict."""

import json

import pytest
from locations import FIXTURES

from game import checker

CERTIFICATES = sorted(FIXTURES.glob("certificate-*.json"))


def about(wants, items, **evidence):
    """A claim that needs no evidence, on a graph in which buyer i wants item i."""
    size, labels = len(wants), list(map(str, range(items)))
    return {
        "format": checker.FORMAT,
        "version": 3,
        "graph": {"buyers": labels[:size], "items": labels, "wants": wants},
        "pi": labels,
        "claim": {"max_matching": size, "lower": 0, "upper": size}
        | ({"best_possible": size} if "ceiling" in evidence else {}),
        "matching": [[buyer, buyer] for buyer in range(size)],
        "cover": {"buyers": list(range(size)), "items": []},
        **evidence,
    }


def with_steps(wants, items, steps):
    return about(wants, items, ceiling=[{"items": list(range(items)), "dead": 1, "steps": steps}])


def with_part(wants, items, safe=(), **part):
    parts = [{"items": list(range(items)), "most_dead": items, **part}] if part else []
    return about(
        wants, items, search={"safe": [*safe], "kept": [items] * len(wants), "parts": parts}
    )


def costly_files(n):
    """Each takes work that grows faster than its size."""
    star, square = [[buyer, n] for buyer in range(n)], [list(range(n))] * n
    kill = ["dead", [n], list(range(n))]
    yield with_steps(star, n + 1, [kill] + [["last", [0], [0]]] * n)
    yield with_part(star, n + 1, scale=1, cuts=[{"rows": [n], "raised": []}] * n, steps=[])
    ones = {"items": [1] * n, "diagonal": [n**3] * n, "point": [0] * n, "groups": [1], "rho": 0}
    yield with_part(
        square[:1], n, counts=[{"rule": "spectral", "size": n, "end": n, "scale": 9} | ones]
    )
    ring = [
        [buyer, *((buyer + step) % 90 for step in (1, 3, 9, 20, 34, 57))] for buyer in range(90)
    ]
    yield with_part(ring, 90, counts=[{"rule": "dolls", "size": 30, "end": 90}])


@pytest.mark.slow
@pytest.mark.parametrize(
    "document", [*costly_files(1500)], ids=["facts", "cuts", "spectral", "dolls"]
)
def test_a_costly_file_is_not_checked(document, monkeypatch):
    monkeypatch.setattr(checker, "WORK_LIMIT", 1_000_000)
    with pytest.raises(checker.NotChecked):
        checker.check(document)


@pytest.mark.slow
def test_many_steps_on_many_twins_take_little_work():
    steps = [["dead", [1], [0]]] * 60_000 + [["last", [0, 1], [0]]]
    document, reports = with_steps([list(range(20_000))], 20_000, steps), []
    proved = checker.check(document, work_limit=10**7, progress=lambda *both: reports.append(both))
    assert proved.best_possible == 1
    assert len(reports) > 1 and reports == sorted(reports) and reports[-1][1] == 10**7


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: path.stem)
def test_the_limit_gives_no_verdict_and_can_be_raised(path, maxmin, capsys):
    run = maxmin("verify", path, "--work-limit", "10", "--explain")
    assert (
        (run.status, run.out) == (2, "") and "not checked" in run.err and "--work-limit" in run.err
    )
    assert json.loads(maxmin("verify", path, "--work-limit", "10", "--json").out)["valid"] is None
    assert maxmin("verify", path, "--work-limit", "1000000").status == 0
    assert checker.main([str(path), "--work-limit", "10"]) == 2
    assert capsys.readouterr().err.startswith("Not checked")
    assert checker.main([str(path), "--work-limit", "1000000"]) == 0


def test_a_large_file_may_take_more_work(monkeypatch):
    monkeypatch.setattr(checker, "WORK_LIMIT", 0)
    for path in FIXTURES.glob("certificate-v[12]*.json"):
        assert checker.check(checker.load(path.read_bytes())).lower


def test_long_numbers_count_as_more_work():
    n = 200

    def with_weight(weight):
        step = {"prices": [1] * n, "weights": [weight] + [0] * (n - 1), "tolls": []}
        return with_part([list(range(n))], n, scale=1, cuts=[], steps=[step])

    def with_cuts(addends):
        """Each cut is half of the sum of so many before it, so that four double its numbers."""
        cuts = [{"rows": [n + 9], "raised": []}] * 4
        cuts += [
            {"rows": [2 * n + 1 + k + j for j in range(addends)], "raised": []} for k in range(4000)
        ]
        step = {"prices": [0] * n, "weights": [0] * n, "tolls": [0] * len(cuts)}
        return with_part([list(range(n))], n, scale=1, cuts=cuts, steps=[step])

    assert checker.check(with_weight(0), work_limit=10_000)
    with pytest.raises(checker.NotChecked):
        checker.check(with_weight(10**4000), work_limit=10_000)
    assert checker.check(with_cuts(2), work_limit=700_000)
    with pytest.raises(checker.NotChecked):
        checker.check(with_cuts(4), work_limit=700_000)


def test_dolls_are_refused_where_their_matchings_would_fill_the_memory():
    star = [[buyer, 2001] for buyer in range(2001)]
    with pytest.raises(checker.Refused, match="at most 2000 buyers"):
        checker.check(with_part(star, 2002, counts=[{"rule": "dolls", "size": 9, "end": 2002}]))
