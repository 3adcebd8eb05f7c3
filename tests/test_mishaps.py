"""Nothing is lost, left running or misreported when a command is misused or cut short."""

import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest
from toy_tasks import gone, python, wait_for

from experiments import Tally, read_results, run_config
from experiments.benchmark.measure import isolated
from experiments.census import GraphClass
from experiments.census.effort import estimated_graphs
from experiments.configs import graphs
from game import InputError, generate
from solvers import NotApplicable, comparison, order

MAIN = "import sys; from experiments.cli.main import main; sys.exit(main(sys.argv[1:]))"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, links and modes")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.csv").write_text("buyer,item\nann,tea\nann,jam\nbob,tea\nbob,jam\n")
    Path("pi.svg").write_text("jam\ntea\n")
    Path("p.py").write_text("from game import family\n@family\ndef one():\n    return {1: [1]}")
    Path("c.toml").write_text('strategies = ["paper", "optimal"]\ngraphs = ["fano"]')


@posix
@pytest.mark.parametrize(
    "command",
    [
        "solve m.csv --certificate m.csv",
        "order m.csv --out ./m.csv",
        "order link.csv --out m.csv",
        "optimal m.csv --certificate link.csv",
        "prices m.csv --out m.csv",
        "generate m.csv --out m.csv",
        "solve m.csv --pi-file pi.svg --draw pi.svg",
        "play m.csv --swap --sigma-file pi.svg --draw pi.svg",
        "order m.csv --pi hamiltonian:cycle=pi.svg --certificate pi.svg",
        "order one --plugin p.py --out p.py",
        "order fano --out new --certificate ./new",
        "benchmark order.csv --suite order --out .",
        "census 3 --input any-3-input.g6 --out .",
    ],
)
def test_no_output_takes_the_place_of_an_input_or_of_another_output(command, maxmin):
    Path("link.csv").symlink_to("m.csv")
    shutil.copy("m.csv", "order.csv")
    Path("any-3-input.g6").write_text("EEh_\nEFz_\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = maxmin(*command.split())
    assert run.status == 2 and "would overwrite" in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@posix
def test_an_overwritten_file_keeps_its_mode_and_a_device_may_take_two_outputs(maxmin):
    Path("m.csv").chmod(0o640)
    assert maxmin("order", "fano", "--out", "m.csv").status == 0
    assert Path("m.csv").stat().st_mode & 0o777 == 0o640
    assert maxmin("order", "fano", "--out", os.devnull, "--certificate", os.devnull).status == 0


@pytest.mark.parametrize(
    "settings", ["seeds = 900_000", f"seeds = {10**30}", f"repeats = {10**30}", "seeds = 200_000"]
)
def test_a_config_is_counted_before_it_is_built(settings, monkeypatch):
    monkeypatch.setattr(graphs, "build", lambda *_: pytest.fail("a graph was built"))
    listed = 'strategies = ["paper", "peel", "given"]\ngraphs = ["regular:n=9", "planted:n=9"]'
    Path("c.toml").write_text(f"{settings}\n{listed}")
    with pytest.raises(InputError, match="over 1,000,000 tasks"):
        run_config("c.toml", None, dry_run=True)


def test_graphs_that_cannot_fit_in_memory_are_not_built():
    Path("c.toml").write_text('seeds = 900_000\nstrategies = "paper"\ngraphs = "planted:n=200000"')
    with pytest.raises(InputError, match="GB, more than is free"):
        run_config("c.toml", None, dry_run=True)


def test_a_census_that_cannot_finish_says_so(maxmin, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: name)
    assert "over 1,000,000 tasks" in maxmin("census", 5, "--parts", 10**9).err
    assert "cannot finish" in maxmin("census", 10).err
    assert "cannot finish" in maxmin("census", 15, "--regular", 6).err
    for n, degree, counted in ((7, None, 33_642_660), (13, 3, 479_741), (11, 4, 5_582_592)):
        assert counted / 4 < estimated_graphs(n, GraphClass(regular=degree)) <= counted


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a killed process's children")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_an_ended_census_leaves_no_genbg(ending, monkeypatch):
    silent = Path("genbg").resolve()
    silent.write_text("#!/bin/sh\nexec sleep 300\n")
    silent.chmod(0o755)
    monkeypatch.setenv("PATH", f"{silent.parent}{os.pathsep}{os.environ['PATH']}")
    with python(MAIN, "census", 7, "--jobs", 1, stderr=subprocess.DEVNULL) as process:
        try:
            children = psutil.Process(process.pid).children
            (child,) = wait_for(lambda: [c for c in children(True) if c.name() == "sleep"])
            process.send_signal(getattr(signal, ending))
            wait_for(lambda: gone(child.pid))
        finally:
            process.kill()


def test_leaving_python_waits_for_a_native_solver_to_stop():
    code = """
import atexit, sys, threading, time
atexit.register(lambda: print("running" if running.is_set() else "ended"))
from solvers.runtime.background import supervised
from solvers.runtime.budget import Budget
running, stop = threading.Event(), threading.Event()
def solver():
    running.set(); stop.wait(60); time.sleep(0.3); running.clear()
supervised(solver, stop.set, Budget(), tick=lambda: running.is_set() and sys.exit(5))
"""
    process = python(code, stdout=subprocess.PIPE)
    assert (process.communicate(timeout=120)[0], process.returncode) == ("ended\n", 5)


@pytest.mark.parametrize("command", ["list", "--help", "solve --help", "compare fano"])
def test_a_closed_pipe_is_no_false_claim(command):
    reader, writer = os.pipe()
    os.close(reader)
    process = python(MAIN, *command.split(), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (process.communicate(timeout=120)[1], process.returncode) == ("", 141)


@pytest.mark.parametrize("error", [RuntimeError, EOFError])
def test_a_fault_of_ours_is_no_false_claim_and_no_interrupt(error, maxmin, monkeypatch):
    def broken(*_, **__):
        raise error("the cause")

    monkeypatch.setattr("solvers.play.worst_case", broken)
    run = maxmin("solve", "fano")
    assert run.status == 70 and "the cause" in run.err


def stored(column, change=None):
    with closing(sqlite3.connect("out/results.sqlite")) as database, database:
        where = """WHERE id = (SELECT id FROM results WHERE rowid = 1)"""
        if change is not None:
            database.execute(f"UPDATE results SET {column} = CAST(? AS TEXT) {where}", (change,))
        return database.execute(f"SELECT CAST({column} AS BLOB) FROM results {where}").fetchone()[0]


def test_a_damaged_row_is_named_and_redone_and_the_others_stay(maxmin):
    run_config("c.toml", "out", jobs=1)
    stored("result", b"\xff" + stored("result")[1:])
    report = maxmin("report", "out", "--brief")
    assert report.status == 2 and "row of paper on fano" in report.err and "1 exact" in report.out
    again = maxmin("run", "c.toml", "--out", "out", "--jobs", 1, "--json")
    assert (again.status, again.json()["ran"]) == (0, 1) and "is damaged" in again.err
    assert run_config("c.toml", "out") == Tally(2, 2)


def test_any_change_to_a_result_is_noticed():
    run_config("c.toml", "out", jobs=1)
    stored("result", stored("result").replace(b'"guarantee": 5', b'"guarantee": 4'))
    assert len(read_results("out").damaged) == 1


@pytest.mark.parametrize("column", ["result", "content", "versions", "kind"])
def test_without_digests_no_damaged_byte_gives_a_traceback_or_another_value(column):
    run_config("c.toml", "out", jobs=1)
    with closing(sqlite3.connect("out/results.sqlite")) as database:
        database.execute("DROP TABLE digests")
    whole, rng = stored(column), random.Random(0)
    for place in range(0, len(whole), 1 if column == "result" else 3):
        byte = rng.choice(b"0123456789" if whole[place : place + 1].isdigit() else b'\x00\xffx",4')
        stored(column, whole[:place] + bytes([byte]) + whole[place + 1 :])
        results = read_results("out")
        first, second = ((game["lower"], game["upper"]) for game in results.games)
        assert (first, second) == ((None, None) if results.damaged else (5, 5), (5, 5))


def test_a_junk_lock_is_named(maxmin):
    run_config("c.toml", "out", jobs=1)
    Path("out/run.lock").write_text("junk " * 100)
    error = maxmin("run", "c.toml", "--out", "out").err
    assert "run.lock" in error and "delete it" in error and "results.sqlite" not in error


def test_what_a_measured_library_prints_stays_out_of_standard_output(capfd):
    row = isolated(eval, "__import__('os').write(1, b'noise') and {}")
    out, err = capfd.readouterr()
    assert list(row) == ["peak_mb"] and out == "" and "noise" in err


def test_no_cycle_is_ruled_out_on_the_word_of_presolve(monkeypatch):
    from ortools.sat.python import cp_model

    def solve(solver, program):
        assert solver.parameters.presolve_inclusion_work_limit == 0
        return cp_model.INFEASIBLE if solver.parameters.cp_model_presolve else real(solver, program)

    real = cp_model.CpSolver.solve
    monkeypatch.setattr(cp_model.CpSolver, "solve", solve)
    assert len(order("regular:n=12", "hamiltonian", time_limit=120).details["cycle"]) == 12
    with pytest.raises(NotApplicable, match="by CP-SAT"):
        order("blocks:d=1,t=2", "hamiltonian", time_limit=120)


def test_compare_starts_no_game_that_would_end_long_after_the_limit(monkeypatch):
    now = [0.0]

    def slow(*arguments):
        now[0] += 4
        return real(*arguments)

    real = comparison.solve_within
    monkeypatch.setattr(comparison, "solve_within", slow)
    for module in ("solvers.runtime.budget", "solvers.comparison"):
        monkeypatch.setattr(f"{module}.clock", lambda: now[0])
    rows = comparison.compare(generate("fano"), 6 * ["given"], time_limit=10)
    assert [row.out_of_time for row in rows] == 2 * [False] + 4 * [True] and now[0] <= 10
