"""`--certificate`, for the commands that choose a π."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import click

from experiments.cli.options import INTERRUPTED, OutputFile, run_live
from game.compiled.jit import clock
from game.graph import Graph

certificate_option = click.option(
    "--certificate", type=OutputFile(), metavar="OUT", help="Write a proof for 'maxmin verify'."
)


class Answer(NamedTuple):
    """A result, its exit status, and what a certificate adds to its JSON and to its lines."""

    result: Any
    status: int
    json: dict[str, Any]
    fields: list[tuple[str, str]]


def answer(
    function: Callable[..., Any],
    graph: Graph,
    *arguments: Any,
    certificate: Path | None,
    **settings: Any,
) -> Answer:
    """Call a library function and, given a path, certify its result within the same time limit."""
    if certificate is None:
        result, status = run_live(function, graph, *arguments, **settings)
        return Answer(result, status, result.to_dict(), [])
    from solvers.certificates import time_estimates
    from solvers.certificates.summary import what_is_proved
    from solvers.certificates.writer import certify

    limit, began = settings.pop("time_limit"), clock()
    first = time_estimates.ANSWER_SHARE * max(0, limit - time_estimates.bare_seconds(graph))
    result, status = run_live(function, graph, *arguments, time_limit=first, **settings)
    left = 0 if status == INTERRUPTED else max(0, limit - (clock() - began))
    shared = {key: settings[key] for key in ("seed", "threads")}
    proof, proof_status = run_live(certify, result, time_limit=left, **shared)
    proof.write(certificate)

    keys = "lower", "upper", "best_possible", "seconds"
    json = proof.result.to_dict() | {"certificate": {key: getattr(proof, key) for key in keys}}
    fields = [("certificate", f"{certificate} proves {what_is_proved(proof)}")]
    return Answer(proof.result, status or proof_status, json, fields)
