"""Compiling in a new process."""

import json

import pytest
from processes import fresh


@pytest.mark.slow
def test_compiling_is_announced_and_a_damaged_cache_is_made_again(tmp_path):
    def count():
        run = fresh(
            f"generate cycle:n=5000 --json --out {tmp_path}/g.mtx", NUMBA_CACHE_DIR=tmp_path
        )
        assert json.loads(run.stdout.splitlines()[0])["max_matching"] == 5000
        return run.stderr.count("compiling")

    assert count() == 1
    for ending in ("nbi", "nbc"):
        for damage in (_emptied, _halved, _with_zeros):
            (path,) = tmp_path.rglob(f"*.{ending}")
            path.write_bytes(damage(path.read_bytes()))
            assert count() == 1, (ending, damage)
    assert count() == 0


def _emptied(data):
    return b""


def _halved(data):
    return data[: len(data) // 2]


def _with_zeros(data):
    """In a .nbc file they fall in the machine code, which still unpickles."""
    start, length = len(data) // 20, len(data) // 10
    return data[:start] + bytes(length) + data[start + length :]
