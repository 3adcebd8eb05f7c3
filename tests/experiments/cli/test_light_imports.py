"""What a new process loads."""

import json
from pathlib import Path

import pytest
from processes import fresh

HEAVY = {"numba", "scipy", "matplotlib", "networkx", "ortools", "pysat", "openpyxl", "pandas"}


def modules(run):
    return set(json.loads(run.stdout.splitlines()[-1]))


@pytest.mark.usefixtures("in_tmp_path")
@pytest.mark.parametrize(
    "command",
    [
        "solve plane:q=3",
        "list",
        "solve fano --pi papre",
        "compare fano",
        "play figure1",
        "optimal fano",
        "optimal fano --certificate c.json",
    ],
)
def test_a_tiny_game_loads_no_compiler_and_no_heavy_library(command):
    run = fresh(command)
    assert run.returncode == (2 if "papre" in command else 0), run.stderr
    assert not modules(run) & HEAVY


def test_a_tiny_market_loads_only_networkx(in_tmp_path):
    Path("values.csv").write_text(
        "buyer,tea,jam,ham\nann,8,0,7\nbob,7,5,0\ncy,2,5,6", encoding="utf-8"
    )
    run = fresh("welfare values.csv")
    assert run.returncode == 0, run.stderr
    assert modules(run) & HEAVY <= {"networkx"}  # Walrasian prices use it.


def test_help_loads_no_solver():
    run = fresh("--help")
    assert run.returncode == 0 and "verify" in "".join(run.stdout.splitlines()[:-1])
    assert not modules(run) & {"solvers", *HEAVY}
