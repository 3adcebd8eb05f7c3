"""What the command shows of the library's log."""

import logging
import sys

from experiments.cli.notices import compiling_seconds, showing_notices

LOG = logging.getLogger("maxmin")


def log_a_compilation():
    with showing_notices():
        for status in ("compiling part 1: peel", "compiling part 2: relaxation", ""):
            LOG.info("compiling solvers")
            LOG.debug(status)
        return compiling_seconds()


def test_a_terminal_shows_each_part_and_a_file_only_the_notice(capsys, monkeypatch):
    assert log_a_compilation() == 0
    assert capsys.readouterr().err == "maxmin: compiling solvers\n"
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert log_a_compilation() > 0
    shown = capsys.readouterr().err
    assert shown.count("compiling solvers") == 1
    assert "part 1: peel" in shown and "part 2: relaxation" in shown


def test_the_library_is_silent_again_after_a_command(maxmin, capsys):
    maxmin("solve", "fano")
    LOG.info("compiling solvers")
    assert capsys.readouterr().err == ""
