import csv
import json
import os
import re
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest
import seeding

from experiments.cli.main import main
from game.extension.plugins import loaded

pytest.register_assert_rewrite("adversary_cases", "markets", "welfare_oracles")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Name the seed on which a loop over `seeds` failed."""
    seeding.under_way.clear()
    try:
        return (yield)
    except BaseException as failure:  # That of `pytest.raises` is no `Exception`.
        for seed in seeding.under_way:
            failure.add_note(f"with seed {seed}")
        raise


@pytest.fixture(autouse=True)
def _usual_process():
    """Ctrl-C works even in a background job, and no test sees the names that another declared."""
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    with loaded([]):
        yield
    signal.signal(signal.SIGINT, former)


@pytest.fixture
def in_tmp_path(tmp_path, monkeypatch):
    """Work in an empty folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def maxmin(capsys):
    """Run the command in this process. The result has status, out, err and json()."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        # Which test is the first to need a solver is a matter of chance.
        err = re.sub(r"maxmin: compiling .*\n", "", err)
        return SimpleNamespace(status=status, out=out, err=err, json=lambda: json.loads(out))

    return run


@pytest.fixture
def reference_folder():
    if not os.environ.get("MAXMIN_DATA"):
        pytest.skip("MAXMIN_DATA does not name the reference data")
    return Path(os.environ["MAXMIN_DATA"])


@pytest.fixture
def reference(reference_folder):
    """The (path, expected numbers) rows of a folder of reference data under MAXMIN_DATA."""

    def rows(name):
        folder = reference_folder / name
        table = csv.DictReader(
            (folder / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"
        )
        return [(folder / row.pop("file"), {k: int(v) for k, v in row.items()}) for row in table]

    return rows
