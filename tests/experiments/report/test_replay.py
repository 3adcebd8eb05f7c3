"""The commands of the table `worst` play the stored games again."""

import shlex
from pathlib import Path

import pytest
from made_up_results import game

from experiments import read_results, run_config
from experiments.report.replay import replay_command
from experiments.report.selection import select
from experiments.report.tables import tables

CONFIG = """
plugins = ["mine.py"]
strategies = ["random", { name = "rare_first", reverse = [false, true] }]
seeds = 2
graphs = [
    { family = "planted", n = 9, d = 1.5 },
    { family = "skewed", n = 6, copies = 2 },
    { family = "ring", n = 5 },
    { files = "it's here.csv", swap = true, header = true, label = "swapped" },
    { files = "it's here.csv", copies = "seats.csv", label = "seats" },
    { files = "it's here.csv", copies = { jam = 2 }, label = "no flag for this" },
]
"""


@pytest.mark.slow
def test_each_command_replays_its_game_even_after_a_move(maxmin, study):
    Path("study/it's here.csv").write_text(
        'buyer,item\nann,"tea, hot"\nann,jam\nbob,"tea, hot"\n', encoding="utf-8"
    )
    Path("study/seats.csv").write_text('item,copies\njam,3\n"tea, hot",1\n', encoding="utf-8")
    Path("study/c.toml").write_text(CONFIG, encoding="utf-8")
    run_config("study/c.toml", "study/out", jobs=1)
    Path("study").rename("moved")
    results = read_results("moved/out")
    games = {(own["graph"], own["strategy"]): own for own in results.games}
    rows = tables(select(results))[-1].records()
    assert len(rows) == 6 * 3
    for row in rows:
        if row["graphs"] == "no flag for this":
            assert row["replay"] is None
            continue
        stored = games[row["worst_graph"], row["strategy"]]
        slow = replay_command(stored | {"strategy_seconds": 50}, row["strategy"], results.arguments)
        for command in (row["replay"], slow):
            again = maxmin(*shlex.split(command)[1:], "--json").json()
            assert (again["pi"], again["upper"]) == (stored["pi"], stored["upper"])
        assert again["strategy"] == "custom"
        assert again["upper"] / again["max_matching"] == row["worst_ratio_upper"]


def test_only_a_quick_strategy_of_this_release_is_named():
    arguments = {"strategy": {"a": ["peel"]}}
    for seconds, pi in ((0.1, "peel"), (40, "1,2"), (None, "1,2")):
        command = replay_command(game("fano", 5) | {"strategy_seconds": seconds}, "a", arguments)
        assert command == f"maxmin solve fano --pi {pi} --seed 0 --time-limit 60 --threads 1"
    assert replay_command(game("m.csv:swap=True", 5), "a", {}) is None
