"""What a new process loads."""

import json
import subprocess
import sys

import pytest
from locations import ROOT
from processes import fresh

HEAVY = {"numba", "scipy", "matplotlib", "networkx", "ortools", "pysat", "openpyxl", "pandas"}


@pytest.mark.parametrize(
    "command",
    ["solve plane:q=3", "list", "solve fano --pi papre", "compare fano", "play figure1", "--help"],
)
def test_a_tiny_game_loads_no_compiler_and_no_heavy_library(command):
    run = fresh(command)
    assert run.returncode == (2 if "papre" in command else 0)
    assert not HEAVY.intersection(json.loads(run.stdout.splitlines()[-1]))


def test_help_loads_no_solver():
    script = (
        "import sys; from experiments.cli.main import main; main(['--help']);"
        "sys.exit(bool({'solvers', 'numba', 'ortools', 'scipy', 'matplotlib'} & set(sys.modules)))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0 and "verify" in run.stdout


def test_a_tiny_game_compiles_nothing(tmp_path):
    program = (
        "import sys; from experiments.cli.main import main;"
        "main(['optimal', 'fano']); main(['optimal', 'fano', '--certificate', sys.argv[1]]);"
        "sys.exit(len({'numba', 'scipy', 'pysat'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", program, tmp_path / "c.json"]
    assert subprocess.run(command, capture_output=True, timeout=120, cwd=ROOT).returncode == 0


def test_a_tiny_market_loads_no_solver():
    script = (
        "import sys; from experiments.cli.main import main; main(['welfare', 'values.csv']); "
        "print({'ortools', 'numba', 'scipy'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {script}"]
    run = subprocess.run(command, capture_output=True, timeout=300, check=True)
    assert run.stdout.rstrip().endswith(b"set()")
