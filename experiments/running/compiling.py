"""Compiles, on the other cores, the kernels that a command is about to need."""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

from game.compiled import sharing

# Each list is in the order for a helper: first what is slow to compile, and not needed at once.
ADVERSARY = (
    "solvers.min_player.branch_and_cut.relaxation:_relax",
    "solvers.max_player.peel:_advance",
    "solvers.min_player.heuristics.annealing:_sweep",
    "solvers.min_player.heuristics.deficiency:_measure",
    "solvers.min_player.branch_and_cut.branching:decide",
    "solvers.min_player.branch_and_cut.branching:best_item",
    "solvers.min_player.branch_and_cut.branching:fix_by_losses",
    "solvers.min_player.heuristics.local_search:_advance",
    "solvers.min_player.presolve:_mark_good_items",
)
# A command plays a small game as plain Python, but a worker plays many.
SMALL_GAMES = (
    "solvers.min_player.bitset_search:_solve",
    "solvers.max_player.path_cover:_improve",
    "solvers.max_player.peel:_advance",
    "solvers.max_player.path_cover:_walk",
    "game.matching:greedy_matching",
    "game.matching:maximum_matching",
)
BEST_ORDER = (
    "solvers.max_player.optimal.tree_search.explore:explore",
    "solvers.min_player.bitset_search:_solve",
)
PRICES = (
    "solvers.weighted.max_player.polish:_anneal",
    "solvers.weighted.max_player.auction:_ascend",
    "solvers.max_player.peel:_advance",
    "game.market.flow:_assign",
)
# Only hard graphs need these. So a command never compiles them while it waits, and helpers do last.
HARD_GRAPHS = (
    "solvers.min_player.branch_and_cut.lane_search:_search",
    "solvers.min_player.dense.backward_search:advance",
)
# Helpers give way to the command by so much, once it has the kernels that it nearly always needs.
_NICENESS = 10


@contextmanager
def with_helpers(usual: Sequence[str], possible: Sequence[str]) -> Iterator[None]:
    """If the cache lacks a kernel, start helpers that compile these. They end with the block."""
    with ExitStack() as running:

        def start() -> None:
            from game.limits import usable_cores

            for _ in range(min(usable_cores() - 1, len(usual) + len(possible))):
                running.enter_context(_helper(usual, possible))

        with sharing.expecting(usual, on_first_miss=start):
            yield


@contextmanager
def _helper(usual: Sequence[str], possible: Sequence[str]) -> Iterator[None]:
    from subprocess import DEVNULL, PIPE, Popen

    from experiments.running.processes import kill_with_children, python_command

    command = [*python_command(__name__, "help_out"), " ".join(usual), " ".join(possible)]
    try:
        # If it fails, the command compiles the kernel itself, and shows the error.
        helper = Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True)
    except OSError:
        yield
        return
    with helper:
        try:
            yield
        finally:
            kill_with_children(helper)


def help_out() -> None:
    """A helper's life. It ends the moment that its standard input closes."""
    from experiments.running.processes import take_input

    from_parent = take_input()

    def listen() -> None:
        os.read(from_parent, 1)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    from game.compiled.compiler import compile_next

    for names in sys.argv[-2:]:
        kernels = iter(names.split())
        while compile_next(kernels):
            pass
        if hasattr(os, "nice"):
            os.nice(_NICENESS)
