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
    for ending, kept in (("nbi", 0), ("nbc", 0.5)):
        (path,) = tmp_path.rglob(f"*.{ending}")
        path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
        assert count() == 1
    assert count() == 0
