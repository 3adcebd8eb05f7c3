"""Running a config."""

import json
from pathlib import Path

import numpy as np
import pytest
from oracles import play, value
from user_files import GAMES

import experiments
import experiments.configs.plan
from experiments import Tally, read_results, run_config
from game import InputError, generate


def test_a_strategy_without_an_order_in_time_is_not_called_inapplicable(maxmin, config):
    text = 'strategies = ["hamiltonian"]\ngraphs = ["regular:n=30"]\ntime_limit = 0'
    result = maxmin("run", config(text), "--out", "out", "--jobs", 1)
    assert "1 out of time" in result.out and "raise time_limit" in result.err
    table = maxmin("compare", "regular:n=30", "--pi", "hamiltonian", "--time-limit", 0).out
    assert "out of time" in table


@pytest.mark.slow
def test_results_are_right_and_free_of_workers_and_order(maxmin, config):
    assert maxmin("run", config(GAMES), "--out", "a", "--dry-run", "--json").json()["tasks"] == 16
    assert not Path("a").exists()
    assert maxmin("run", "mine.toml", "--out", "a", "--jobs", 2).status == 0
    games = read_results("a").games
    assert {game["status"] for game in games} == {"exact", "not applicable"}
    for game in (game for game in games if game["status"] == "exact"):
        graph = generate(game["graph"])
        assert game["lower"] == value(graph, game["pi"]) >= game["guarantee"]
        assert game["upper"] == len(play(graph, game["pi"], game["sigma"]))
    assert len({tuple(game["pi"]) for game in games if game["strategy"] == "random"}) == 8

    longer = config(GAMES.replace("[6, 8]", "[8, 7, 6]"), "longer.toml")
    assert run_config(longer, "a", dry_run=True) == Tally(24, 16)
    assert run_config(longer, "b", jobs=1) == Tally(24, 0, 24)
    assert run_config(longer, "a") == Tally(24, 16, 8)
    times = dict.fromkeys(("seconds", "strategy_seconds", "adversary_seconds", "overrun"))
    first, second = ([game | times for game in read_results(out).games] for out in "ab")
    assert first == second


def test_a_failed_task_shows_in_the_status_and_the_rest_go_on(maxmin, config, monkeypatch):
    def broken(graph, strategy, *rest):
        task = working(graph, strategy, *rest)
        return task if strategy != "paper" else type(task)(task.kind, task.function, task.content)

    working = experiments.configs.plan.game_task
    monkeypatch.setattr(experiments.configs.plan, "game_task", broken)
    result = maxmin("run", config(GAMES), "--out", "out", "--jobs", 1, "--json")
    assert (result.status, result.json()["ran"], result.json()["failed"]) == (1, 12, 4)
    assert "paper on planted:n=6,d=2,seed=0 failed: TypeError" in result.err


@pytest.mark.slow
def test_certificates_are_written_and_verify(maxmin, config):
    name = config('certificates = true\nstrategies = ["given"]\ngraphs = ["fano"]')
    assert run_config(name, "out").ran == 1
    (game,) = read_results("out").games
    path = Path("out/report/certificates", f"{game['id']}.json")
    assert path in experiments.write_report("out")
    assert json.loads(path.read_text(encoding="utf-8"))["pi"] == game["pi"]
    proved = maxmin("verify", path, "--graph", "fano", "--json").json()
    assert (proved["valid"], proved["lower"], game["certified_lower"]) == (True, 5, 5)


def test_a_run_without_a_folder_goes_under_runs(maxmin, config):
    name = config('strategies = "paper"\ngraphs = "fano"', "study/one.toml")
    assert "next: maxmin report runs/one" in maxmin("run", name, "--jobs", 1).out
    assert maxmin("run", name, "--dry-run", "--json").json()["stored"] == 1


def test_a_dict_is_the_same_config_as_its_file(config):
    run_config(config(GAMES), "out", jobs=1)
    same = {
        "strategies": ("paper", {"name": "random", "repeats": np.int64(2)}, "topological"),
        "seeds": range(2),
        "graphs": [{"family": "planted", "n": np.array([6, 8])}],
    }
    assert run_config(same, "out") == Tally(16, 16)
    for wrong, cause in (
        (same | {"seed": 1}, "unknown key 'seed'; did you mean 'seeds'"),
        (same | {"strategies": [sorted]}, "in a plugin"),
        (same | {"time_limit": None}, "must be a number"),
        (["paper"], "or a dict, not a list"),
    ):
        with pytest.raises(InputError, match=cause):
            run_config(wrong, "out")


def test_the_report_says_that_a_strategy_overran(maxmin, config):
    config(
        "import time, solvers\n@solvers.strategy\ndef slow(graph):\n"
        "    time.sleep(0.2)\n    return graph.items",
        "slow.py",
    )
    settings = {"plugins": Path("slow.py"), "strategies": "slow", "time_limit": 0.01}
    run_config(settings | {"graphs": "fano"}, "out", jobs=1)
    results = read_results("out")
    assert results.games[0]["strategy_seconds"] > results.games[0]["overrun"] > 0.1
    assert results.warnings()[0].startswith("slow overran its share of the time limit in 1 game")
