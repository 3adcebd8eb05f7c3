"""`--plugin`."""

from pathlib import Path

import pytest
from user_files import FAULTY, MINE

pytestmark = pytest.mark.usefixtures("study")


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
    Path("p.py").write_text(source, encoding="utf-8")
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
