"""The two ways to close a node: a large enough dead set among its steps, or a core."""

from game.compiled.arrays import NOBODY, IntBuffer
from game.compiled.jit import as_int, inner
from solvers.max_player.optimal.tree_search.lemmas import note_facts
from solvers.max_player.optimal.tree_search.matching import (
    SEARCHES,
    SERVED,
    Matching,
    joins_at_once,
    joins_dead_set,
    kill,
    release,
)
from solvers.max_player.optimal.tree_search.peeling import is_last_twin, retest_all, retest_rivals
from solvers.max_player.optimal.tree_search.proof_log import Log, log_dead, log_last
from solvers.max_player.optimal.tree_search.state import (
    ASIDE,
    DEAD_STEPS,
    DEPTH,
    LEFT,
    QUEUED,
    TRYING,
    UNPLACED,
    WORK,
    Incidence,
    Order,
    Path,
)

_NO, YES, PAUSED = range(3)


@inner
def kills_one_more(
    graph: Incidence, position: IntBuffer, matching: Matching, path: Path, allowance: int
) -> int:
    """Is the newest step in a dead set larger than any before? If so, its buyers stay served."""
    counters = path.counters
    size, step = counters[DEAD_STEPS], counters[TRYING]
    goal = path.dead[counters[DEPTH] + 1] = path.dead[counters[DEPTH]] + 1
    while size < goal:
        if counters[WORK] > allowance:
            counters[DEAD_STEPS], counters[TRYING] = size, step
            return PAUSED
        if size + path.dead[step + 1] >= goal:
            counters[WORK] += 2 + matching.counters[SERVED] // 4
            path.served_before[size] = matching.counters[SERVED]
            if kill(graph.wants, graph.wanted_by, position, matching, as_int(path.item[step])):
                path.dead_step[size] = step
                size += 1
        else:
            # There is no point in sparing a step that needed no buyer of its own.
            while size > 1 and path.served_before[size - 1] == matching.counters[SERVED]:
                size -= 1
            if size <= 1:
                release(matching, as_int(0))
                return _NO
            size -= 1
            step = path.dead_step[size]
            release(matching, as_int(path.served_before[size]))
        step -= 1
    counters[DEAD_STEPS] = size
    return YES


@inner
def close_by_core(
    graph: Incidence, order: Order, matching: Matching, path: Path, log: Log, depth: int
) -> int:
    """Look for unplaced items of which each, when it is their last, can join the dead steps.

    Returns the record that says so (0 without a log), or NOBODY if there are none.
    """
    counters, position, height = path.counters, order.position, matching.counters[SERVED]
    size, record = counters[LEFT], NOBODY
    note_facts(graph.wanted_by, position, matching.held, path)
    # A log needs a second pass, which sets no more items aside.
    for logging in range(2 if len(log.words) else 1):
        retest_all(order, counters)
        while counters[QUEUED]:
            counters[QUEUED] -= 1
            counters[WORK] += 2
            item = as_int(order.to_retest[counters[QUEUED]])
            order.queued[item] = 0
            if not is_last_twin(graph.next_twin, position, item):
                continue
            position[item] = ASIDE
            if not logging and joins_at_once(
                graph.wants, graph.wanted_by, position, matching, item
            ):
                position[item] = UNPLACED
                continue
            searches = matching.counters[SEARCHES]
            if not joins_dead_set(graph.wants, graph.wanted_by, position, matching, item):
                size -= 1
                retest_rivals(graph, order, counters, item)
            else:
                if logging:
                    case = log_dead(graph.wanted_by, matching.held, path, log, item)
                    log.cases[depth * len(position) + item] = case
                position[item] = UNPLACED
            if matching.counters[SEARCHES] != searches:
                note_facts(graph.wanted_by, position, matching.held, path)
            release(matching, height)
    if size:
        record = log_last(graph.next_twin, position, counters, log, depth) if len(log.words) else 0
    for item in range(len(position)):
        if position[item] == ASIDE:
            position[item] = UNPLACED
    return record
