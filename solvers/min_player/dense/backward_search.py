"""Decides whether a dead set of a given size ends at a given item, by walking π backwards.

Each item on the walk is either killed, which makes its buyers *served*, or passed. A passed item is
sold if that enlarges the matching of served buyers to passed items, and is otherwise wasted. Two
counts cut the walk short:

- The items still ahead must hold the remaining dead ones, and an item for each served buyer who has
  none. What is left over is *spare*: it pays for each further buyer and each wasted item.
- The k-th item of a dead set is no earlier than `earliest[k]`, as proved elsewhere. That may
  rise between turns, which only cuts more.

When an item is wasted, the buyers whom its search met have more items than they need, and are
*settled*: no later path gets through them. If one of them must give up its item, that is wasted
too. So to kill an item costs a spare one for each of its buyers who is settled or not yet served.

The *depth* is the number of items killed so far, and each depth keeps its own copy of the state.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import (
    NOBODY,
    BitSets,
    BitSetTable,
    Flags,
    IntBuffer,
    IntTable,
    LongBuffer,
)
from game.compiled.bits import bit, count_bits, highest_bit, trailing_zeros
from game.compiled.jit import as_int, inner, kernel
from solvers.min_player.instance import Instance, wanted_by_copies

# Threads divide the walks at this depth. Deeper is more even, and repeats more work.
_SPLIT_DEPTH = 4
# A step is about one operation on a word. These count for so many more: a turn of the main loop,
# an item on an augmenting path, and copying a matching.
_LOOP_STEPS, _PATH_STEPS, _COPY_STEPS = 8, 2, 4
# Counting the bits of a word takes less than a step.
_WORDS_PER_STEP = 3
# Shorter sets are padded to this length, for which the walk has faster code.
_FEWEST_WORDS = 2
_DEPTH, _LAST, _WORK = _COUNTERS = range(3)


class Sets(NamedTuple):
    """An instance as bit sets, with a bit for each copy of a buyer."""

    wanted_by: BitSets
    covering: BitSets  # By item: the items that all of its buyers want, itself included.
    killable: LongBuffer

    @classmethod
    def of(cls, instance: Instance) -> "Sets":
        wanted = wanted_by_copies(instance)
        words = max(_FEWEST_WORDS, -(-max(wanted.shape) // 64))

        def packed(rows: Flags) -> BitSets:
            padded = np.zeros((len(rows), 64 * words), np.bool_)
            padded[:, : rows.shape[1]] = rows
            return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)

        wants = packed(wanted.T)
        return cls(
            wanted_by=packed(wanted),
            covering=np.array([np.bitwise_and.reduce(wants[row]) for row in wanted]),
            killable=packed(instance.killable[None])[0],
        )


class Walk(NamedTuple):
    """Where the search for a dead set of `len(dead)` items stands."""

    dead: IntBuffer  # By depth: the item killed there.
    position: IntBuffer  # By depth: the last item that was killed or passed.
    spare: IntBuffer  # By depth.
    candidates: BitSets  # By depth: the items that may still be killed.
    active: BitSets  # By depth: the served buyers who are not settled.
    waiting: BitSets  # By depth: the served buyers who have no item.
    barred: BitSetTable  # By depth and earlier depth: who may not have an item passed at that one.
    holds: IntTable  # By depth and served buyer: its item, unless it is waiting.
    passed_at: IntBuffer  # By item: the depth.
    # For augmenting paths.
    unseen: LongBuffer
    queue: IntBuffer
    reached_from: IntBuffer  # By buyer: an item that it could take instead.
    holder: IntBuffer  # By item in the queue.
    counters: LongBuffer

    @classmethod
    def start(cls, sets: Sets, size: int) -> "Walk":
        (items, words), depths = sets.wanted_by.shape, size + 1
        buyers = 64 * words
        return cls(
            dead=np.zeros(size, np.int32),
            position=np.zeros(depths, np.int32),
            spare=np.zeros(depths, np.int32),
            candidates=np.zeros((depths, words), np.int64),
            active=np.zeros((depths, words), np.int64),
            waiting=np.zeros((depths, words), np.int64),
            barred=np.zeros((depths, depths, words), np.int64),
            holds=np.zeros((depths, buyers), np.int32),
            passed_at=np.zeros(items, np.int32),
            unseen=np.zeros(words, np.int64),
            queue=np.zeros(items, np.int32),
            reached_from=np.zeros(buyers, np.int32),
            holder=np.zeros(items, np.int32),
            counters=np.zeros(len(_COUNTERS), np.int64),
        )

    @property
    def last(self) -> int:
        """No dead set of this size, in this walk's part of the sets, ends before this item."""
        return int(self.counters[_LAST])

    @property
    def work(self) -> int:
        return int(self.counters[_WORK])


@inner
def _index(number: int) -> int:
    """The same number, known not to be negative, which spares numba a test at each index."""
    return as_int(np.uint32(number))


@inner
def _augment(sets: Sets, walk: Walk, words: int, depth: int, root: int) -> None:
    """Enlarge the matching by the passed item `root`, along an augmenting path, or waste it."""
    for word in range(words):
        walk.unseen[word] = walk.active[depth, word]
    walk.queue[0] = root
    head, size = 0, 1
    while head < size:
        item = _index(walk.queue[_index(head)])
        passed_at = _index(walk.passed_at[item])
        head += 1
        walk.counters[_WORK] += _PATH_STEPS + words
        for word in range(words):
            buyers = sets.wanted_by[item, word] & walk.unseen[word]
            buyers &= ~walk.barred[depth, passed_at, word]
            free = buyers & walk.waiting[depth, word]
            if free:
                walk.waiting[depth, word] ^= free & -free
                walk.holds[depth, _index(64 * word + trailing_zeros(free))] = item
                while item != root:
                    buyer = _index(walk.holder[item])
                    item = walk.holds[depth, buyer] = _index(walk.reached_from[buyer])
                return
            walk.unseen[word] ^= buyers
            while buyers:
                buyer = _index(64 * word + trailing_zeros(buyers))
                buyers &= buyers - 1
                walk.reached_from[buyer] = item
                held = walk.queue[_index(size)] = _index(walk.holds[depth, buyer])
                walk.holder[held] = buyer
                size += 1
    walk.spare[depth] -= 1
    for word in range(words):
        walk.active[depth, word] = walk.unseen[word]


@inner
def _pass_down_to(sets: Sets, walk: Walk, words: int, depth: int, end: int) -> bool:
    """Pass the items from the walk's position down to `end`. Stops, with False, at a wasted one."""
    spare = walk.spare[depth]
    while walk.position[depth] > end and walk.spare[depth] == spare:
        walk.position[depth] -= 1
        item = _index(walk.position[depth])
        walk.passed_at[item] = depth
        _augment(sets, walk, words, depth, item)
    return bool(walk.spare[depth] == spare)


@inner
def _drop_costly(sets: Sets, walk: Walk, words: int, depth: int) -> None:
    """Keep the candidates for whose inactive buyers there are spare items."""
    spare, tested = walk.spare[depth], 0
    for item_word in range(words):
        untested = kept = walk.candidates[depth, item_word]
        tested += count_bits(untested)
        while untested:
            item, cost = _index(64 * item_word + trailing_zeros(untested)), 0
            for word in range(words):
                cost += count_bits(sets.wanted_by[item, word] & ~walk.active[depth, word])
            kept ^= untested & -untested if cost > spare else 0
            untested &= untested - 1
        walk.candidates[depth, item_word] = kept
    walk.counters[_WORK] += words * tested // _WORDS_PER_STEP


@inner
def _latest_candidate(walk: Walk, words: int, depth: int, needed: int) -> int:
    """NOBODY if too few remain."""
    latest, count = as_int(NOBODY), 0
    for word in range(words):
        bits = walk.candidates[depth, word]
        count += count_bits(bits)
        if bits:
            latest = 64 * word + highest_bit(bits)
    return latest if count >= needed else NOBODY


@inner
def _kill(sets: Sets, walk: Walk, words: int, earliest: IntBuffer, depth: int, item: int) -> bool:
    """Prepare the next depth with `item` dead. Returns whether it is worth entering."""
    deeper, needed, spare = depth + 1, _index(len(walk.dead) - depth - 1), as_int(walk.spare[depth])
    for word in range(words):
        buyers = sets.wanted_by[item, word]
        spare -= count_bits(buyers & ~walk.active[depth, word])
        walk.active[deeper, word] = walk.active[depth, word] | buyers
        walk.candidates[deeper, word] = walk.candidates[depth, word]
    walk.spare[deeper], walk.position[deeper] = spare, item
    _drop_costly(sets, walk, words, deeper)
    if needed and _latest_candidate(walk, words, deeper, needed) < earliest[needed]:
        return False
    _take_back(sets, walk, words, depth, item)
    if 0 <= walk.spare[deeper] < spare:
        _drop_costly(sets, walk, words, deeper)
    return bool(walk.spare[deeper] >= 0)


@inner
def _take_back(sets: Sets, walk: Walk, words: int, depth: int, item: int) -> None:
    """Fill in the next depth's matching: the buyers of `item` give up the later items they hold."""
    deeper = depth + 1
    for buyer in range(walk.holds.shape[1]):
        walk.holds[deeper, buyer] = walk.holds[depth, buyer]
    for word in range(words):
        walk.waiting[deeper, word] = walk.waiting[depth, word] | sets.wanted_by[item, word]
    for earlier in range(deeper):
        for word in range(words):
            barred = walk.barred[depth, earlier, word] | sets.wanted_by[item, word]
            walk.barred[deeper, earlier, word] = barred
    walk.counters[_WORK] += words * (depth + _COPY_STEPS)
    for word in range(words):
        losing = walk.active[depth, word] & ~walk.waiting[depth, word] & sets.wanted_by[item, word]
        while losing and walk.spare[deeper] >= 0:
            given_up = _index(walk.holds[depth, _index(64 * word + trailing_zeros(losing))])
            losing &= losing - 1
            _augment(sets, walk, words, deeper, given_up)


@inner
def _begin_at(sets: Sets, walk: Walk, words: int, last: int) -> None:
    """Prepare depth 0 for the dead sets that end at `last`."""
    walk.position[0], walk.spare[0] = last + 1, last + 1 - len(walk.dead)
    for word in range(words):
        count = last + 1 - 64 * word
        up_to_last = -1 if count >= 64 else bit(max(0, count)) - 1
        walk.candidates[0, word] = sets.killable[word] & up_to_last
    _drop_costly(sets, walk, words, as_int(0))


@inner
def _is_ours(walk: Walk, depth: int, thread: int, threads: int) -> bool:
    if depth != _SPLIT_DEPTH:
        return True
    total = 0
    for index in range(depth + 1):
        total += walk.dead[index]
    return total % threads == thread


@kernel
def advance(
    sets: Sets, walk: Walk, earliest: IntBuffer, allowance: int, thread: int, threads: int
) -> bool:
    """Try one last item after another, for `allowance` steps. True when `walk.dead` is a dead set.

    Each of `threads` walks tries a part of the sets, and together they try all.
    """
    # With a number of words that it knows, the compiler unrolls the loops over them.
    if len(sets.killable) == _FEWEST_WORDS:
        return _advance(sets, walk, as_int(_FEWEST_WORDS), earliest, allowance, thread, threads)
    return _advance(sets, walk, len(sets.killable), earliest, allowance, thread, threads)


@inner
def _advance(
    sets: Sets,
    walk: Walk,
    words: int,
    earliest: IntBuffer,
    allowance: int,
    thread: int,
    threads: int,
) -> bool:
    size, items = len(walk.dead), len(sets.wanted_by)
    depth, until = walk.counters[_DEPTH], walk.counters[_WORK] + allowance
    if walk.counters[_LAST] < earliest[size]:
        depth, walk.counters[_LAST] = 0, earliest[size]
    while walk.counters[_WORK] < until and walk.counters[_LAST] < items:
        walk.counters[_WORK] += _LOOP_STEPS
        depth = _index(depth)
        if depth == 0:
            _begin_at(sets, walk, words, walk.counters[_LAST])
        needed = _index(size - depth)
        # Once no more are needed, the walk only has to reach the front of π.
        item = _latest_candidate(walk, words, depth, needed) if needed else NOBODY
        lowest = earliest[needed] if depth else walk.counters[_LAST]
        if walk.spare[depth] < 0 or (needed and item < lowest):
            depth = max(depth - 1, 0)
        elif not _pass_down_to(sets, walk, words, depth, item + 1):
            _drop_costly(sets, walk, words, depth)
        elif not needed:
            walk.counters[_DEPTH] = depth
            return True
        else:
            item = walk.dead[depth] = _index(item)
            walk.candidates[depth, item // 64] ^= bit(item % 64)
            ours = _is_ours(walk, depth, thread, threads)
            promising = ours and _kill(sets, walk, words, earliest, depth, item)
            # From now on `item` lives. A set with an earlier item that has all of its buyers could
            # have `item` in that one's place, and so has been tried, here or by another thread.
            for word in range(words):
                walk.candidates[depth, word] &= ~sets.covering[item, word]
            if promising:
                depth += 1
        if depth == 0:
            walk.counters[_LAST] += 1
    walk.counters[_DEPTH] = depth
    return False
