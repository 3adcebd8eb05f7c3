"""A genbg that is missing, dies, or is left behind."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from processes import MAIN, gone, posix, python, wait_for
from structured import all_graphs

from experiments.census import genbg
from experiments.small_graphs import graph6


@posix
def test_a_missing_or_dying_genbg_is_no_census(maxmin, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "install nauty" in maxmin("census", 3).err
    (tmp_path / "genbg").write_text(
        f"#!/bin/sh\necho '{graph6.encode(all_graphs(3))[-1]}'\n", encoding="utf-8"
    )
    (tmp_path / "genbg").chmod(0o755)
    run = maxmin("census", 3)
    assert (
        genbg.find() == str(tmp_path / "genbg") and run.status == 2 and "did not finish" in run.err
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a killed process's children")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
@pytest.mark.usefixtures("in_tmp_path")
def test_an_ended_census_leaves_no_genbg(ending, monkeypatch):
    silent = Path("genbg").resolve()
    silent.write_text("#!/bin/sh\nexec sleep 300\n", encoding="utf-8")
    silent.chmod(0o755)
    monkeypatch.setenv("PATH", f"{silent.parent}{os.pathsep}{os.environ['PATH']}")
    with python(MAIN, "census", 7, "--jobs", 1, stderr=subprocess.DEVNULL) as process:
        try:
            children = psutil.Process(process.pid).children
            (child,) = wait_for(lambda: [c for c in children(True) if c.name() == "sleep"])
            process.send_signal(getattr(signal, ending))
            wait_for(lambda: gone(child.pid))
        finally:
            process.kill()
