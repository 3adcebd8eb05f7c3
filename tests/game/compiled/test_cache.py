"""A cached kernel is compiled again exactly when something that goes into it has changed."""

import os
import subprocess
import sys

import pytest

from game.compiled.cache import cached_name

HELPER = """
from typing import NamedTuple
import numpy as np
from game.compiled.jit import inner, kernel

STEP = 1
TABLE = np.array([1, 2])
UNUSED = 5

class Pair(NamedTuple):
    one: int
    two: int

@inner
def deepest(x):
    return x + STEP

@inner
def helper(x, bonus=0):
    return deepest(x) + bonus + TABLE[0]

@kernel
def other_kernel(x: int) -> int:
    return 7 * x
"""
CALLER = """
import constants
from helper import Pair, helper, other_kernel
from game.compiled.jit import kernel

@kernel
def total(pair: Pair) -> int:
    return helper(pair.one) + other_kernel(pair.two) + constants.OFFSET
"""
SOURCES = {"constants": "OFFSET = 0\n", "helper": HELPER, "caller": CALLER}


def write_sources(folder, old="", new=""):
    assert any(old in source for source in SOURCES.values())
    for name, source in SOURCES.items():
        path, text = folder / f"{name}.py", source.replace(old, new)
        if (
            not path.exists() or path.read_text(encoding="utf-8") != text
        ):  # numba notices a new date.
            path.write_text(text, encoding="utf-8")


@pytest.fixture
def name_after(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def name(old="", new=""):
        write_sources(tmp_path, old, new)
        try:
            return cached_name(__import__("caller").total.function)
        finally:
            for module in SOURCES:
                del sys.modules[module]

    return name


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x + STEP", "x - STEP"),
        ("STEP = 1", "STEP = 2"),
        ("STEP = 1", "STEP = 1.0"),
        ("[1, 2]", "[3, 2]"),
        ("bonus=0", "bonus=1"),
        ("7 * x", "8 * x"),
        ("OFFSET = 0", "OFFSET = 1"),
        ("one: int\n    two: int", "two: int\n    one: int"),
        ("two: int", "two: float"),
        ("@inner\ndef deepest", "@kernel\ndef deepest"),
    ],
)
def test_the_name_follows_whatever_goes_into_the_kernel(name_after, old, new):
    assert name_after() != name_after(old, new)


def test_the_name_ignores_the_rest(name_after):
    assert name_after() == name_after("UNUSED = 5", "# A comment.\nUNUSED = 6")


@pytest.mark.slow
def test_an_edit_in_another_file_is_compiled_and_the_stale_entries_go(tmp_path):
    cache = tmp_path / "cache"
    script = (
        "import logging; logging.basicConfig(level='INFO');"
        "from caller import Pair, total; print(total(Pair(1, 0)))"
    )

    def answer_and_whether_compiled():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
        command = [sys.executable, "-B", "-c", script]
        run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return int(run.stdout), "compiling" in run.stderr

    write_sources(tmp_path)
    assert answer_and_whether_compiled() == (3, True)
    assert answer_and_whether_compiled() == (3, False)

    (index,) = cache.rglob("caller.*.nbi")
    python = index.suffixes[-2]
    stale = [f"caller.total-7{python}.nbi", f"caller.old-3{python}.1.nbc", f"gone.f-1{python}.nbi"]
    of_another_python = index.with_name("caller.total.0123-7.py39.nbi")
    for path in (*map(index.with_name, stale), of_another_python):
        path.touch()
    write_sources(tmp_path, "STEP = 1", "STEP = 100")
    assert answer_and_whether_compiled() == (102, True)
    assert not index.exists()
    assert of_another_python.exists()
    left = sorted(path.name.split(".")[1] for path in cache.rglob(f"*{python}.*nb[ic]"))
    assert left == ["other_kernel", "other_kernel", "total", "total"]
