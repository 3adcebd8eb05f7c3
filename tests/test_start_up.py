"""What a new process loads and compiles, and kernels as plain Python."""

import json
import os
import subprocess
import sys
import time

import pytest
from oracles import random_graph, shuffled, value

from game import generate
from game.compiled import compiler, jit
from game.compiled.jit import Kernel
from solvers import solve
from solvers.runtime.budget import Budget

HEAVY = {"numba", "scipy", "matplotlib", "networkx", "ortools", "pysat", "openpyxl", "pandas"}
SCRIPT = """
import json, sys
from experiments.cli.main import main
status = main(sys.argv[1:])
print(json.dumps(sorted(sys.modules)))
sys.exit(status)
"""


def fresh(command, **environment):
    """The command in a new process. Its last line of output lists the modules that it loaded."""
    return subprocess.run(
        [sys.executable, "-c", SCRIPT, *command.split()],
        env=os.environ | {key: str(setting) for key, setting in environment.items()},
        capture_output=True,
        text=True,
        timeout=400,
    )


@pytest.mark.parametrize(
    "command",
    ["solve plane:q=3", "list", "solve fano --pi papre", "compare fano", "play figure1", "--help"],
)
def test_a_tiny_game_loads_no_compiler_and_no_heavy_library(command):
    run = fresh(command)
    assert run.returncode == (2 if "papre" in command else 0)
    assert not HEAVY.intersection(json.loads(run.stdout.splitlines()[-1]))


def test_compiling_is_announced_and_a_damaged_cache_is_made_again(tmp_path):
    def count():
        run = fresh(
            f"generate cycle:n=5000 --json --out {tmp_path}/g.mtx", NUMBA_CACHE_DIR=tmp_path
        )
        assert json.loads(run.stdout.splitlines()[0])["max_matching"] == 5000
        return run.stderr.count("compiling")

    assert count() == 1
    for ending, kept in (("nbi", 0), ("nbc", 0.5)):
        (path,) = tmp_path.rglob(f"*.{ending}")
        path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
        assert count() == 1
    assert count() == 0


def test_compiling_uses_up_no_time_limit(monkeypatch):
    now = [time.monotonic()]

    def slow(function):
        now[0] += 100
        assert not budget.expired()
        return function

    monkeypatch.setattr(jit, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    monkeypatch.setattr(jit, "_pause", jit._pause)
    monkeypatch.setattr(compiler, "compile_kernel", slow)
    budget = Budget.start(10)
    assert jit.kernel(lambda: 7)() == 7
    assert budget.remaining() == pytest.approx(10)
    now[0] += 11
    assert budget.expired()


@pytest.fixture
def as_plain_python(monkeypatch):
    """A call with every kernel run as under NUMBA_DISABLE_JIT."""

    def call(function, *arguments, **settings):
        with monkeypatch.context() as patch:
            patch.setattr(Kernel, "__call__", Kernel.plain)
            return function(*arguments, **settings)

    return call


def test_plain_kernels_give_the_true_value(as_plain_python):
    for seed in range(80):
        graph = random_graph(seed, 10)
        pi = shuffled(graph.items, seed)
        assert as_plain_python(solve, graph, pi).value == value(graph, pi)


@pytest.mark.parametrize("family", ["cycle:n=40", "blocks:d=11", "planted:n=70", "regular:n=66"])
@pytest.mark.parametrize("pi", ["random", "paper", "peel"])
def test_plain_and_compiled_kernels_agree_past_the_width_of_a_word(family, pi, as_plain_python):
    plain = as_plain_python(lambda: solve(generate(family), pi))
    compiled = solve(generate(family), pi)
    assert (plain.pi, plain.guarantee, plain.value) == (
        compiled.pi,
        compiled.guarantee,
        compiled.value,
    )


@pytest.mark.parametrize("command", ["solve regular:n=60", "optimal fano", "hunt 4 --graphs 20"])
def test_the_compiler_can_be_switched_off(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = fresh(command, NUMBA_DISABLE_JIT=1)
    assert run.returncode == 0 and "Warning" not in run.stderr and "compiling" not in run.stderr


@pytest.mark.parametrize("command", ["solve fano --draw g.pdf", "report out"])
def test_figures_do_not_depend_on_the_users_matplotlib(command, tmp_path, monkeypatch, maxmin):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nbackend: module://absent\n")
    (tmp_path / "c.toml").write_text('strategies = ["paper"]\ngraphs = ["fano"]')
    maxmin("run", "c.toml", "--out", "out", "--jobs", 1)
    run = fresh(command, MPLBACKEND="inline_of_another_environment", PATH="")
    assert run.returncode == 0, run.stderr
