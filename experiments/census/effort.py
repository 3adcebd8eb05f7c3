"""How long a census will take at the least, from the number of graphs in its class."""

import logging
from math import exp, factorial

from experiments.small_graphs.classes import GraphClass
from game.errors import InputError

# Graphs in a CPU second, above the best rates measured. genbg finds regular ones far more slowly.
_RATE, _REGULAR_RATE = 1_000_000, 10_000
_HOUR, _YEAR = 3600, 365 * 24 * 3600
# The cores that a Dask cluster is assumed to have at most.
_LARGEST_CLUSTER = 10_000
_LONGEST_WAIT = _YEAR / 4


def check_effort(n: int, within: GraphClass, cores: int | None) -> None:
    """Refuse what the cores, or None for a cluster, cannot finish. Log what will take hours."""
    graphs = estimated_graphs(n, within)
    seconds = graphs / (_REGULAR_RATE if within.regular else _RATE)
    effort = f"about {graphs:.0e} graphs, which take at least {_duration(seconds)} of CPU time"
    if seconds / (cores or _LARGEST_CLUSTER) > _LONGEST_WAIT:
        cluster_helps = seconds / _LARGEST_CLUSTER < _LONGEST_WAIT
        cluster = ", a cluster with --scheduler" if cluster_helps else ""
        raise InputError(
            f"this census cannot finish: it has {effort}; try a smaller N{cluster} or maxmin hunt"
        )
    if seconds > _HOUR:
        logging.getLogger("maxmin").info(f"this census has {effort}")


def estimated_graphs(n: int, within: GraphClass) -> float:
    """The labelled graphs over the ways to relabel one. Symmetric graphs make the truth higher."""
    if within.regular is None:
        return float(2 ** (n * n) / factorial(n) ** 2)
    d = min(within.regular, n - within.regular)  # A graph and its complement come in pairs.
    # The pairings of edge ends, times about the share of them that repeat no edge.
    pairings = factorial(n * d) / factorial(d) ** (2 * n) / factorial(n) ** 2
    return float(pairings * exp(-((d - 1) ** 2) / 2 * (1 + d / n)))


def _duration(seconds: float) -> str:
    unit, size = ("years", _YEAR) if seconds > 2 * _YEAR else ("hours", _HOUR)
    return (
        f"{seconds / size:,.0f} {unit}" if seconds / size < 1e6 else f"{seconds / size:.0e} {unit}"
    )
