"""Kernels as plain Python, and the clock that stands still while they compile."""

import time

import pytest
from oracles import random_graph, shuffled, value
from processes import fresh
from seeding import seeds

from game import generate
from game.compiled import compiler, jit
from game.compiled.jit import Kernel
from solvers import solve
from solvers.runtime.budget import Budget


def test_compiling_uses_up_no_time_limit(monkeypatch):
    now = [time.perf_counter()]

    def slow(function):
        now[0] += 100
        assert not budget.expired()
        return function

    monkeypatch.setattr(jit, "time", type("Clock", (), {"perf_counter": lambda: now[0]}))
    monkeypatch.setattr(jit, "_pause", jit._pause)
    monkeypatch.setattr(compiler, "compile_kernel", slow)
    budget = Budget.start(10)
    assert jit.kernel(lambda: 7)() == 7
    assert budget.remaining() == pytest.approx(10)
    now[0] += 11
    assert budget.expired()


def test_a_short_game_takes_some_time_where_the_monotonic_clock_is_coarse(monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 0.0156)
    assert solve("fano").seconds > 0


@pytest.fixture
def as_plain_python(monkeypatch):
    """A call with every kernel run as under NUMBA_DISABLE_JIT."""

    def call(function, *arguments, **settings):
        with monkeypatch.context() as patch:
            patch.setattr(Kernel, "__call__", Kernel.plain)
            return function(*arguments, **settings)

    return call


def test_plain_kernels_give_the_true_value(as_plain_python):
    for seed in seeds(80):
        graph = random_graph(seed, 10)
        pi = shuffled(graph.items, seed)
        assert as_plain_python(solve, graph, pi).value == value(graph, pi)


@pytest.mark.slow
@pytest.mark.parametrize("family", ["cycle:n=40", "blocks:d=11", "planted:n=70", "regular:n=66"])
@pytest.mark.parametrize("pi", ["random", "paper", "peel"])
def test_plain_and_compiled_kernels_agree_past_the_width_of_a_word(family, pi, as_plain_python):
    plain = as_plain_python(lambda: solve(generate(family), pi))
    compiled = solve(generate(family), pi)
    assert (plain.pi, plain.guarantee, plain.value) == (
        compiled.pi,
        compiled.guarantee,
        compiled.value,
    )


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve regular:n=60", "optimal fano", "hunt 4 --graphs 20"])
def test_the_compiler_can_be_switched_off(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = fresh(command, NUMBA_DISABLE_JIT=1)
    assert run.returncode == 0 and "Warning" not in run.stderr and "compiling" not in run.stderr
