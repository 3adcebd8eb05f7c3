"""Shrinks an instance without changing its dead sets, and splits it into components."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Adjacency, Flags, IntBuffer, Ints, frozen, positions
from game.compiled.jit import LINEAR_AND_TINY, as_int, inner, kernel_above
from solvers.min_player.augmenting import TrialMatching, augment_trial
from solvers.min_player.instance import Instance, from_edges, has_copies
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod

_WORK_PER_CALL = 5_000_000


class Reduction(NamedTuple):
    """The reduced `instance`, sorted by component, and how it maps back.

    Its item i is item `items[i]` of the original. Component c has the items from `item_start[c]`
    and the buyers from `buyer_start[c]`. The original's `free` items join any dead set at no cost.
    Each original buyer kept the first `kept` of its edges. `crowded` holds, for each original item
    that cannot die, some of its buyers who have fewer earlier items than their number.
    """

    instance: Instance
    items: Ints
    item_start: Ints
    buyer_start: Ints
    free: Ints
    kept: Ints
    crowded: Adjacency

    def span(self, component: int) -> slice:
        return slice(int(self.item_start[component]), int(self.item_start[component + 1]))

    def component(self, component: int) -> Instance:
        items = self.span(component)
        buyers = slice(int(self.buyer_start[component]), int(self.buyer_start[component + 1]))
        whole = self.instance
        return Instance(
            _block(whole.wants, buyers, items),
            _block(whole.wanted_by, items, buyers),
            whole.capacity[buyers],
            whole.killable[items],
            whole.copies[items],
        )

    def totals(self, per_item: Flags | Ints) -> Ints:
        """The sum over each component's items."""
        return np.diff(np.concatenate(([0], np.cumsum(per_item)))[self.item_start])


def reduce(plain: Instance, budget: Budget) -> Reduction:
    """Reduce the instance of a whole graph. Items left untested in time count as killable."""
    killable = plain.killable.copy()
    crowded = np.zeros(len(plain.wants.to), np.bool_)
    matching = TrialMatching.empty(len(plain.capacity), len(killable))
    reducing = budget.allows(AdversaryMethod.REDUCTIONS)
    tested = 0 if reducing and not has_copies(plain) else len(killable)  # It tests single items.
    while tested < len(killable) and (tested == 0 or not budget.expired()):
        tested = _mark_good_items(plain, matching, killable, crowded, tested, _WORK_PER_CALL)
    kept = _trim(plain, killable) if reducing else plain.wants.degrees()
    rows = plain.wants.sources()
    trimmed = plain.wants.where(np.arange(len(rows)) - plain.wants.start[rows] < kept[rows])
    merging = budget.allows(AdversaryMethod.TWIN_BUYERS)
    capacity = _merge_twins(trimmed) if merging else frozen(kept > 0)
    wants = trimmed.where(capacity[trimmed.sources()] > 0)

    label = _label_components(wants, len(killable))
    items = np.flatnonzero(label != NOBODY)
    buyers = np.flatnonzero(capacity)
    item_order, item_start = _group(label[items])
    buyer_order, buyer_start = _group(label[wants.to[wants.start[buyers]]])
    instance = from_edges(
        positions(buyer_order)[np.searchsorted(buyers, wants.sources())],
        positions(item_order)[np.searchsorted(items, wants.to)],
        capacity[buyers[buyer_order]],
        killable[items[item_order]],
        plain.copies[items[item_order]],
    )
    free = frozen(np.flatnonzero(killable & (label == NOBODY)))
    originals, reasons = frozen(items[item_order]), plain.wanted_by.where(crowded)
    return Reduction(instance, originals, item_start, buyer_start, free, kept, reasons)


def _block(rows: Adjacency, own: slice, other: slice) -> Adjacency:
    start = rows.start[own.start : own.stop + 1]
    return Adjacency(frozen(start - start[0]), frozen(rows.to[start[0] : start[-1]] - other.start))


def _group(labels: Ints) -> tuple[Ints, Ints]:
    """The stable order by label, and where each label starts in it."""
    starts = np.concatenate(([0], np.cumsum(np.bincount(labels))))
    return frozen(np.argsort(labels, kind="stable")), frozen(starts)


def _merge_twins(wants: Adjacency) -> Ints:
    """The first of the buyers with the same items gets their count as capacity; the rest get 0."""
    data, offsets = wants.to.tobytes(), (wants.start * wants.to.itemsize).tolist()
    first: dict[bytes, int] = {}
    leaders = [
        first.setdefault(data[offsets[buyer] : offsets[buyer + 1]], buyer)
        for buyer in np.flatnonzero(wants.degrees()).tolist()
    ]
    return frozen(np.bincount(np.array(leaders, dtype=int), minlength=len(offsets) - 1))


@kernel_above(LINEAR_AND_TINY)
def _mark_good_items(
    plain: Instance,
    matching: TrialMatching,
    killable: Flags,
    crowded: Flags,
    first: int,
    allowance: int,
) -> int:
    """Clear `killable` where an item's buyers cannot all be given earlier items (Observation 5.1).

    Starts at item `first`, and returns the item at which the allowance ran out.
    """
    wants, wanted_by = plain.wants, plain.wanted_by
    n = len(killable)
    none_barred = np.zeros(n, np.bool_)
    link = np.empty(len(plain.capacity), np.int32)  # By buyer: its edge from the item on trial.
    for item in range(first, n):
        if allowance < 0:
            return item
        for edge in range(wanted_by.start[item], wanted_by.start[item + 1]):
            root = as_int(wanted_by.to[edge])
            link[root] = edge
            stuck, visits = augment_trial(wants, none_barred, item, matching, root, item, edge)
            allowance -= visits
            if stuck:
                killable[item] = False
                for buyer in matching.queue[:stuck]:
                    crowded[link[buyer]] = True
                break
    return n


@inner
def _remaining_user(plain: Instance, end: IntBuffer, item: int) -> int:
    for buyer in plain.wanted_by.to[plain.wanted_by.start[item] : plain.wanted_by.start[item + 1]]:
        if end[buyer] > plain.wants.start[buyer] and plain.wants.to[end[buyer] - 1] >= item:
            return int(buyer)
    return NOBODY


@kernel_above(LINEAR_AND_TINY)
def _trim(plain: Instance, killable: Flags) -> IntBuffer:
    """How many of each buyer's first edges matter.

    Edges after a buyer's last killable item are useless. So is everything from an unkillable item
    that no other buyer can use: the buyer can always take that one, and so protects nothing later.
    """
    wants, wanted_by = plain.wants, plain.wanted_by
    n = len(killable)
    end = wants.start[1:].copy()
    users = wanted_by.start[1:] - wanted_by.start[:-1]
    private = np.empty(n, np.int32)
    size = 0
    for item in range(n):
        if users[item] == 1 and not killable[item]:
            private[size] = item
            size += 1
    buyer = 0
    while buyer < len(end) or size:
        if buyer < len(end):
            trimmed, cut = buyer, n
            buyer += 1
        else:
            size -= 1
            cut = private[size]
            trimmed = _remaining_user(plain, end, cut)
            if trimmed == NOBODY:
                continue
        while end[trimmed] > wants.start[trimmed]:
            item = wants.to[end[trimmed] - 1]
            if item < cut and killable[item]:
                break
            end[trimmed] -= 1
            users[item] -= 1
            if users[item] == 1 and not killable[item]:
                private[size] = item
                size += 1
    return end - wants.start[:-1]


@inner
def _root(parent: IntBuffer, item: int) -> int:
    while parent[item] != item:
        parent[item] = parent[parent[item]]
        item = parent[item]
    return item


@kernel_above(LINEAR_AND_TINY)
def _label_components(wants: Adjacency, n: int) -> IntBuffer:
    """Each item's component, numbered by first item, or -1 for an item without buyers."""
    parent = np.arange(n).astype(np.int32)
    label = np.full(n, NOBODY, np.int32)
    for buyer in range(len(wants.start) - 1):
        for edge in range(wants.start[buyer], wants.start[buyer + 1]):
            label[wants.to[edge]] = 0
            one, other = _root(parent, wants.to[edge]), _root(parent, wants.to[wants.start[buyer]])
            parent[max(one, other)] = min(one, other)
    count = 0
    for item in range(n):
        if label[item] != NOBODY:
            root = _root(parent, item)
            label[item] = count if root == item else label[root]
            count += root == item
    return label
