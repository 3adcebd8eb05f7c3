"""The runner, with real processes."""

import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest
from processes import gone, posix, python, wait_for
from toy_tasks import calls, run, square, squares, stored

from experiments.running import runner
from experiments.running.runner import Tally
from experiments.running.store import read_rows
from experiments.running.tasks import Task
from game import InputError


def called(folder):
    return sorted(n for n, _ in calls(folder))


@contextmanager
def stuck_run(folder, fate=None):
    """A run in another process that has stored tasks 0 to 3, with both workers on 4 and 5."""
    code = (
        "import signal, sys; from toy_tasks import *;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"run(sys.argv[1], squares(sys.argv[1], held=(4, 5), fate={fate!r}), jobs=2)"
    )
    with python(code, folder, stderr=subprocess.DEVNULL, start_new_session=True) as process:
        try:
            wait_for(lambda: len(calls(folder)) == 6 and len(stored(folder)) == 4)
            yield process
        finally:
            process.kill()


def test_identity_is_the_kind_and_content_alone():
    task = Task("square", square, {"n": 2, "padding": 0})
    assert task.id == Task("square", print, {"padding": 0, "n": 2}, {"log": "elsewhere"}).id
    assert task.id != Task("square", square, {"n": 3, "padding": 0}).id
    assert task.id != Task("cube", square, task.content).id


def test_only_missing_tasks_run_and_each_once(tmp_path):
    seen = []
    assert run(tmp_path, squares(tmp_path, 5) * 2, jobs=2, progress=seen.append) == Tally(5, 0, 5)
    assert (seen[0], seen[-1]) == (Tally(5, 0), Tally(5, 0, 5))
    assert run(tmp_path, squares(tmp_path, 8), jobs=1) == Tally(8, 5, 3)
    assert run(tmp_path, squares(tmp_path, 8)) == Tally(8, 8)
    assert called(tmp_path) == list(range(8))
    assert stored(tmp_path) == {n: n * n for n in range(8)}
    assert all(gone(pid) for _, pid in calls(tmp_path))
    assert read_rows(tmp_path, "cube") == []
    assert "numpy" in read_rows(tmp_path, "square")[0].versions


@pytest.mark.parametrize(
    ("fate", "error"),
    [("raise", "ValueError: no luck"), ("die", "the worker died with exit status 3")],
)
def test_a_failure_costs_only_its_task_and_is_retried(tmp_path, fate, error):
    tasks = squares(tmp_path, held=[2], fate=fate)
    assert run(tmp_path, tasks, jobs=1) == Tally(8, 0, 7, 1)
    assert [(r.content, r.error) for r in read_rows(tmp_path) if r.error] == [({"n": 2}, error)]
    (tmp_path / "gate").touch()
    assert run(tmp_path, tasks) == Tally(8, 7, 1)
    assert [row.error for row in read_rows(tmp_path)] == [None] * 8


@pytest.mark.slow
@posix
@pytest.mark.parametrize(
    ("ending", "fate"), [("SIGINT", None), ("SIGTERM", None), ("SIGKILL", None), ("SIGKILL", "hog")]
)
def test_an_ended_run_leaves_no_worker_and_resumes(tmp_path, ending, fate):
    if fate == "hog" and sys.platform != "linux":
        pytest.skip("only Linux ends a worker that holds the interpreter's lock")
    with stuck_run(tmp_path, fate) as process:
        process.send_signal(getattr(signal, ending))
        assert process.wait() != 0
        wait_for(lambda: all(gone(pid) for _, pid in calls(tmp_path)))
    assert len(read_rows(tmp_path)) == 4
    assert run(tmp_path, squares(tmp_path)) == Tally(8, 4, 4)
    assert called(tmp_path) == [0, 1, 2, 3, 4, 4, 5, 5, 6, 7]


@pytest.mark.slow
def test_a_second_run_is_refused_and_the_first_goes_on(tmp_path):
    with stuck_run(tmp_path) as process:
        with pytest.raises(InputError, match="another run is writing"):
            run(tmp_path, squares(tmp_path))
        (tmp_path / "gate").touch()
        assert process.wait() == 0
    assert called(tmp_path) == sorted(stored(tmp_path)) == list(range(8))


def test_files_in_the_working_folder_shadow_nothing(tmp_path, monkeypatch):
    for name in ("game.py", "experiments.py", "json.py", "pickle.py"):
        (tmp_path / name).write_text("raise SystemExit(9)", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    assert run("out", squares(tmp_path, 2)) == Tally(2, 0, 2)


@pytest.mark.parametrize(("threads", "workers"), [(1, 8), (3, 2), (16, 1)])
def test_workers_leave_room_for_their_threads(tmp_path, monkeypatch, threads, workers):
    asked = []
    monkeypatch.setattr(runner, "usable_cores", lambda: 8)
    monkeypatch.setattr(
        runner, "run_locally", lambda _, jobs: (asked.append(jobs) or [] for _ in "x")
    )
    run(tmp_path, squares(tmp_path), threads=threads)
    assert asked == [workers]
