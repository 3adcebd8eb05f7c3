"""The helpers that compile ahead."""

from pkgutil import resolve_name

import psutil
import pytest
from processes import gone, wait_for

from experiments.running import compiling
from game.compiled import sharing
from game.compiled.jit import Kernel


def test_every_listed_name_is_a_kernel():
    lists = [names for names in vars(compiling).values() if isinstance(names, tuple)]
    assert compiling.ADVERSARY in lists
    assert all(isinstance(resolve_name(name), Kernel) for names in lists for name in names)


@pytest.mark.slow
def test_helpers_start_at_a_miss_fill_the_cache_and_end_with_the_command(tmp_path, monkeypatch):
    def helpers():
        return set(psutil.Process().children()) - others

    others = set(psutil.Process().children())
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("game.limits.usable_cores", lambda: 2)
    with compiling.with_helpers(["game.matching:greedy_matching"], compiling.BEST_ORDER):
        assert not helpers()
        with sharing.claim(tmp_path / "another.lock", lambda: False):
            (helper,) = helpers()
        wait_for(lambda: list(tmp_path.rglob("matching.greedy_matching.*.nbc")))
    assert gone(helper.pid)
