"""No command writes over what it reads, or twice to one file."""

import os
import shutil
from pathlib import Path

import pytest
from processes import posix


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.csv").write_text("buyer,item\nann,tea\nann,jam\nbob,tea\nbob,jam\n", encoding="utf-8")
    Path("pi.svg").write_text("jam\ntea\n", encoding="utf-8")
    Path("p.py").write_text(
        "from game import family\n@family\ndef one():\n    return {1: [1]}", encoding="utf-8"
    )


@posix
@pytest.mark.parametrize(
    "command",
    [
        "solve m.csv --certificate m.csv",
        "order m.csv --out ./m.csv",
        "order link.csv --out m.csv",
        "optimal m.csv --certificate link.csv",
        "prices m.csv --out m.csv",
        "generate m.csv --out m.csv",
        "solve m.csv --pi-file pi.svg --draw pi.svg",
        "play m.csv --swap --sigma-file pi.svg --draw pi.svg",
        "order m.csv --pi hamiltonian:cycle=pi.svg --certificate pi.svg",
        "order one --plugin p.py --out p.py",
        "order fano --out new --certificate ./new",
        "benchmark order.csv --suite order --out .",
        "census 3 --input any-3-input.g6 --out .",
    ],
)
def test_no_output_takes_the_place_of_an_input_or_of_another_output(command, maxmin):
    Path("link.csv").symlink_to("m.csv")
    shutil.copy("m.csv", "order.csv")
    Path("any-3-input.g6").write_text("EEh_\nEFz_\n", encoding="utf-8")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = maxmin(*command.split())
    assert run.status == 2 and "would overwrite" in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@posix
def test_an_overwritten_file_keeps_its_mode_and_a_device_may_take_two_outputs(maxmin):
    Path("m.csv").chmod(0o640)
    assert maxmin("order", "fano", "--out", "m.csv").status == 0
    assert Path("m.csv").stat().st_mode & 0o777 == 0o640
    assert maxmin("order", "fano", "--out", os.devnull, "--certificate", os.devnull).status == 0
