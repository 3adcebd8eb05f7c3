"""Errors as one line, and the exit status."""

import os
import subprocess

import pytest
from processes import MAIN, python


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solv fano", "did you mean 'solve'"),
        ("solve fano --pi papre", "did you mean 'paper'"),
        ("solve fano --solver gurobi", "cpsat"),
        ("solve fano --time-limit -1", "--time-limit"),
        ("solve fano --pi given --pi-file x", "exclude each other"),
        ("solve fano --pi topological", "not unique"),
        ("solve fano --draw game.gif", ".svg, .png or .pdf"),
        ("solve cycle:n=500 --draw game.svg", "at most"),
        ("solve fano --certificate nowhere/c.json", "does not exist"),
        ("solve missing.mtx", "missing.mtx"),
        ("compare fano --pi peel papre", "did you mean 'paper'"),
        ("compare fano cycle", "extra argument"),
        ("solve figure1 --pi 3,2,9", "unknown item '9'"),
        ("play figure1 --sigma wrost", "did you mean 'worst'"),
        ("hunt 5 --graphs 100000000000000", "over 1,000,000 tasks"),
        ("safe fano 9", "unknown item"),
        ("benchmark --suite x", "unknown suite"),
    ],
)
def test_bad_input_gets_one_line(arguments, cause, maxmin):
    run = maxmin(*arguments.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


@pytest.mark.parametrize(
    "command", ["list", "--help", "solve --help", "compare fano", "generate fano"]
)
def test_a_closed_pipe_is_neither_an_answer_nor_a_false_claim(command):
    reader, writer = os.pipe()
    os.close(reader)
    process = python(MAIN, *command.split(), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (process.communicate(timeout=120)[1], process.returncode) == ("", 141)


@pytest.mark.parametrize("error", [RuntimeError, EOFError])
def test_a_fault_of_ours_is_no_false_claim_and_no_interrupt(error, maxmin, monkeypatch):
    def broken(*_, **__):
        raise error("the cause")

    monkeypatch.setattr("solvers.play.worst_case", broken)
    run = maxmin("solve", "fano")
    assert run.status == 70 and "the cause" in run.err
