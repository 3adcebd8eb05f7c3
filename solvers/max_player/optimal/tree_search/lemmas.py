"""Remembers refuted nodes, so that the same placed items are never searched twice.

A lemma is keyed by the normal form of its placed items. It holds wherever its *facts* do: the pairs
of placed items on whose order its proof relied.
"""

from typing import NamedTuple

from game.compiled.arrays import NOBODY, Adjacency, IntBuffer, Ints
from game.compiled.jit import as_int, inner, kernel_above
from solvers.max_player.optimal.symmetry import Chain
from solvers.max_player.optimal.tree_search.state import (
    DEAD_STEPS,
    LEFT,
    PLACED,
    TIME,
    TINY,
    WORK,
    Order,
    Path,
)

# The fields of a lemma in a `Memo`. Its key and then its facts follow.
NEXT, RECORD, EFFORT, FACTS, HEADER = range(5)
KEY_BITS = 30
# A fact is one word, with so many bits for each of its two items.
_ITEM_BITS = 15
_ITEM_MASK = 2**_ITEM_BITS - 1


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


@inner
def note_facts(wanted_by: Adjacency, position: IntBuffer, held: IntBuffer, path: Path) -> None:
    """Note which placed items the dead steps' buyers hold, since that depends on their order."""
    for index in range(path.counters[DEAD_STEPS]):
        dead_step = as_int(path.item[path.dead_step[index]])
        for edge in range(wanted_by.start[dead_step], wanted_by.start[dead_step + 1]):
            given = held[wanted_by.to[edge]]
            if position[given] >= PLACED:
                path.used_at[dead_step * len(position) + given] = path.counters[TIME]


@inner
def normalise(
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
def recall(memo: Memo, position: IntBuffer, path: Path, form: Form) -> int:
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
                if position[earlier] > position[later]:
                    break
            else:
                for fact in range(first, first + words[lemma + FACTS]):
                    later = form.origin[words[fact] >> _ITEM_BITS]
                    earlier = form.origin[words[fact] & _ITEM_MASK]
                    path.used_at[later * len(position) + earlier] = path.counters[TIME]
                return int(words[lemma + RECORD])
        lemma = words[lemma + NEXT]
    return NOBODY


@inner
def remember(memo: Memo, order: Order, path: Path, form: Form, depth: int, record: int) -> None:
    """Store that the node is refuted, with the facts about placed items that were used for it."""
    words, lemma, n = memo.words, as_int(memo.words[0]), len(order.pi)
    end = first = lemma + HEADER + len(form.key)
    for word in range(len(form.key)):
        words[lemma + HEADER + word] = form.key[word]
    for step in range(depth):
        later = as_int(path.item[step])
        for place in range(path.counters[LEFT], order.position[later] - PLACED):
            earlier = order.pi[place]
            if path.used_at[later * n + earlier] >= path.entered[depth]:
                words[end] = form.image[later] << _ITEM_BITS | form.image[earlier]
                end += 1
    bucket = _bucket(memo, form.key, as_int(0), len(form.key))
    words[lemma + NEXT], words[lemma + RECORD] = memo.heads[bucket], record
    words[lemma + EFFORT] = min(path.counters[TIME] - path.entered[depth], 2**30)
    words[lemma + FACTS], memo.heads[bucket], words[0] = end - first, lemma, end


@kernel_above(TINY)
def absorb(memo: Memo, words: IntBuffer, key_length: int, least_effort: int) -> None:
    """Copy the lemmas in `words` that took at least so many nodes to prove. `memo` must have room.

    They may be its own words, once it has been emptied.
    """
    lemma = 1
    while lemma < len(words):
        length = HEADER + key_length + words[lemma + FACTS]
        if words[lemma + EFFORT] >= least_effort:
            copy = as_int(memo.words[0])
            for word in range(length):
                memo.words[copy + word] = words[lemma + word]
            bucket = _bucket(memo, memo.words, as_int(copy + HEADER), key_length)
            memo.words[copy + NEXT], memo.heads[bucket] = memo.heads[bucket], copy
            memo.words[0] += length
        lemma += length
