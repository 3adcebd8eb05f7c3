"""The two ways to close a node: a large enough dead set among its steps, or a core."""

from game.compiled.arrays import NOBODY, IntBuffer
from game.compiled.jit import as_int, inner
from solvers.max_player.optimal.tree_search.lemmas import note_facts
from solvers.max_player.optimal.tree_search.matching import (
    MATCHED,
    SEARCHES,
    Seating,
    joins_at_once,
    joins_victims,
    kill,
    unseat,
)
from solvers.max_player.optimal.tree_search.peeling import is_last_twin, suspect_all, suspect_rivals
from solvers.max_player.optimal.tree_search.proof_log import Log, log_dead, log_last
from solvers.max_player.optimal.tree_search.state import (
    ASIDE,
    DEPTH,
    LEFT,
    SUSPECTS,
    TRYING,
    UNPLACED,
    VICTIMS,
    WORK,
    Order,
    Path,
    Piece,
)

_NO, YES, PAUSED = range(3)


@inner
def kills_one_more(
    piece: Piece, level: IntBuffer, seating: Seating, path: Path, allowance: int
) -> int:
    """Is the newest step in a dead set larger than any before? If so, its buyers stay seated."""
    counters = path.counters
    size, step = counters[VICTIMS], counters[TRYING]
    goal = path.dead[counters[DEPTH] + 1] = path.dead[counters[DEPTH]] + 1
    while size < goal:
        if counters[WORK] > allowance:
            counters[VICTIMS], counters[TRYING] = size, step
            return PAUSED
        if size + path.dead[step + 1] >= goal:
            counters[WORK] += 2 + seating.counters[MATCHED] // 4
            path.seated_before[size] = seating.counters[MATCHED]
            if kill(piece.wants, piece.takers, level, seating, as_int(path.item[step])):
                path.victim[size] = step
                size += 1
        else:
            # There is no point in sparing a victim that needed no buyer of its own.
            while size > 1 and path.seated_before[size - 1] == seating.counters[MATCHED]:
                size -= 1
            if size <= 1:
                unseat(seating, as_int(0))
                return _NO
            size -= 1
            step = path.victim[size]
            unseat(seating, as_int(path.seated_before[size]))
        step -= 1
    counters[VICTIMS] = size
    return YES


@inner
def close_by_core(
    piece: Piece, order: Order, seating: Seating, path: Path, log: Log, depth: int
) -> int:
    """Look for unplaced items of which each, when it is their last, can join the victims.

    Returns the record that says so (0 without a log), or NOBODY if there are none.
    """
    counters, level, height = path.counters, order.level, seating.counters[MATCHED]
    size, record = counters[LEFT], NOBODY
    note_facts(piece.takers, level, seating.held, path)
    # A log needs a second pass, which sets no more items aside.
    for logging in range(2 if len(log.words) else 1):
        suspect_all(order, counters)
        while counters[SUSPECTS]:
            counters[SUSPECTS] -= 1
            counters[WORK] += 2
            item = as_int(order.suspects[counters[SUSPECTS]])
            order.suspected[item] = 0
            if not is_last_twin(piece.next_twin, level, item):
                continue
            level[item] = ASIDE
            if not logging and joins_at_once(piece.wants, piece.takers, level, seating, item):
                level[item] = UNPLACED
                continue
            searches = seating.counters[SEARCHES]
            if not joins_victims(piece.wants, piece.takers, level, seating, item):
                size -= 1
                suspect_rivals(piece, order, counters, item)
            else:
                if logging:
                    case = log_dead(piece.takers, seating.held, path, log, item)
                    log.cases[depth * len(level) + item] = case
                level[item] = UNPLACED
            if seating.counters[SEARCHES] != searches:
                note_facts(piece.takers, level, seating.held, path)
            unseat(seating, height)
    if size:
        record = log_last(piece.next_twin, level, counters, log, depth) if len(log.words) else 0
    for item in range(len(level)):
        if level[item] == ASIDE:
            level[item] = UNPLACED
    return record
