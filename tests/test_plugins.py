"""A user's own strategies and families: as functions, in plugin files, and in runs."""

import functools
import itertools
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from oracles import random_graph, shuffled, value

from experiments import Tally, read_results, run_config
from game import Graph, InputError, family, generate
from game.compiled.arrays import frozen
from solvers import NotApplicable, compare, order, solve, strategy
from solvers.max_player.choice import Choice
from solvers.max_player.guarantees import trivial_guarantee
from solvers.max_player.strategies import STRATEGIES

MINE = """from game import family
from solvers import strategy

@strategy
def rare_first(graph, *, reverse: bool = False):
    "The fewer buyers, the earlier."
    print("noise")
    buyers_of = graph.swapped().to_dict()
    return sorted(graph.items, key=lambda item: len(buyers_of[item]), reverse=reverse)

@family
def ring(*, n: int):
    return {f"b{k}": [f"i{k}", f"i{(k + 1) % n}"] for k in range(n)}
"""
FAULTY = """from solvers import strategy

def share(graph):
    return 1 / (len(graph.items) - 4)

@strategy
def Fragile(graph):
    share(graph)
    return graph.items
"""
CONFIG = """plugins = ["mine.py"]
strategies = ["paper", { name = "rare_first", reverse = [false, true] }]
graphs = ["degree-trap", { family = "ring", n = [4, 5] }]
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("study").mkdir()
    for name, text in {"mine.py": MINE, "faulty.py": FAULTY, "mine.toml": CONFIG}.items():
        Path("study", name).write_text(text)


def test_a_function_gets_its_true_value_and_only_the_free_guarantee():
    for seed in range(40):
        graph = random_graph(seed, 7)
        solution = solve(graph, lambda graph, seed: iter(shuffled(graph.items, seed)), seed=seed)
        assert list(solution.pi) == shuffled(graph.items, seed)
        assert solution.value == value(graph, solution.pi)
        assert (solution.guarantee, solution.basis) == trivial_guarantee(graph)


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        (list("1234566"), "repeats item '6'"),
        (list("123456"), "missing item '7'"),
        (range(7), "unknown item '0'"),
        (itertools.count(1), "unknown item '8'"),
        (None, "not NoneType"),
        ("1234567", "not str"),
        (set("1234567"), "not set"),
        (dict.fromkeys("1234567"), "not dict"),
        (Choice(frozen(range(7)), 7, "my word"), "not Choice"),
    ],
)
def test_what_comes_back_is_checked(answer, complaint):
    with pytest.raises(InputError, match=complaint):
        solve("fano", lambda graph: answer)


@pytest.mark.parametrize("pi", [[0] * 7, range(6), range(1, 8)])
def test_even_a_registered_strategy_must_return_a_permutation(pi, monkeypatch):
    monkeypatch.setitem(STRATEGIES._functions, "given", lambda *_: Choice(frozen(pi)))
    with pytest.raises(InputError, match="did not rank each item once"):
        solve("fano", "given")


def test_parameters_need_no_annotations_and_any_callable_will_do():
    seen = []

    @strategy
    def Tuned(graph, weight=1, tag="x", flag=False, N: "int" = 2, seed=None, **_):
        seen.append((weight, tag, flag, N, seed))
        return np.array(graph.items)

    order("fano", "tuned:weight=0.5,tag=7,flag=true,n=3", seed=4)
    order("fano", "Tuned:seed=9")
    order("fano", Tuned, parameters={"weight": [1]})
    assert order("fano", functools.partial(Tuned, tag="y")).strategy == "Tuned"
    assert seen == [
        (0.5, "7", True, 3, 4),
        (1, "x", False, 2, 9),
        ([1], "x", False, 2, 0),
        (1, "y", False, 2, 0),
    ]
    with pytest.raises(InputError, match="weight must be a number"):
        order("fano", "tuned:weight=much")


def test_a_notebook_may_define_a_name_again_but_not_a_built_in_one():
    for size in (2, 3):

        @family
        def star(size=size):
            return [(buyer, "hub") for buyer in range(size)]

        assert len(generate("star").buyers) == size
    assert generate(star, size=5) == Graph(range(5), ["hub"], star(5))

    def paper(graph):
        return graph.items

    with pytest.raises(InputError, match="built-in strategy"):
        strategy(paper)
    assert order("fano", paper).pi == generate("fano").items


def test_compare_takes_functions_and_named_orders():
    graph = generate("degree-trap")

    def never(graph):
        raise NotApplicable("not today")

    def random(graph):
        return graph.items[::-1]

    orders = [shuffled(graph.items, seed) for seed in range(4)]
    entries = [random, never, ("pair", iter(orders[0])), {"dict": orders[1]}, *orders[2:]]
    rows = compare(graph, [*entries, ("renamed", "peel")])
    names = ["random", "never", "pair", "dict", "custom", "custom 2", "renamed"]
    assert [row.strategy for row in rows] == names
    values = [value(graph, pi) for pi in orders]
    assert [row.lower for row in rows] == [value(graph, random(graph)), None, *values, 10]
    assert (rows[0].samples, rows[1].note) == (1, "not today")


@pytest.mark.parametrize(
    "command",
    [
        "solve ring:n=9 --pi rare_first:reverse=true",
        "order ring:n=9 --pi rare_first",
        "play ring:n=9 --pi rare_first --sigma worst",
        "prices ring:n=9 --pi rare_first",
        "safe ring:n=9 i0 --pi rare_first",
        "compare --pi paper rare_first ring:n=9",
        "optimal ring:n=9",
        "generate ring:n=9 --out ring.csv",
    ],
)
def test_every_command_takes_a_plugin_and_its_prints_stay_out_of_the_answer(command, maxmin):
    run = maxmin(*command.split(), "--json", "--plugin", "study/mine.py")
    assert (run.status, run.json()["edges"]) == (0, 18)
    assert maxmin(*command.split()).status == 2


def test_list_shows_a_plugin(maxmin):
    listed = maxmin("list", "--json", "--plugin=study/mine.py").json()
    assert listed["families"][-1]["usage"] == "ring:n=…"
    assert listed["strategies"][-1]["summary"] == "The fewer buyers, the earlier."


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def f(:\n", 'File "p.py", line 1'),
        ("x = 1\n", "declares nothing"),
        ("import sys\nsys.exit(0)\n", "sys.exit(0)"),
        ("import study_helper\n", "A plugin is one file"),
        (MINE + "#", "already defined in study/mine.py"),
        (FAULTY.replace("1 / (", "input() / ("), "line 4, in share"),
    ],
)
def test_a_faulty_plugin_is_bad_input(source, message, maxmin):
    Path("p.py").write_text(source)
    Path("study_helper.py").touch()
    run = maxmin("solve", "fano", "--pi", "fragile", "--plugin=study/mine.py", "--plugin=p.py")
    assert (run.status, run.out) == (2, "") and message in run.err


def test_an_error_shows_the_users_lines_and_none_of_ours(maxmin):
    run = maxmin("solve", "cycle:n=4", "--pi", "fragile", "--plugin", "study/faulty.py")
    assert [line.removeprefix("maxmin: ") for line in run.err.splitlines()] == [
        "error: strategy Fragile raised ZeroDivisionError: division by zero",
        '  File "study/faulty.py", line 8, in Fragile',
        "    share(graph)",
        '  File "study/faulty.py", line 4, in share',
        "    return 1 / (len(graph.items) - 4)",
    ]


def test_an_edit_reruns_just_the_plugins_games_and_the_report_runs_no_plugin(maxmin):
    assert run_config("study/mine.toml", "out", jobs=1) == Tally(9, 0, 9)
    games = read_results("out").games
    assert [game["lower"] for game in games[1:3]] == [
        value(generate("degree-trap"), game["pi"]) for game in games[1:3]
    ]
    assert games[1]["pi"] != games[2]["pi"]
    Path("study/mine.py").write_text(MINE + "# An edit.\n")
    assert run_config("study/mine.toml", "out", jobs=1) == Tally(9, 3, 6)
    assert [game["seed"] for game in read_results("out").games] == [g["seed"] for g in games]
    Path("study/mine.py").write_text("open('ran', 'w')")
    report = maxmin("report", "out", "--brief")
    assert report.status == 0 and "rare_first:reverse=True" in report.out
    assert not Path("ran").exists()


def test_an_error_fails_its_task_alone(maxmin):
    Path("f.toml").write_text('strategies = ["fragile"]\ngraphs = ["cycle:n=4", "fano"]')
    run = maxmin("run", "f.toml", "--out", "out", "--jobs", 1, "--plugin", "study/faulty.py")
    assert run.status == 1 and "return 1 / (len(graph.items) - 4)" in run.err
    assert [game["status"] for game in read_results("out").games] == ["failed", "exact"]


def test_a_version_1_store_resumes_with_nothing_rerun():
    with closing(sqlite3.connect("results.sqlite")) as database:
        database.executescript((Path(__file__).parent / "fixtures/store-v1.sql").read_text("utf-8"))
    Path("old.toml").write_text(
        'plugins = ["study/mine.py"]\nstrategies = ["paper", "peel", "topological"]\n'
        'graphs = ["fano"]\nclaims = ["theorem-9.2"]'
    )
    assert run_config("old.toml", ".") == Tally(4, 4)


def test_a_hunt_attacks_a_plugin_and_forgets_what_an_earlier_version_lost(maxmin):
    def hunt():
        arguments = "hunt 4 --pi rare_first --graphs 60 --jobs 1 --json --plugin study/mine.py"
        return maxmin(*arguments.split()).json()

    Path("study/mine.py").write_text(MINE.replace("= False", "= True"))
    assert (hunt()["value"], "2/4" in Path("hunt/table.md").read_text()) == (2, True)
    Path("study/mine.py").write_text(
        "from solvers import order, strategy\n"
        "@strategy\ndef rare_first(graph):\n    return order(graph, 'peel').pi"
    )
    assert hunt()["value"] > 2 and "2/4" not in Path("hunt/table.md").read_text()


def test_a_bound_seed_stays_and_a_family_must_repeat_itself():
    def by_seed(graph, seed):
        return dict.fromkeys(shuffled(graph.items, seed)).keys()

    ranking = order("fano", functools.partial(by_seed, seed=42))
    assert list(ranking.pi) == shuffled(ranking.graph.items, 42)
    Path("r.py").write_text(
        "import random, game\n@game.family\ndef wild():\n    return {1: [random.random()]}"
    )
    Path("r.toml").write_text('strategies = "paper"\ngraphs = "wild"')
    with pytest.raises(InputError, match="two different graphs"):
        run_config("r.toml", None, dry_run=True, plugins="r.py")
