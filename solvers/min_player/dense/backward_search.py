"""Decides whether a dead set of a given size ends at a given item, by walking π backwards.

Each item on the walk is either killed, which makes its buyers *served*, or passed. A passed item is
sold if that enlarges the matching of served buyers to passed items, and is otherwise wasted. Two
counts cut the walk short:

- The items still ahead must hold the remaining dead ones, and an item for each served buyer who has
  none. What is left over is *spare*: it pays for each further buyer and each wasted item.
- The k-th item of a dead set is no earlier than `earliest[k]`, as proved elsewhere. That may
  rise between turns, which only cuts more.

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
# A table by cost has a row for each cost from 0, and one above the highest to update it from.
_EXTRA_ROWS = 2
_DEPTH, _LAST, _WORK = _COUNTERS = range(3)


class Sets(NamedTuple):
    """An instance as bit sets, with a bit for each copy of a buyer."""

    wanted_by: BitSets
    wants: BitSets
    covering: BitSets  # By item: the items that all of its buyers want, itself included.
    with_degree: BitSets  # By c: the killable items that have at most c buyers. The last two rows
    # hold them all.

    @classmethod
    def of(cls, instance: Instance) -> "Sets":
        wanted = wanted_by_copies(instance)
        degrees = wanted.sum(axis=1)
        words = -(-max(wanted.shape) // 64)

        def packed(rows: Flags) -> BitSets:
            padded = np.zeros((len(rows), 64 * words), np.bool_)
            padded[:, : rows.shape[1]] = rows
            return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)

        wants = packed(wanted.T)
        limits = np.arange(degrees[instance.killable].max(initial=0) + _EXTRA_ROWS)
        return cls(
            wanted_by=packed(wanted),
            wants=wants,
            covering=np.array([np.bitwise_and.reduce(wants[row]) for row in wanted]),
            with_degree=packed(instance.killable & (degrees <= limits[:, None])),
        )


class Walk(NamedTuple):
    """Where the search for a dead set of `len(dead)` items stands."""

    dead: IntBuffer  # By depth: the item killed there.
    position: IntBuffer  # By depth: the last item that was killed or passed.
    spare: IntBuffer  # By depth.
    candidates: BitSets  # By depth: the items that may still be killed.
    affordable: BitSetTable  # By depth and c: the items with at most c buyers not yet served.
    waiting: BitSets  # By depth: the served buyers who have no item.
    eligible: BitSetTable  # By depth and earlier depth: who may have an item passed at that one.
    holds: IntTable  # By depth and served buyer: its item, unless it is waiting.
    passed_at: IntBuffer  # By item: the depth.
    # For augmenting paths.
    seen: LongBuffer
    queue: IntBuffer
    reached_from: IntBuffer  # By buyer: an item that it could take instead.
    holder: IntBuffer  # By item in the queue.
    counters: LongBuffer

    @classmethod
    def start(cls, sets: Sets, size: int) -> "Walk":
        (items, words), buyers, depths = sets.wanted_by.shape, len(sets.wants), size + 1
        return cls(
            dead=np.zeros(size, np.int32),
            position=np.zeros(depths, np.int32),
            spare=np.zeros(depths, np.int32),
            candidates=np.zeros((depths, words), np.int64),
            affordable=np.tile(sets.with_degree, (depths, 1, 1)),
            waiting=np.zeros((depths, words), np.int64),
            eligible=np.zeros((depths, depths, words), np.int64),
            holds=np.zeros((depths, buyers), np.int32),
            passed_at=np.zeros(items, np.int32),
            seen=np.zeros(words, np.int64),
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
def _augment(sets: Sets, walk: Walk, depth: int, root: int) -> bool:
    """Enlarge the matching by the passed item `root`, along an augmenting path."""
    words = len(walk.seen)
    for word in range(words):
        walk.seen[word] = 0
    walk.queue[0] = root
    head, size = 0, 1
    while head < size:
        item = _index(walk.queue[head])
        passed_at = _index(walk.passed_at[item])
        head += 1
        walk.counters[_WORK] += _PATH_STEPS + words
        for word in range(words):
            buyers_left = sets.wanted_by[item, word] & walk.eligible[depth, passed_at, word]
            free = buyers_left & walk.waiting[depth, word]
            if free:
                walk.waiting[depth, word] ^= free & -free
                walk.holds[depth, 64 * word + trailing_zeros(free)] = item
                while item != root:
                    buyer = walk.holder[item]
                    item = walk.holds[depth, buyer] = walk.reached_from[buyer]
                return True
            buyers_left &= ~walk.seen[word]
            walk.seen[word] |= buyers_left
            while buyers_left:
                buyer = _index(64 * word + trailing_zeros(buyers_left))
                buyers_left &= buyers_left - 1
                walk.reached_from[buyer] = item
                walk.queue[size] = walk.holds[depth, buyer]
                walk.holder[walk.queue[size]] = buyer
                size += 1
    return False


@inner
def _pass_down_to(sets: Sets, walk: Walk, depth: int, end: int) -> bool:
    """Pass the items from the walk's position down to `end`, unless that wastes too many."""
    while walk.position[depth] > end and walk.spare[depth] >= 0:
        walk.position[depth] -= 1
        item = _index(walk.position[depth])
        walk.passed_at[item] = depth
        if not _augment(sets, walk, depth, item):
            walk.spare[depth] -= 1
    return bool(walk.spare[depth] >= 0)


@inner
def _latest_candidate(walk: Walk, depth: int, needed: int) -> int:
    """Drop the candidates that cost too much. Returns the latest, or NOBODY if too few remain."""
    most = _index(min(walk.spare[depth], walk.affordable.shape[1] - _EXTRA_ROWS))
    latest, count = as_int(NOBODY), 0
    for word in range(len(walk.seen)):
        bits = walk.candidates[depth, word] & walk.affordable[depth, most, word]
        walk.candidates[depth, word] = bits
        count += count_bits(bits)
        if bits:
            latest = 64 * word + highest_bit(bits)
    return latest if count >= needed else NOBODY


@inner
def _serve_buyers(sets: Sets, walk: Walk, depth: int, item: int) -> None:
    """Fill in the next depth's spare and candidates: each new buyer makes its items cheaper."""
    words, costliest = len(walk.seen), walk.affordable.shape[1] - _EXTRA_ROWS
    spare, source = as_int(walk.spare[depth]), depth
    for buyer_word in range(words):
        new = sets.wanted_by[item, buyer_word] & ~walk.eligible[depth, depth, buyer_word]
        while new:
            buyer = _index(64 * buyer_word + trailing_zeros(new))
            new &= new - 1
            spare -= 1
            for cost in range(min(spare, costliest) + 1):
                for word in range(words):
                    cheaper = walk.affordable[source, cost + 1, word] & sets.wants[buyer, word]
                    walk.affordable[depth + 1, cost, word] = (
                        walk.affordable[source, cost, word] | cheaper
                    )
            source = depth + 1
            walk.counters[_WORK] += words * min(spare, costliest)
    if source == depth:
        for cost in range(min(spare, costliest) + 1):
            for word in range(words):
                walk.affordable[depth + 1, cost, word] = walk.affordable[depth, cost, word]
    walk.spare[depth + 1], walk.position[depth + 1] = spare, item
    for word in range(words):
        walk.candidates[depth + 1, word] = walk.candidates[depth, word]


@inner
def _take_back(sets: Sets, walk: Walk, depth: int, item: int) -> bool:
    """Fill in the next depth's matching: the buyers of `item` give up the later items they hold."""
    words, deeper = len(walk.seen), depth + 1
    for buyer in range(walk.holds.shape[1]):
        walk.holds[deeper, buyer] = walk.holds[depth, buyer]
    for word in range(words):
        buyers = sets.wanted_by[item, word]
        walk.waiting[deeper, word] = walk.waiting[depth, word] | buyers
        walk.eligible[deeper, deeper, word] = walk.eligible[depth, depth, word] | buyers
        for earlier in range(deeper):
            walk.eligible[deeper, earlier, word] = walk.eligible[depth, earlier, word] & ~buyers
    walk.counters[_WORK] += words * (depth + _COPY_STEPS)
    for word in range(words):
        holding = walk.eligible[depth, depth, word] & ~walk.waiting[depth, word]
        losing = holding & sets.wanted_by[item, word]
        while losing:
            given_up = as_int(walk.holds[depth, 64 * word + trailing_zeros(losing)])
            losing &= losing - 1
            if not _augment(sets, walk, deeper, given_up):
                walk.spare[deeper] -= 1
                if walk.spare[deeper] < 0:
                    return False
    return True


@inner
def _kill(sets: Sets, walk: Walk, earliest: IntBuffer, depth: int, item: int) -> bool:
    """Prepare the next depth with `item` dead. Returns whether it is worth entering."""
    needed = len(walk.dead) - depth - 1
    _serve_buyers(sets, walk, depth, item)
    if needed and _latest_candidate(walk, depth + 1, needed) < earliest[needed]:
        return False
    return _take_back(sets, walk, depth, item)


@inner
def _begin_at(sets: Sets, walk: Walk, last: int) -> None:
    """Prepare depth 0 for the dead sets that end at `last`."""
    walk.position[0], walk.spare[0] = last + 1, last + 1 - len(walk.dead)
    for word in range(len(walk.seen)):
        count = last + 1 - 64 * word
        up_to_last = -1 if count >= 64 else bit(max(0, count)) - 1
        walk.candidates[0, word] = sets.with_degree[-1, word] & up_to_last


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

    Each of `threads` walks tries a component of the sets, and together they try all.
    """
    size, items = len(walk.dead), len(sets.wanted_by)
    depth, until = walk.counters[_DEPTH], walk.counters[_WORK] + allowance
    if walk.counters[_LAST] < earliest[size]:
        depth, walk.counters[_LAST] = 0, earliest[size]
    while walk.counters[_WORK] < until and walk.counters[_LAST] < items:
        walk.counters[_WORK] += _LOOP_STEPS
        depth = _index(depth)
        if depth == 0:
            _begin_at(sets, walk, walk.counters[_LAST])
        needed = size - depth
        item = _latest_candidate(walk, depth, needed) if needed else NOBODY
        if not needed and _pass_down_to(sets, walk, depth, as_int(0)):
            walk.counters[_DEPTH] = depth
            return True
        lowest = earliest[needed] if depth else walk.counters[_LAST]
        if item < lowest or not _pass_down_to(sets, walk, depth, item + 1):
            depth = max(depth - 1, 0)
        elif _latest_candidate(walk, depth, needed) == item:
            item = walk.dead[depth] = _index(item)
            walk.candidates[depth, item // 64] ^= bit(item % 64)
            ours = _is_ours(walk, depth, thread, threads)
            promising = ours and _kill(sets, walk, earliest, depth, item)
            # From now on `item` lives. A set with an earlier item that has all of its buyers could
            # have `item` in that one's place, and so has been tried, here or by another thread.
            for word in range(len(walk.seen)):
                walk.candidates[depth, word] &= ~sets.covering[item, word]
            if promising:
                depth += 1
        if depth == 0:
            walk.counters[_LAST] += 1
    walk.counters[_DEPTH] = depth
    return False
