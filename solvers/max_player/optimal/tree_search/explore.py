"""The kernel that shows that every π leaves `goal` items dead, or finds one that does not.

π is filled from the back. A node places the good items (Observation 5.1) and branches on which item
of the rest is last; those items are the *steps*. docs/optimal.md explains the four rules that keep
the tree small: cores, lemmas, normal forms and pyramids. `refuter` drives it.

Twins, items with the same buyers, always stand in π in the order of their numbers.
"""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints, LongBuffer
from game.compiled.jit import as_int, inner, kernel_above

# Array entries of a search on up to about ten items, which is short even as plain Python.
TINY = 6000

RUNNING, REFUTED, FOUND = range(3)
# The kinds of record in the log. Each is followed by two lists, and each list follows its length.
DEAD, LAST, IMAGE = range(3)
# An item's level: unplaced, set aside for a test, or else `PLACED` plus its place in π.
UNPLACED, ASIDE, PLACED = range(3)
# The fields of a lemma in a `Memo`. Its key and then its facts follow.
NEXT, RECORD, EFFORT, FACTS, HEADER = range(5)
KEY_BITS = 30
# A fact is one word, with so many bits for each of its two items.
_ITEM_BITS = 15
_ITEM_MASK = 2**_ITEM_BITS - 1
# The work charged for a step, where testing one item is 1 or 2.
_STEP_WORK = 8
# The entries of `Path.counters`.
DEPTH, LEFT, TIME, WORK, VICTIMS, TRYING, JUDGING, LOGGED, RECORDS, SUSPECTS, COUNTERS = range(11)
_SEATED, _SEARCHES = range(2)
_NO, _YES, _PAUSED = range(3)


class Piece(NamedTuple):
    """A graph in which every item has a buyer."""

    wants: Adjacency
    takers: Adjacency
    next_twin: Ints
    overlap: Ints  # By item: no other item shares more of its buyers.
    rivals: Ints  # By pair of items: whether they share a buyer. Empty if pyramids are not used.


class Chain(NamedTuple):
    """Stabilisers as a tree. Row 0 of `moves` is the identity, and node 0 the whole group."""

    moves: Ints  # Symmetries, one in each row.
    move: Ints  # By node and item: the row that takes the item to the first of its orbit.
    child: Ints  # By node and item: the node that also fixes that first one, or NOBODY.


class Seating(NamedTuple):
    """A matching in which each seated buyer holds an item of a level below its `limit`."""

    limit: IntBuffer  # 0 for a buyer who is not seated.
    held: IntBuffer
    owner: IntBuffer
    seated: IntBuffer  # A stack of buyers.
    queue: IntBuffer
    reached_by: IntBuffer
    reached_in: LongBuffer
    counters: LongBuffer


class Order(NamedTuple):
    """The end of π, as far as it is filled."""

    pi: IntBuffer
    level: IntBuffer
    unplaced: IntBuffer  # By buyer: how many of its items are.
    suspects: IntBuffer  # A stack of the items that are to be tested again.
    suspected: IntBuffer


class Path(NamedTuple):
    """The nodes from the root down, by depth."""

    item: IntBuffer  # The step being tried.
    left: IntBuffer  # How many items are unplaced.
    dead: IntBuffer  # The size of the largest dead set among the steps above.
    entered: LongBuffer  # The time at which the node was reached.
    candidates: IntBuffer  # A row of steps to try.
    listed: IntBuffer
    tried: IntBuffer
    apexes: IntBuffer  # How many of the candidates complete a pyramid; 0 outside one.
    victim: IntBuffer  # The depths of the steps in the dead set at hand, in π order.
    seated_before: IntBuffer  # By victim: the height of the stack of buyers.
    used_at: LongBuffer  # By pair of items: when "the second is before the first" was last used.
    counters: LongBuffer


class Memo(NamedTuple):
    """Lemmas, chained by the hash of their placed items. `words[0]` is the first free word."""

    heads: IntBuffer
    words: IntBuffer


class Form(NamedTuple):
    """A node's normal form: a symmetry, its inverse, and the image of the placed items."""

    image: IntBuffer
    origin: IntBuffer
    key: IntBuffer
    weight: IntBuffer


class Log(NamedTuple):
    """The proof, as records. `words` is empty if none is wanted."""

    words: IntBuffer
    cases: IntBuffer  # By depth and item: the record that refutes that step.
    listed_in: IntBuffer  # By buyer: the last record that lists it.


@inner
def _seat(wants: Adjacency, level: IntBuffer, seating: Seating, newcomer: int) -> bool:
    """Give a buyer an item, along an augmenting path to the earliest free item in reach."""
    seating.counters[_SEARCHES] += 1
    search = seating.counters[_SEARCHES]
    seating.queue[0] = newcomer
    head, size, best = 0, 1, NOBODY
    while head < size and (best == NOBODY or level[best] != UNPLACED):
        buyer = seating.queue[head]
        head += 1
        for edge in range(wants.start[buyer], wants.start[buyer + 1]):
            item = wants.to[edge]
            if level[item] < seating.limit[buyer] and seating.reached_in[item] != search:
                seating.reached_in[item], seating.reached_by[item] = search, buyer
                if seating.owner[item] != NOBODY:
                    seating.queue[size] = seating.owner[item]
                    size += 1
                elif best == NOBODY or level[item] < level[best]:
                    best = item
    while best != NOBODY:
        buyer = seating.owner[best] = seating.reached_by[best]
        best, seating.held[buyer] = seating.held[buyer], best
        if buyer == newcomer:
            return True
    return False


@inner
def _unseat(seating: Seating, height: int) -> None:
    """Send away all but the first `height` buyers."""
    for place in range(height, seating.counters[_SEATED]):
        buyer = seating.seated[place]
        seating.owner[seating.held[buyer]], seating.limit[buyer] = NOBODY, 0
    seating.counters[_SEATED] = height


@inner
def _kill(
    wants: Adjacency, takers: Adjacency, level: IntBuffer, seating: Seating, item: int
) -> bool:
    """Seat the item's unseated buyers on earlier items, all of them or none."""
    height = seating.counters[_SEATED]
    for edge in range(takers.start[item], takers.start[item + 1]):
        buyer = takers.to[edge]
        if seating.limit[buyer]:
            continue
        seating.limit[buyer] = level[item]
        for option in range(wants.start[buyer], wants.start[buyer + 1]):
            other = wants.to[option]
            if level[other] == UNPLACED and seating.owner[other] == NOBODY:
                seating.owner[other], seating.held[buyer] = buyer, other
                break
        else:
            if not _seat(wants, level, seating, as_int(buyer)):
                seating.limit[buyer] = 0
                _unseat(seating, height)
                return False
        seating.seated[seating.counters[_SEATED]] = buyer
        seating.counters[_SEATED] += 1
    return True


@inner
def _is_last_twin(next_twin: Ints, level: IntBuffer, item: int) -> bool:
    """Is the item unplaced, and the last such of its twins?"""
    twin = next_twin[item]
    return bool(level[item] == UNPLACED and (twin == NOBODY or level[twin] != UNPLACED))


@inner
def _suspect_rivals(piece: Piece, order: Order, counters: LongBuffer, item: int) -> None:
    for edge in range(piece.takers.start[item], piece.takers.start[item + 1]):
        buyer = piece.takers.to[edge]
        for option in range(piece.wants.start[buyer], piece.wants.start[buyer + 1]):
            rival = piece.wants.to[option]
            if order.level[rival] == UNPLACED and not order.suspected[rival]:
                order.suspected[rival], order.suspects[counters[SUSPECTS]] = 1, rival
                counters[SUSPECTS] += 1


@inner
def _suspect_all(order: Order, counters: LongBuffer) -> None:
    for item in range(len(order.pi)):
        if order.level[item] == UNPLACED:
            order.suspected[item], order.suspects[counters[SUSPECTS]] = 1, item
            counters[SUSPECTS] += 1


@inner
def _place(takers: Adjacency, order: Order, counters: LongBuffer, item: int) -> None:
    counters[LEFT] -= 1
    order.pi[counters[LEFT]], order.level[item] = item, PLACED + counters[LEFT]
    for edge in range(takers.start[item], takers.start[item + 1]):
        order.unplaced[takers.to[edge]] -= 1


@inner
def _unplace(takers: Adjacency, order: Order, counters: LongBuffer, left: int) -> None:
    """Take items back until `left` are unplaced."""
    for place in range(counters[LEFT], left):
        item = order.pi[place]
        order.level[item] = UNPLACED
        for edge in range(takers.start[item], takers.start[item + 1]):
            order.unplaced[takers.to[edge]] += 1
    counters[LEFT] = left


@inner
def _peel(piece: Piece, order: Order, spare: Seating, counters: LongBuffer) -> None:
    """Place the suspects that are good, and then those that this makes good."""
    while counters[SUSPECTS]:
        counters[SUSPECTS] -= 1
        counters[WORK] += 1
        item = as_int(order.suspects[counters[SUSPECTS]])
        order.suspected[item] = 0
        if not _is_last_twin(piece.next_twin, order.level, item):
            continue
        fewest = len(order.pi)
        for edge in range(piece.takers.start[item], piece.takers.start[item + 1]):
            fewest = min(fewest, order.unplaced[piece.takers.to[edge]] - 1)
        if fewest >= piece.overlap[item]:  # Then Hall's condition holds, by counting edges.
            continue
        order.level[item] = ASIDE
        if fewest and _kill(piece.wants, piece.takers, order.level, spare, item):
            _unseat(spare, as_int(0))
            order.level[item] = UNPLACED
        else:
            _place(piece.takers, order, counters, item)
            _suspect_rivals(piece, order, counters, item)


@inner
def _kills_one_more(
    piece: Piece, level: IntBuffer, seating: Seating, path: Path, allowance: int
) -> int:
    """Is the newest step in a dead set larger than any before? If so, its buyers stay seated."""
    counters = path.counters
    size, step = counters[VICTIMS], counters[TRYING]
    goal = path.dead[counters[DEPTH] + 1] = path.dead[counters[DEPTH]] + 1
    while size < goal:
        if counters[WORK] > allowance:
            counters[VICTIMS], counters[TRYING] = size, step
            return _PAUSED
        if size + path.dead[step + 1] >= goal:
            counters[WORK] += 2 + seating.counters[_SEATED] // 4
            path.seated_before[size] = seating.counters[_SEATED]
            if _kill(piece.wants, piece.takers, level, seating, as_int(path.item[step])):
                path.victim[size] = step
                size += 1
        else:
            # There is no point in sparing a victim that needed no buyer of its own.
            while size > 1 and path.seated_before[size - 1] == seating.counters[_SEATED]:
                size -= 1
            if size <= 1:
                _unseat(seating, as_int(0))
                return _NO
            size -= 1
            step = path.victim[size]
            _unseat(seating, as_int(path.seated_before[size]))
        step -= 1
    counters[VICTIMS] = size
    return _YES


@inner
def _note_facts(takers: Adjacency, level: IntBuffer, held: IntBuffer, path: Path) -> None:
    """Note which placed items the victims' buyers hold, since that depends on their order."""
    for index in range(path.counters[VICTIMS]):
        victim = as_int(path.item[path.victim[index]])
        for edge in range(takers.start[victim], takers.start[victim + 1]):
            given = held[takers.to[edge]]
            if level[given] >= PLACED:
                path.used_at[victim * len(level) + given] = path.counters[TIME]


@inner
def _write(log: Log, counters: LongBuffer, word: int) -> None:
    log.words[counters[LOGGED]] = word
    counters[LOGGED] += 1


@inner
def _log_dead(takers: Adjacency, held: IntBuffer, path: Path, log: Log, extra: int) -> int:
    """Record the victims, with `extra` unless it is NOBODY, and what their buyers hold."""
    counters = path.counters
    counters[RECORDS] += 1
    size = counters[VICTIMS] + (extra != NOBODY)
    _write(log, counters, as_int(DEAD))
    _write(log, counters, size)
    first = counters[LOGGED]
    counters[LOGGED] += size + 1
    for index in range(size):
        item = path.item[path.victim[index]] if index < counters[VICTIMS] else extra
        log.words[first + index] = item
        for edge in range(takers.start[item], takers.start[item + 1]):
            buyer = takers.to[edge]
            if log.listed_in[buyer] != counters[RECORDS]:
                log.listed_in[buyer] = counters[RECORDS]
                _write(log, counters, as_int(held[buyer]))
    log.words[first + size] = counters[LOGGED] - first - size - 1
    return int(counters[RECORDS] - 1)


@inner
def _log_last(next_twin: Ints, level: IntBuffer, counters: LongBuffer, log: Log, depth: int) -> int:
    """Record that one of the unplaced items is the last of them, and the case of each."""
    _write(log, counters, as_int(LAST))
    for listing_cases in range(2):
        length_at = counters[LOGGED]
        counters[LOGGED] += 1
        for item in range(len(level)):
            if not listing_cases and level[item] == UNPLACED:
                _write(log, counters, item)
            elif listing_cases and _is_last_twin(next_twin, level, item):
                _write(log, counters, as_int(log.cases[depth * len(level) + item]))
        log.words[length_at] = counters[LOGGED] - length_at - 1
    counters[RECORDS] += 1
    return int(counters[RECORDS] - 1)


@inner
def _log_image(counters: LongBuffer, log: Log, record: int, symmetry: IntBuffer) -> int:
    _write(log, counters, as_int(IMAGE))
    _write(log, counters, len(symmetry))
    for item in symmetry:
        _write(log, counters, as_int(item))
    _write(log, counters, as_int(1))
    _write(log, counters, record)
    counters[RECORDS] += 1
    return int(counters[RECORDS] - 1)


@inner
def _joins_at_once(
    wants: Adjacency, takers: Adjacency, level: IntBuffer, seating: Seating, item: int
) -> bool:
    """The common case of `_joins_victims`: each buyer holds an unplaced item or finds one free."""
    seating.counters[_SEARCHES] += 1
    search = seating.counters[_SEARCHES]
    for edge in range(takers.start[item], takers.start[item + 1]):
        buyer = takers.to[edge]
        for option in range(wants.start[buyer], wants.start[buyer + 1]):
            other = wants.to[option]
            free = seating.owner[other] == NOBODY or seating.owner[other] == buyer
            if level[other] == UNPLACED and free and seating.reached_in[other] != search:
                seating.reached_in[other] = search
                break
        else:
            return False
    return True


@inner
def _joins_victims(
    wants: Adjacency, takers: Adjacency, level: IntBuffer, seating: Seating, item: int
) -> bool:
    """Can an item that is set aside die with the victims? Their buyers stay seated either way."""
    narrowed, joins = 0, True
    stack = seating.seated  # Its far end is free, and holds the limits that are to be restored.
    for edge in range(takers.start[item], takers.start[item + 1]):
        buyer = takers.to[edge]
        if seating.limit[buyer] and joins:
            narrowed += 2
            stack[len(stack) - narrowed] = buyer
            stack[len(stack) - narrowed + 1] = seating.limit[buyer]
            seating.limit[buyer], before = ASIDE, seating.held[buyer]
            if level[before] != UNPLACED:
                seating.owner[before] = NOBODY
                joins = _seat(wants, level, seating, as_int(buyer))
                if not joins:
                    seating.owner[before] = buyer
    joins = joins and _kill(wants, takers, level, seating, item)
    for place in range(len(stack) - narrowed, len(stack), 2):
        seating.limit[stack[place]] = stack[place + 1]
    return joins


@inner
def _close_by_core(
    piece: Piece, order: Order, seating: Seating, path: Path, log: Log, depth: int
) -> int:
    """Look for unplaced items of which each, when it is their last, can join the victims.

    Returns the record that says so (0 without a log), or NOBODY if there are none.
    """
    counters, level, height = path.counters, order.level, seating.counters[_SEATED]
    size, record = counters[LEFT], NOBODY
    _note_facts(piece.takers, level, seating.held, path)
    # A log needs a second pass, which sets no more items aside.
    for logging in range(2 if len(log.words) else 1):
        _suspect_all(order, counters)
        while counters[SUSPECTS]:
            counters[SUSPECTS] -= 1
            counters[WORK] += 2
            item = as_int(order.suspects[counters[SUSPECTS]])
            order.suspected[item] = 0
            if not _is_last_twin(piece.next_twin, level, item):
                continue
            level[item] = ASIDE
            if not logging and _joins_at_once(piece.wants, piece.takers, level, seating, item):
                level[item] = UNPLACED
                continue
            searches = seating.counters[_SEARCHES]
            if not _joins_victims(piece.wants, piece.takers, level, seating, item):
                size -= 1
                _suspect_rivals(piece, order, counters, item)
            else:
                if logging:
                    case = _log_dead(piece.takers, seating.held, path, log, item)
                    log.cases[depth * len(level) + item] = case
                level[item] = UNPLACED
            if seating.counters[_SEARCHES] != searches:
                _note_facts(piece.takers, level, seating.held, path)
            _unseat(seating, height)
    if size:
        record = _log_last(piece.next_twin, level, counters, log, depth) if len(log.words) else 0
    for item in range(len(level)):
        if level[item] == ASIDE:
            level[item] = UNPLACED
    return record


@inner
def _normalise(
    next_twin: Ints, chain: Chain, order: Order, path: Path, form: Form, steps: int
) -> None:
    """Move the steps to the firsts of their orbits, those with the most placed twins first."""
    n = len(order.pi)
    if len(chain.move):
        for item in range(n):
            form.image[item], form.weight[item] = item, 0
        for place in range(path.counters[LEFT], n):
            last = order.pi[place]
            while next_twin[last] != NOBODY:
                last = next_twin[last]
            form.weight[last] += 1
        node = 0
        while node != NOBODY:
            heaviest = path.item[0]
            for step in range(steps):
                if form.weight[path.item[step]] > form.weight[heaviest]:
                    heaviest = path.item[step]
            if not steps or not form.weight[heaviest]:
                break
            form.weight[heaviest] = 0
            entry = node * n + form.image[heaviest]
            row, node = as_int(chain.move[entry]) * n, as_int(chain.child[entry])
            for item in range(n if row else 0):
                form.image[item] = chain.moves[row + form.image[item]]
        for item in range(n):
            form.origin[form.image[item]] = item
        path.counters[WORK] += n // 4
    for word in range(len(form.key)):
        form.key[word] = 0
    for place in range(path.counters[LEFT], n):
        item = form.image[order.pi[place]]
        form.key[item // KEY_BITS] |= 1 << item % KEY_BITS


@inner
def _bucket(memo: Memo, words: IntBuffer, first: int, length: int) -> int:
    """Where the chain of a key begins. The number of heads is a power of two."""
    mixed = as_int(0)
    for word in range(first, first + length):
        mixed = (mixed ^ words[word]) * 0x2545F4914F6CDD1D
        mixed ^= mixed >> 32
    return int(mixed & (len(memo.heads) - 1))


@inner
def _recall(memo: Memo, level: IntBuffer, path: Path, form: Form) -> int:
    """The record of a lemma about these placed items whose facts hold here, or NOBODY."""
    words, length = memo.words, len(form.key)
    lemma = memo.heads[_bucket(memo, form.key, as_int(0), length)]
    while lemma:
        path.counters[WORK] += 1
        word = 0
        while word < length and words[lemma + HEADER + word] == form.key[word]:
            word += 1
        if word == length:
            first = lemma + HEADER + length
            for fact in range(first, first + words[lemma + FACTS]):
                later = form.origin[words[fact] >> _ITEM_BITS]
                earlier = form.origin[words[fact] & _ITEM_MASK]
                if level[earlier] > level[later]:
                    break
            else:
                for fact in range(first, first + words[lemma + FACTS]):
                    later = form.origin[words[fact] >> _ITEM_BITS]
                    earlier = form.origin[words[fact] & _ITEM_MASK]
                    path.used_at[later * len(level) + earlier] = path.counters[TIME]
                return int(words[lemma + RECORD])
        lemma = words[lemma + NEXT]
    return NOBODY


@inner
def _remember(memo: Memo, order: Order, path: Path, form: Form, depth: int, record: int) -> None:
    """Store that the node is refuted, with the facts about placed items that were used for it."""
    words, lemma, n = memo.words, as_int(memo.words[0]), len(order.pi)
    end = first = lemma + HEADER + len(form.key)
    for word in range(len(form.key)):
        words[lemma + HEADER + word] = form.key[word]
    for step in range(depth):
        later = as_int(path.item[step])
        for place in range(path.counters[LEFT], order.level[later] - PLACED):
            earlier = order.pi[place]
            if path.used_at[later * n + earlier] >= path.entered[depth]:
                words[end] = form.image[later] << _ITEM_BITS | form.image[earlier]
                end += 1
    bucket = _bucket(memo, form.key, as_int(0), len(form.key))
    words[lemma + NEXT], words[lemma + RECORD] = memo.heads[bucket], record
    words[lemma + EFFORT] = min(path.counters[TIME] - path.entered[depth], 2**30)
    words[lemma + FACTS], memo.heads[bucket], words[0] = end - first, lemma, end


@inner
def _take_step(takers: Adjacency, order: Order, path: Path) -> None:
    counters, depth = path.counters, path.counters[DEPTH]
    counters[TIME] += 1
    counters[WORK] += _STEP_WORK
    path.entered[depth + 1] = counters[TIME]
    path.item[depth] = path.candidates[depth * len(order.pi) + path.tried[depth]]
    _place(takers, order, counters, as_int(path.item[depth]))
    counters[VICTIMS], counters[TRYING] = 0, depth


@inner
def _look_up(
    piece: Piece,
    chain: Chain,
    order: Order,
    spare: Seating,
    path: Path,
    form: Form,
    known: Memo,
    fresh: Memo,
    log: Log,
) -> int:
    """Peel after the newest step, and return the record of a lemma that then applies, or NOBODY."""
    counters, depth = path.counters, path.counters[DEPTH]
    if depth < 0:
        _suspect_all(order, counters)
    else:
        _suspect_rivals(piece, order, counters, as_int(path.item[depth]))
    _peel(piece, order, spare, counters)
    _normalise(piece.next_twin, chain, order, path, form, depth + 1)
    record = _recall(known, order.level, path, form)
    if record == NOBODY:
        record = _recall(fresh, order.level, path, form)
    if record != NOBODY and len(log.words) and len(chain.move):
        return _log_image(counters, log, record, form.origin)
    return record


@inner
def _list_all(piece: Piece, order: Order, path: Path, preference: Ints, depth: int) -> None:
    """List every unplaced item. For pyramids, those that leave a buyer one item go first."""
    row = depth * len(order.pi)
    count = eager = 0
    for item in preference:
        if _is_last_twin(piece.next_twin, order.level, as_int(item)):
            path.candidates[row + count] = item
            for edge in range(piece.takers.start[item], piece.takers.start[item + 1]):
                if len(piece.rivals) and order.unplaced[piece.takers.to[edge]] == 2:
                    path.candidates[row + count] = path.candidates[row + eager]
                    path.candidates[row + eager] = item
                    eager += 1
                    break
            count += 1
    path.listed[depth], path.apexes[depth] = count, 0


@inner
def _list_pyramid(piece: Piece, order: Order, path: Path, depth: int) -> None:
    """List the rivals of all of the pyramid's steps, and then the steps that could widen it."""
    n = len(order.pi)
    row, above, newest = depth * n, (depth - 1) * n, as_int(path.item[depth - 1]) * n
    count = 0
    for index in range(path.apexes[depth - 1] or n):
        item = as_int(path.candidates[above + index]) if path.apexes[depth - 1] else index
        if piece.rivals[newest + item] and _is_last_twin(piece.next_twin, order.level, item):
            path.candidates[row + count] = item
            count += 1
    path.apexes[depth] = count
    for index in range(path.tried[depth - 1] + 1, path.listed[depth - 1]):
        item = as_int(path.candidates[above + index])
        for apex in range(0 if piece.rivals[newest + item] else path.apexes[depth]):
            if piece.rivals[as_int(path.candidates[row + apex]) * n + item]:
                path.candidates[row + count] = item
                count += 1
                break
    path.listed[depth] = count


@kernel_above(TINY)
def explore(
    piece: Piece,
    chain: Chain,
    order: Order,
    seating: Seating,
    spare: Seating,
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
    counters, level, n = path.counters, order.level, len(order.pi)
    proving, symmetric = len(log.words) > 0, len(chain.move) > 0
    counters[WORK] = 0
    while counters[WORK] < allowance:
        if fresh.words[0] > most_fresh or counters[LOGGED] > most_logged:
            break
        depth = counters[DEPTH]  # It is -1 until the root has been entered.
        record, worth_keeping, dead = NOBODY, False, 0
        if depth >= 0 and path.tried[depth] == path.listed[depth]:
            record = _log_last(piece.next_twin, level, counters, log, depth) if proving else 0
            worth_keeping = not path.apexes[depth]
            depth = counters[DEPTH] = depth - 1
        else:
            # A step that may well end its case is judged before the work of peeling.
            judge_first = depth >= 0 and path.dead[depth] == goal - 1
            if not counters[JUDGING]:
                if depth >= 0:
                    _take_step(piece.takers, order, path)
                if not judge_first:
                    record = _look_up(piece, chain, order, spare, path, form, known, fresh, log)
            if record == NOBODY and depth >= 0:
                verdict = _kills_one_more(piece, level, seating, path, allowance)
                counters[JUDGING] = verdict == _PAUSED
                if verdict == _PAUSED:
                    return RUNNING
                dead = path.dead[depth + 1] = path.dead[depth] + (verdict == _YES)
            if dead == goal:
                _note_facts(piece.takers, level, seating.held, path)
                nobody = as_int(NOBODY)
                record = _log_dead(piece.takers, seating.held, path, log, nobody) if proving else 0
            elif judge_first:
                record = _look_up(piece, chain, order, spare, path, form, known, fresh, log)
            if record == NOBODY and not counters[LEFT]:
                return FOUND
            if record == NOBODY and dead == goal - 1 and not judge_first:
                record = _close_by_core(piece, order, seating, path, log, depth + 1)
                worth_keeping = True
            _unseat(seating, as_int(0))

        if record == NOBODY:
            counters[DEPTH], path.tried[depth + 1] = depth + 1, 0
            path.left[depth + 1] = counters[LEFT]
            counters[WORK] += n // 4
            lone = depth >= 0 and counters[LEFT] == path.left[depth] - 1
            if len(piece.rivals) and lone and path.tried[depth] >= path.apexes[depth]:
                _list_pyramid(piece, order, path, depth + 1)
            else:
                _list_all(piece, order, path, preference, depth + 1)
            continue
        if depth < 0:
            return REFUTED
        if worth_keeping:
            _normalise(piece.next_twin, chain, order, path, form, depth + 1)
            kept = record
            if proving and symmetric:
                kept = _log_image(counters, log, record, form.image)
            _remember(fresh, order, path, form, depth + 1, kept)
        if proving:
            log.cases[depth * n + path.item[depth]] = record
        _unplace(piece.takers, order, counters, as_int(path.left[depth]))
        path.tried[depth] += 1
    return RUNNING


@kernel_above(TINY)
def shrink(piece: Piece, order: Order, spare: Seating, pool: IntBuffer, allowance: int) -> int:
    """Move a small core to the front of `pool`, and return its size, which is 0 if there is none.

    Items are dropped in turn while a core remains. All items are placed before and afterwards.
    """
    counters = np.zeros(COUNTERS, np.int64)
    for place, item in enumerate(pool):
        order.pi[place] = order.suspects[place] = item
        order.suspected[item] = 1
    _unplace(piece.takers, order, counters, len(pool))
    counters[SUSPECTS] = len(pool)
    _peel(piece, order, spare, counters)
    for item in pool:
        if order.level[item] == UNPLACED and counters[WORK] < allowance:
            left = counters[LEFT]
            _place(piece.takers, order, counters, as_int(item))
            _suspect_rivals(piece, order, counters, as_int(item))
            _peel(piece, order, spare, counters)
            if not counters[LEFT]:
                _unplace(piece.takers, order, counters, left)
    size = 0
    for item in pool:
        if order.level[item] == UNPLACED:
            _place(piece.takers, order, counters, as_int(item))
            pool[size] = item
            size += 1
    return size


@kernel_above(TINY)
def absorb(memo: Memo, source: Memo, key_length: int, least_effort: int) -> None:
    """Copy the lemmas that took at least so many nodes to prove. `memo` must have room."""
    lemma = 1
    while lemma < source.words[0]:
        length = HEADER + key_length + source.words[lemma + FACTS]
        if source.words[lemma + EFFORT] >= least_effort:
            copy = memo.words[0]
            for word in range(length):
                memo.words[copy + word] = source.words[lemma + word]
            bucket = _bucket(memo, source.words, as_int(lemma + HEADER), key_length)
            memo.words[copy + NEXT], memo.heads[bucket] = memo.heads[bucket], copy
            memo.words[0] += length
        lemma += length
