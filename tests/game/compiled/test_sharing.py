"""Processes that compile at the same time."""

import os
import subprocess
import sys

import pytest
from filelock import FileLock
from processes import wait_for

from game.compiled import sharing

SOURCE = """
from game.compiled.jit import kernel

@kernel
def double(x: int) -> int:
    return 2 * x

@kernel
def triple(x: int) -> int:
    return 3 * x
"""
SCRIPT = """
import sys
from game.compiled import sharing
import sums
with sharing.expecting(sys.argv[1:]):
    print(sums.double(4), 1 - len(sums.double.compiled.stats.cache_hits))
"""


@pytest.fixture
def start(tmp_path):
    """Starts a program that prints 8, and 1 if it compiled for that."""
    (tmp_path / "sums.py").write_text(SOURCE)
    environment = {key: text for key, text in os.environ.items() if key != "NUMBA_CACHE_DIR"}

    def run(*expected):
        command = [sys.executable, "-B", "-c", SCRIPT, *expected]
        return subprocess.Popen(
            command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True
        )

    return run


@pytest.mark.slow
def test_of_several_processes_one_compiles(start):
    outputs = [process.communicate()[0].split() for process in [start() for _ in range(3)]]
    assert sorted(outputs) == [["8", "0"], ["8", "0"], ["8", "1"]]


@pytest.mark.slow
def test_a_process_that_must_wait_compiles_what_it_expects(start, tmp_path):
    cache = tmp_path / "__pycache__"
    cache.mkdir()
    with FileLock(cache / "sums.double.lock"):
        process = start("sums:double", "sums:triple")
        wait_for(lambda: list(cache.glob("sums.triple.*.nbc")))
        assert not list(cache.glob("sums.double.*.nbc"))
    assert process.communicate()[0].split() == ["8", "1"]


def test_a_lock_that_is_never_freed_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(sharing, "_MOST_WAITING_SECONDS", 0)
    with FileLock(tmp_path / "k.lock"), sharing.claim(tmp_path / "k.lock", lambda: False):
        assert sharing.is_claimed(tmp_path / "k.lock")
    assert not sharing.is_claimed(tmp_path / "k.lock")


def test_only_the_first_miss_is_reported(tmp_path):
    misses = []
    with sharing.expecting(on_first_miss=lambda: misses.append(1)):
        assert not misses
        for _ in range(2):
            with sharing.claim(tmp_path / "k.lock", lambda: False):
                assert misses == [1]
