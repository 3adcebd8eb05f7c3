"""--help under headings, completion in a shell, and the clock of the progress line."""

import io
import re
import sys

import pytest
from processes import wait_for

from experiments.cli import main, output
from experiments.cli.help import COMMAND_HEADINGS

COMMANDS = main._maxmin.list_commands(None)


def test_every_command_has_a_heading_and_solve_is_first(maxmin):
    assert sorted(name for names in COMMAND_HEADINGS.values() for name in names) == sorted(COMMANDS)
    listed = re.findall(r"^  (\w+)  ", maxmin("--help").out, re.M)
    assert listed[0] == "solve" and sorted(listed) == sorted(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_no_option_is_lost_from_the_help(name, maxmin):
    text, command = maxmin(name, "--help").out, main._maxmin.get_command(None, name)
    for option in command.params:
        if option.param_type_name == "option" and not option.hidden:
            assert re.search(rf"^  {option.opts[0]}\b", text, re.M), option


def test_the_main_options_come_before_those_for_reading(maxmin):
    text = maxmin("solve", "--help").out
    assert re.search(r"^Options:\n  --pi ", text, re.M)
    assert text.index("--json") < text.index("Reading the file:") < text.index("--swap")


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("sol", ["solve"]),
        ("solve fano --pi de", ["degree", "demand"]),
        ("compare fano --pi se", ["search"]),
        ("solve fa", ["fano", "fair.csv"]),
        ("solve --plugin fair.csv fano --pi pee", ["peel"]),
        ("welfare fano --prices au", ["auction"]),
        ("nonsense x", []),
        ("solve fano --copies x", None),
        ("solve fano --pi-file x", None),
        ("verify x", None),
    ],
)
def test_completion(line, offered, monkeypatch, tmp_path, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fair.csv").write_text("raise SystemExit('it was run')", encoding="utf-8")
    monkeypatch.setenv("_MAXMIN_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"maxmin {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split())))
    with pytest.raises(SystemExit):
        main.main([])
    expected = ["file,x"] if offered is None else [f"plain,{word}" for word in offered]
    assert capfd.readouterr().out.split() == expected


def test_the_clock_runs_while_nothing_is_reported(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(output, "_TICK_SECONDS", 0.01)
    with output.live_bounds():
        wait_for(lambda: sys.stderr.getvalue().count("\r") > 2)
    assert re.search(r"\d\d:\d\d", sys.stderr.getvalue())
