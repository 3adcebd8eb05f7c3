"""How long a whole command takes, against a Python that only imports numba."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from experiments.benchmark.measure import Row, timed
from game.families.registry import FAMILIES
from game.formats import write_graph
from game.graph import Graph

_ROUNDS = 7
_PACKAGES = ("game", "solvers", "experiments")
_MAXMIN = "import sys; from experiments.cli.main import main; sys.exit(main())"


def start_up(graphs: Mapping[str, Graph], time_limit: float, threads: int) -> Iterator[Row]:
    """`maxmin solve`, from a copy of the code with nothing cached, and then again. Medians."""
    for name, graph in graphs.items():
        rounds = [_round(name, graph) for _ in range(_ROUNDS)]
        reference, first, warm = map(median, zip(*rounds, strict=True))
        for start, seconds in (("first", first), ("warm", warm)):
            times = {"seconds": seconds, "import_numba_seconds": reference}
            yield {"graph": name, "start": start, **times, "ratio": seconds / reference}


def ratios(rows: list[Row]) -> list[str]:
    return [
        f"A {row['start']} run on {row['graph']} takes {row['ratio']:.2f} times as long as "
        "importing numba."
        for row in rows
    ]


def _round(name: str, graph: Graph) -> tuple[float, float, float]:
    with TemporaryDirectory() as folder:
        for package in _PACKAGES:
            source = Path(__file__).parents[2] / package
            shutil.copytree(source, Path(folder, package), ignore=lambda *_: ["__pycache__"])
        if not FAMILIES.find(name):
            write_graph(graph, Path(folder, name := "graph.mtx"))
        environment = os.environ | {"PYTHONPATH": folder, "NUMBA_CACHE_DIR": folder}

        def seconds(*arguments: str) -> float:
            command = [sys.executable, "-c", *arguments]
            return timed(
                lambda: subprocess.run(
                    command, env=environment, cwd=folder, check=True, capture_output=True
                )
            )[1]

        solving = _MAXMIN, "solve", name
        return seconds("import numba"), seconds(*solving), seconds(*solving)
