"""Runs nauty's genbg, which lists the bipartite graphs with two given sides up to isomorphism."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator

from experiments.running.processes import end_with_parent
from experiments.small_graphs import graph6
from experiments.small_graphs.classes import GraphClass
from game.compiled.arrays import LongBuffer
from game.errors import InputError

# genbg keeps a vertex's neighbours in 32 bits.
MOST_A_SIDE = 16


def find() -> str:
    if program := shutil.which("genbg") or shutil.which("nauty-genbg"):
        return program
    raise InputError(
        "genbg is not on the PATH; install nauty (apt install nauty, brew install nauty, or "
        "https://pallini.di.uniroma1.it), or give a graph6 file with --input"
    )


def _switches(n: int, within: GraphClass) -> list[str]:
    """Conditions that the class implies and that genbg can prune by."""
    switches = ["-c"] if within.in_one_piece else []
    if within.regular:
        return [*switches, f"-d{within.regular}", f"-D{within.regular}"]
    if n > 1 and (within.strongly_connected or within.hamiltonian):
        return [*switches, "-d2"]
    return switches


def batches(n: int, within: GraphClass, part: int, parts: int) -> Iterator[LongBuffer]:
    """One part of a list that holds the class. It ends without an error only if it was whole."""
    command = [find(), *_switches(n, within), str(n), str(n), f"{part}/{parts}"]
    pipe = subprocess.PIPE
    # genbg can work for hours between two writes, so a closed pipe would not end it.
    prepare = end_with_parent if sys.platform == "linux" else None
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, preexec_fn=prepare
    ) as process:
        assert process.stdout and process.stderr
        read = 0
        try:
            for wanted_by in graph6.batches(process.stdout, n):
                read += len(wanted_by)
                yield wanted_by
            log, status = process.stderr.read().decode(errors="replace"), process.wait()
        except InputError as error:
            raise InputError(f"genbg's output broke off after {read:,} graphs") from error
        finally:
            process.kill()
    total = re.search(r"^>Z (\d+) graphs generated", log, re.MULTILINE)
    if status != 0 or not total or int(total[1]) != read:
        said = " ".join(line for line in log.splitlines() if not line.startswith(">A"))
        raise InputError(
            f"genbg did not finish: exit status {status} after {read:,} graphs. {said}".strip()
        )
