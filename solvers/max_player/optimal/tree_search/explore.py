"""The kernel that shows that every π leaves `goal` items dead, or finds one that does not.

π is filled from the back. A node places the good items (Observation 5.1) and branches on which item
of the rest is last; those items are the *steps*. docs/methods/best-order.md explains the four rules
that keep the tree small: cores, lemmas, normal forms and pyramids. `driver` calls it.

Twins, items with the same buyers, always stand in π in the order of their numbers.
"""

from game.compiled.arrays import NOBODY, Ints
from game.compiled.jit import as_int, inner, kernel_above
from solvers.max_player.optimal.symmetry import Chain
from solvers.max_player.optimal.tree_search.branching import list_all, list_pyramid, take_step
from solvers.max_player.optimal.tree_search.closing import (
    PAUSED,
    YES,
    close_by_core,
    kills_one_more,
)
from solvers.max_player.optimal.tree_search.lemmas import (
    Form,
    Memo,
    normalise,
    note_facts,
    recall,
    remember,
)
from solvers.max_player.optimal.tree_search.matching import Matching, release
from solvers.max_player.optimal.tree_search.peeling import (
    peel,
    retest_all,
    retest_rivals,
    unplace_items,
)
from solvers.max_player.optimal.tree_search.proof_log import Log, log_dead, log_image, log_last
from solvers.max_player.optimal.tree_search.state import (
    DEPTH,
    JUDGING,
    LEFT,
    LOGGED,
    TINY,
    WORK,
    Incidence,
    Order,
    Path,
)

RUNNING, REFUTED, FOUND = range(3)


@inner
def _look_up(
    graph: Incidence,
    chain: Chain,
    order: Order,
    scratch: Matching,
    path: Path,
    form: Form,
    known: Memo,
    fresh: Memo,
    log: Log,
) -> int:
    """Peel after the newest step, and return the record of a lemma that then applies, or NOBODY."""
    counters, depth = path.counters, path.counters[DEPTH]
    if depth < 0:
        retest_all(order, counters)
    else:
        retest_rivals(graph, order, counters, as_int(path.item[depth]))
    peel(graph, order, scratch, counters)
    normalise(graph.next_twin, chain, order, path, form, depth + 1)
    record = recall(known, order.position, path, form)
    if record == NOBODY:
        record = recall(fresh, order.position, path, form)
    if record != NOBODY and len(log.words) and len(chain.move):
        return log_image(counters, log, record, form.origin)
    return record


@kernel_above(TINY)
def explore(
    graph: Incidence,
    chain: Chain,
    order: Order,
    matching: Matching,
    scratch: Matching,
    path: Path,
    form: Form,
    known: Memo,
    fresh: Memo,
    log: Log,
    preference: Ints,
    goal: int,
    allowance: int,
    most_fresh: int,
    most_logged: int,
) -> int:
    """Go on until the allowance is spent, or `fresh` or the log has passed its most words.

    Each pass takes a step or leaves a finished node. That gives the `record` of a refutation,
    which is 0 without a log, or else NOBODY and a new node to enter.

    `known` is only read, so threads can share it. After FOUND, `order.pi` is the order.
    """
    counters, position, n = path.counters, order.position, len(order.pi)
    proving, symmetric = len(log.words) > 0, len(chain.move) > 0
    counters[WORK] = 0
    while counters[WORK] < allowance:
        if fresh.words[0] > most_fresh or counters[LOGGED] > most_logged:
            break
        depth = counters[DEPTH]  # It is -1 until the root has been entered.
        record, worth_keeping, dead = NOBODY, False, 0
        if depth >= 0 and path.tried[depth] == path.listed[depth]:
            record = log_last(graph.next_twin, position, counters, log, depth) if proving else 0
            worth_keeping = not path.apexes[depth]
            depth = counters[DEPTH] = depth - 1
        else:
            # A step that may well end its case is judged before the work of peeling.
            judge_first = depth >= 0 and path.dead[depth] == goal - 1
            if not counters[JUDGING]:
                if depth >= 0:
                    take_step(graph.wanted_by, order, path)
                if not judge_first:
                    record = _look_up(graph, chain, order, scratch, path, form, known, fresh, log)
            if record == NOBODY and depth >= 0:
                verdict = kills_one_more(graph, position, matching, path, allowance)
                counters[JUDGING] = verdict == PAUSED
                if verdict == PAUSED:
                    return RUNNING
                dead = path.dead[depth + 1] = path.dead[depth] + (verdict == YES)
            if dead == goal:
                note_facts(graph.wanted_by, position, matching.held, path)
                nobody = as_int(NOBODY)
                record = (
                    log_dead(graph.wanted_by, matching.held, path, log, nobody) if proving else 0
                )
            elif judge_first:
                record = _look_up(graph, chain, order, scratch, path, form, known, fresh, log)
            if record == NOBODY and not counters[LEFT]:
                return FOUND
            if record == NOBODY and dead == goal - 1 and not judge_first:
                record = close_by_core(graph, order, matching, path, log, depth + 1)
                worth_keeping = True
            release(matching, as_int(0))

        if record == NOBODY:
            counters[DEPTH], path.tried[depth + 1] = depth + 1, 0
            path.left[depth + 1] = counters[LEFT]
            counters[WORK] += n // 4
            lone = depth >= 0 and counters[LEFT] == path.left[depth] - 1
            if len(graph.rivals) and lone and path.tried[depth] >= path.apexes[depth]:
                list_pyramid(graph, order, path, depth + 1)
            else:
                list_all(graph, order, path, preference, depth + 1)
            continue
        if depth < 0:
            return REFUTED
        if worth_keeping:
            normalise(graph.next_twin, chain, order, path, form, depth + 1)
            kept = record
            if proving and symmetric:
                kept = log_image(counters, log, record, form.image)
            remember(fresh, order, path, form, depth + 1, kept)
        if proving:
            log.cases[depth * n + path.item[depth]] = record
        unplace_items(graph.wanted_by, order, counters, as_int(path.left[depth]))
        path.tried[depth] += 1
    return RUNNING
