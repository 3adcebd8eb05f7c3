"""A run's folder, when a write fails or a file is not what it should be."""

import sqlite3
import subprocess
from contextlib import closing

import pytest
from processes import posix, python
from toy_tasks import run, squares, stored

from experiments.running.runner import Tally
from experiments.running.store import FILE, open_store, read_rows
from game import InputError


@pytest.mark.slow
@posix
def test_a_full_disk_keeps_what_was_stored(tmp_path):
    run(tmp_path, squares(tmp_path, 3))
    code = (
        "import resource, sys; from toy_tasks import *;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000));"
        "run(sys.argv[1], squares(sys.argv[1], padding=30_000), jobs=1)"
    )
    _, errors = python(code, tmp_path, stderr=subprocess.PIPE).communicate()
    assert "InputError" in errors and "check free space" in errors
    kept = len(stored(tmp_path))
    assert 3 <= kept < 8
    assert run(tmp_path, squares(tmp_path)) == Tally(8, kept, 8 - kept)
    assert stored(tmp_path) == {n: n * n for n in range(8)}


def test_a_write_cut_short_is_rolled_back(tmp_path):
    run(tmp_path, squares(tmp_path, 3, padding=100_000))
    code = (
        "import os, sqlite3, sys; db = sqlite3.connect(sys.argv[1]);"
        "db.execute('PRAGMA cache_size = 1');"
        "db.execute('UPDATE results SET result = upper(result)'); os._exit(0)"
    )
    python(code, tmp_path / FILE).wait()
    assert (tmp_path / f"{FILE}-journal").exists()
    assert stored(tmp_path) == {0: 0, 1: 1, 2: 4}


@pytest.mark.parametrize(
    ("script", "message"),
    [("PRAGMA user_version = 3", "has format 3"), ("PRAGMA application_id = 0", "another program")],
)
def test_a_store_of_another_kind_is_refused(tmp_path, script, message):
    run(tmp_path, [])
    with closing(sqlite3.connect(tmp_path / FILE)) as database:
        database.execute(script)
    with pytest.raises(InputError, match=message):
        run(tmp_path, [])


def test_a_missing_or_damaged_store_is_named_and_left_alone(tmp_path):
    with pytest.raises(InputError, match="holds no results"):
        read_rows(tmp_path)
    (tmp_path / FILE).write_text("notes " * 100, encoding="utf-8")
    with pytest.raises(InputError, match="not a database"), open_store(tmp_path, write=True):
        pass
    assert (tmp_path / FILE).read_text(encoding="utf-8") == "notes " * 100
