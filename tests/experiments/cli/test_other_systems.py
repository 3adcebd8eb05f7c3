"""What Windows and macOS do otherwise, by imitation."""

import errno
import io
import os
import shlex
import subprocess
import sys

import pytest
from processes import MAIN, gone, python, wait_for

from experiments.cli import main
from experiments.running.processes import kill_with_children
from experiments.running.runner import run_tasks
from experiments.running.store import open_store
from experiments.running.tasks import Task
from game.wording import command_line


def test_a_pipe_gets_utf_8_whatever_the_code_page(tmp_path, monkeypatch):
    (tmp_path / "m.csv").write_text("buyer,item\nann,Łódź\n", encoding="utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    assert "Łódź" in python(MAIN, "prices", tmp_path / "m.csv", "--csv", **pipes).communicate()[0]
    assert "π" in python(MAIN, "solve", "fano", "--pi", "1,2", **pipes).communicate()[1]


def test_a_terminal_keeps_its_encoding(monkeypatch):
    class Terminal(io.TextIOWrapper):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdout", Terminal(io.BytesIO(), "ascii"))
    assert main.main(["order", "fano"]) == 0
    assert rb"\u03c0" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize(("filename", "status"), [(None, 141), ("a?b.csv", 2)])
def test_a_closed_pipe_is_einval_on_windows(filename, status, monkeypatch, tmp_path):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            monkeypatch.setattr(sys, "platform", "win32")
            raise OSError(errno.EINVAL, "Invalid argument", *filter(None, [filename]))

    with (tmp_path / "out").open("wb") as out, (tmp_path / "err").open("w") as err:
        monkeypatch.setattr(sys, "stdout", Closed(out, "utf-8"))
        monkeypatch.setattr(sys, "stderr", err)
        assert main.main(["order", "fano"]) == status
        monkeypatch.undo()


@pytest.mark.slow
def test_workers_limit_the_threads_of_every_linear_algebra(tmp_path):
    from toy_tasks import environment

    with open_store(tmp_path, write=True) as store:
        run_tasks([Task("environment", environment, {})], store, jobs=1)
        (row,) = store.rows()
    assert row.result["VECLIB_MAXIMUM_THREADS"] == row.result["OPENBLAS_NUM_THREADS"] == "1"


def test_a_launchers_child_is_killed_without_process_groups(monkeypatch):
    monkeypatch.delattr(os, "killpg", raising=False)
    waiting = "import os, time; print(os.getpid(), flush=True); time.sleep(600)"
    launcher = "import subprocess, sys; subprocess.run([sys.executable, '-c', sys.argv[1]])"
    with python(launcher, waiting, stdout=subprocess.PIPE) as process:
        child = int(process.stdout.readline())
        kill_with_children(process)
    wait_for(lambda: gone(child))


def test_a_command_to_copy_has_the_quotes_of_its_system(monkeypatch):
    words = ["maxmin", "report", r"runs\my run", "it's", "a=1,b=2", ""]
    monkeypatch.setattr(sys, "platform", "linux")
    assert shlex.split(command_line(words)) == words
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(words) == r'''maxmin report "runs\my run" "it's" a=1,b=2 ""'''
