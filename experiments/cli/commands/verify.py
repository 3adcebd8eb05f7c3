"""`maxmin verify`."""

import sys
from pathlib import Path

import click

from experiments.cli import completion, options
from experiments.cli.inputs import graph_option
from experiments.cli.output import live_count, notice, say, say_json
from game import checker
from game.errors import InputError
from game.graph import Graph

_BOUNDS = "lower", "upper", "best_possible"


@click.command("verify")
@click.argument("certificate", shell_complete=completion.files)
@graph_option
@click.option("--explain", is_flag=True, help="Give the argument in words.")
@click.option(
    "--work-limit",
    type=click.IntRange(min=0),
    metavar="N",
    help="Give up after N units of work, of which a second has about ten million.  "
    f"[default: {checker.WORK_LIMIT}, and more for a large file]",
)
@options.seed_option
@options.json_option
def command(
    certificate: str,
    graph: Graph | None,
    explain: bool,
    work_limit: int | None,
    seed: int,
    as_json: bool,
) -> int:
    """Check a certificate, with no solver.

    With --graph, also check that it is about that graph: the same labels and the same edges.
    """
    data = sys.stdin.buffer.read() if certificate == "-" else Path(certificate).read_bytes()
    try:
        with live_count("checking", "units of work") as progress:
            document = checker.load(data)
            proved = checker.check(document, work_limit=work_limit, progress=progress)
        if graph is not None:
            _match(proved, graph)
    except checker.NotACertificate as error:
        raise InputError(f"{certificate} is no certificate: it {error}") from None
    except checker.NotChecked as error:
        if as_json:
            say_json({"valid": None, **dict.fromkeys(_BOUNDS), "reason": f"not checked: {error}"})
        notice(f"not checked: {error}; raise it with --work-limit")
        return 2
    except checker.Refused as error:
        if as_json:
            say_json({"valid": False, **dict.fromkeys(_BOUNDS), "reason": str(error)})
        else:
            say(f"Refused. {error}")
        return 1
    lines = []
    if explain:
        from solvers.certificates.explanation.argument import argument

        lines = argument(document, proved)
    if as_json:
        bounds = {key: getattr(proved, key) for key in (*_BOUNDS, "max_matching")}
        say_json({"valid": True, **bounds, **({"explanation": lines} if explain else {})})
    else:
        say("Valid." if graph is None else "Valid for that graph.")
        for line in lines or proved.sentences():
            say(line)
    return 0


def _match(proved: checker.Proved, graph: Graph) -> None:
    for kind, certified, given in (
        ("buyer", proved.buyers, graph.buyers),
        ("item", proved.items, graph.items),
        ("edge", proved.edges, graph.edges()),
    ):
        if different := set(certified).symmetric_difference(given):
            odd = min(different, key=str)
            owner = "the given graph" if odd in given else "the certificate"
            raise checker.Refused(f"graph: only {owner} has the {kind} {odd!r}")
