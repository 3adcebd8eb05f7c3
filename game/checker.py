"""Checks a certificate of the max-min greedy matching game: python checker.py CERTIFICATE

This file needs only Python's standard library, and computes only with integers. It exits with 0 if
the claim is proved, with 1 if a step fails, and with 2 if the file is no certificate or was not
checked. A check ends at a limit on its work, which `--work-limit N` after the file's name raises.

The game (Eden, Feige and Feldman, Theory of Computing 18(6), 2022): buyers arrive in order σ, and
each takes the free item that it wants and that is first in π. The value of π is the fewest items
that any σ sells, and ρ[G] is the best value of any π over the maximum matching size. Items are
numbered here by their place in π, so "earlier" means "smaller".

The file has three parts. `check` reads the claim, and proves the bounds that need no search.
`_search_bound` bounds the value of this π: `_Part` by weak duality in a case split, and
`DensePart` by counting the buyers of the unsold items.
`_ceiling_bound` and `_Piece` bound the value of every π.
"""

import io
import json
import sys
from bisect import bisect_left
from collections import Counter, abc
from fractions import Fraction
from heapq import heappop, heappush
from itertools import accumulate, chain, compress, pairwise
from math import isqrt
from operator import add, mul
from pathlib import Path
from typing import Any, NamedTuple

FORMAT = "maxmin-certificate"
VERSION = 3  # The newest. Version 2 adds the bound on every π, and 3 runs and dense parts.
ALIVE, OPEN, DEAD = range(3)
# A unit of work is about one operation on a number. By default a check may take so many units, and
# so many more for each entry of the file's lists.
WORK_LIMIT, WORK_PER_ENTRY = 300_000_000, 100
_WORK_PER_REPORT = 1_000_000
_FEW_FACTS = 2000  # A larger set of facts takes several times as long for each.
# The dolls recurse once for each dead item, and keep a matching of the buyers on each level.
_LARGEST_DOLL, _MOST_BUYERS_FOR_DOLLS = 200, 2000
_LARGEST_NUMBER = 2**64  # In a spectral step.


class NotACertificate(ValueError):
    """The file is not JSON, or does not say that it is a certificate of a known version."""


class Refused(ValueError):
    """A step of the proof fails. The message names it."""


class NotChecked(RuntimeError):
    """The check reached its limit on work. The claim may be true or false."""


class Work:
    """Counts the units of work that are `done`, ends the check past `limit`, and reports."""

    def __init__(
        self, limit: int, progress: abc.Callable[[int, int], object] | None = None
    ) -> None:
        self.done = self._reported = 0
        self.limit, self._progress = limit, progress

    def spend(self, units: int, ahead: int = 0) -> None:
        """Count the `units`. The check also ends if the work that is sure to lie `ahead` would."""
        self.done += units
        if self.done + ahead > self.limit:
            raise NotChecked(f"the proof needs more than the limit of {self.limit:,} units of work")
        if self._progress and self.done >= self._reported + _WORK_PER_REPORT:
            self._reported = self.done
            self._progress(self.done, self.limit)


class Proved(NamedTuple):
    """The graph has this maximum matching, and π's value is from `lower` to `upper`.

    No π has a value above `best_possible`.
    """

    buyers: list[str]
    items: list[str]
    edges: list[tuple[str, str]]
    max_matching: int
    lower: int
    upper: int
    lower_reason: str
    upper_reason: str
    best_possible: int
    best_reason: str

    def sentences(self) -> list[str]:
        low, high, best = (
            Fraction(n, self.max_matching) if self.max_matching else 1
            for n in (self.lower, self.upper, self.best_possible)
        )
        if self.lower == self.upper:
            value = f"exactly {self.lower}, a ratio of {low}"
        else:
            value = f"from {self.lower} to {self.upper}, a ratio from {low} to {high}"
        lines = [
            f"The graph has {len(self.buyers)} buyers, {len(self.items)} items and "
            f"{len(self.edges)} edges; its maximum matching has size {self.max_matching}.",
            f"Under this π, every arrival order sells at least {self.lower}: {self.lower_reason}.",
            f"Some arrival order sells at most {self.upper}: {self.upper_reason}.",
            f"So the value of π is {value}.",
        ]
        if self.best_possible < self.max_matching or self.best_possible == self.lower:
            rho = f"exactly {best}" if self.best_possible == self.lower else f"from {low} to {best}"
            lines.append(f"No π has a value above {self.best_possible}: {self.best_reason}.")
            lines.append(f"So ρ[G] is {rho}.")
        return lines


def load(data: bytes | str) -> Any:
    """Parse a certificate. A float is read as null, which no step accepts. No key may repeat."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("an object repeats a key")
        return dict(pairs)

    def null(_text: str) -> None:
        return None

    try:
        return json.loads(data, parse_float=null, parse_constant=null, object_pairs_hook=unique)
    except (ValueError, RecursionError) as error:
        raise NotACertificate(f"cannot be read as JSON: {error}") from None


def check(
    document: Any,
    *,
    work_limit: int | None = None,
    progress: abc.Callable[[int, int], object] | None = None,
) -> Proved:
    """What a parsed certificate proves. Raises `NotACertificate`, `Refused` or `NotChecked`.

    Parameters:
        document: The certificate, as `load` returns it.
        work_limit: The most units of work, or None for the default in docs/certificates.md.
        progress: A function that is called now and then with the work done and the limit.
    """
    if type(document) is not dict or document.get("format") != FORMAT:
        raise NotACertificate(f'does not say "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or not 1 <= version <= VERSION:
        raise NotACertificate(f"is not of a version from 1 to {VERSION}, which this checker knows")
    has_ceiling = version == 2 or (version > 2 and "ceiling" in document)
    required = "format version graph pi claim matching cover" + (" ceiling" if has_ceiling else "")
    _fields(document, "certificate", required, optional="sigma path_cover search")
    if work_limit is None:
        work_limit = WORK_LIMIT + WORK_PER_ENTRY * _entries(document)
    work = Work(work_limit, progress)
    buyers, items, wants = _fields(document["graph"], "graph", "buyers items wants")
    _labels(buyers, "graph: buyers")
    _labels(items, "graph: items")
    pi = _order(document["pi"], items, "pi")
    place = sorted(range(len(pi)), key=pi.__getitem__)
    rows = []
    for row in _list(wants, "graph: wants", len(buyers)):
        rows.append(sorted([place[item] for item in _distinct(row, len(items), "graph: wants")]))
        work.spend(20 + 5 * len(row))
    claimed = "max_matching lower upper" + (" best_possible" if has_ceiling else "")
    claim = _numbers(_fields(document["claim"], "claim", claimed), "claim")
    size, lower, upper = claim[:3]
    best = claim[3] if has_ceiling else size

    partner = _maximum_matching(document["matching"], document["cover"], rows, len(pi))
    _need(size == len(partner), f"claim: the maximum matching has size {len(partner)}, not {size}")
    lowers = [((size + 1) // 2, "a maximal matching is at least half of a maximum one")]
    lowers += _regular_bound(rows, len(pi))
    if "path_cover" in document:
        lowers.append(_path_cover_bound(document["path_cover"], rows, partner, len(pi)))
    if "search" in document:
        lowers.append(_search_bound(document["search"], rows, len(pi), version, work))
    ceilings = [(size, "no matching is larger")]
    if has_ceiling:
        ceilings.append(_ceiling_bound(document["ceiling"], rows, len(pi), work))
    top, best_reason = min(ceilings, key=lambda bound: bound[0])
    _need(best >= top, f"claim: best_possible is {best}, but the evidence gives {top}")
    uppers = ceilings[:1]
    if "sigma" in document:
        uppers.append((_play(rows, _order(document["sigma"], buyers, "sigma")), "σ was replayed"))
    uppers += ceilings[1:]
    least, lower_reason = max(lowers, key=lambda bound: bound[0])
    most, upper_reason = min(uppers, key=lambda bound: bound[0])
    _need(lower <= least, f"claim: the lower bound is {lower}, but the evidence gives {least}")
    _need(upper >= most, f"claim: the upper bound is {upper}, but the evidence gives {most}")
    edges = [(buyer, items[item]) for buyer, row in zip(buyers, wants, strict=True) for item in row]
    value = lower, min(upper, size), lower_reason, upper_reason
    return Proved(buyers, items, edges, size, *value, min(best, size), best_reason)


def _entries(document: Any) -> int:
    """The total length of the lists and objects. A list that ends in a number is not searched."""
    count, waiting = 0, [document]
    while waiting:
        node = waiting.pop()
        count += len(node)
        if type(node) is dict or (node and type(node[-1]) is not int):
            entries = node.values() if type(node) is dict else node
            waiting += [entry for entry in entries if type(entry) in (list, dict)]
    return count


def _need(condition: object, complaint: str) -> None:
    if not condition:
        raise Refused(complaint)


def _fields(value: Any, name: str, required: str, optional: str = "") -> list[Any]:
    _need(type(value) is dict, f"{name}: must be an object")
    for key in required.split():
        _need(key in value, f"{name}: has no {key!r}")
    for key in value:
        _need(key in f"{required} {optional}".split(), f"{name}: has an unknown key {key!r}")
    return [value[key] for key in required.split()]


# The next three run for every row and step, so they word a complaint only when there is one.
def _list(value: Any, name: str, length: int | None = None) -> list[Any]:
    if type(value) is not list:
        raise Refused(f"{name}: must be a list")
    if length is not None and length != len(value):
        raise Refused(f"{name}: must have {length} entries, not {len(value)}")
    return value[:]


def _numbers(value: Any, name: str, length: int | None = None) -> list[int]:
    numbers = _list(value, name, length)
    for number in numbers:
        if type(number) is not int:
            raise Refused(f"{name}: holds something that is no integer")
        if number < 0:
            raise Refused(f"{name}: holds a negative number")
    return numbers


def _distinct(value: Any, count: int, name: str) -> list[int]:
    numbers = _numbers(value, name)
    if numbers and max(numbers) >= count:
        raise Refused(f"{name}: holds a number that is not below {count}")
    if len(set(numbers)) < len(numbers):
        raise Refused(f"{name}: repeats an entry")
    return numbers


def _length(number: int) -> int:
    """About how many times as long as usual it takes to compute with this number."""
    return 1 + number.bit_length() // 256


def _labels(value: Any, name: str) -> None:
    _need(set(map(type, _list(value, name))) <= {str}, f"{name}: holds a label that is no string")
    _need(len(set(value)) == len(value), f"{name}: repeats a label")


def _order(value: Any, labels: list[str], name: str) -> list[int]:
    _labels(value, name)
    index = {label: number for number, label in enumerate(labels)}
    order = [index[label] for label in value if label in index]
    _need(len(order) == len(value) == len(labels), f"{name}: does not list the graph's own labels")
    return order


def _pairs(value: Any, counts: tuple[int, int], name: str) -> list[tuple[int, int]]:
    """Pairs in which no first and no second vertex is repeated."""
    pairs = [_list(pair, name, 2) for pair in _list(value, name)]
    firsts, seconds = (_distinct([p[end] for p in pairs], counts[end], name) for end in (0, 1))
    return list(zip(firsts, seconds, strict=True))


def _play(rows: list[list[int]], sigma: list[int]) -> int:
    sold: set[int] = set()
    for buyer in sigma:
        for item in rows[buyer]:
            if item not in sold:
                sold.add(item)
                break
    return len(sold)


def _maximum_matching(matching: Any, cover: Any, rows: list[list[int]], n: int) -> dict[int, int]:
    """Buyer → item. A matching is maximum when a vertex cover is no larger."""
    pairs = _pairs(matching, (len(rows), n), "matching")
    _need(all(item in rows[buyer] for buyer, item in pairs), "matching: a pair is no edge")
    buyers, items = _fields(cover, "cover", "buyers items")
    buyers, items = set(_distinct(buyers, len(rows), "cover")), set(_distinct(items, n, "cover"))
    covered = (buyer in buyers or items.issuperset(row) for buyer, row in enumerate(rows))
    _need(all(covered), "cover: misses an edge")
    _need(len(buyers) + len(items) == len(pairs), "cover: is larger than the matching")
    return dict(pairs)


def _regular_bound(rows: list[list[int]], n: int) -> list[tuple[int, str]]:
    wanted = [0] * n
    for item in chain.from_iterable(rows):
        wanted[item] += 1
    degrees = {*map(len, rows), *wanted}
    if len(degrees) != 1 or not any(wanted):
        return []
    d = degrees.pop()
    return [(-(-d * n // (2 * d - 1)), f"the graph is {d}-regular (Proposition 3.1)")]


def _path_cover_bound(
    evidence: Any, rows: list[list[int]], partner: dict[int, int], count: int
) -> tuple[int, str]:
    """Lemmas 2.5 to 2.8, each from just the properties of the cover that its proof uses."""
    order, listed = _fields(evidence, "path_cover", "order paths", optional="m21 cover21")
    _need(type(order) is int and 1 <= order <= 4, "path_cover: the order must be 1, 2, 3 or 4")
    _fields(evidence, "path_cover", "order paths " + {1: "cover21", 2: "m21"}.get(order, ""))
    paths = [_numbers(path, "path_cover: paths") for path in _list(listed, "path_cover: paths")]
    n, p = len(partner), len(paths)
    _need(sorted(partner.values()) == list(range(n)), "path_cover: matched items must lead π")
    covered = sorted(item for path in paths for item in path)
    _need(all(paths) and covered == list(range(n)), "path_cover: must hold each matched item once")
    spoilers = {item: set(rows[buyer]) - {item} for buyer, item in partner.items()}
    arcs = (tail in spoilers[head] for path in paths for tail, head in pairwise(path))
    _need(all(arcs), "path_cover: a step of a path is no arc of the spoiling graph")
    long = [path for path in paths if len(path) > 1]
    singles = {path[0] for path in paths if len(path) == 1}
    k = len(singles)

    def placed(items: Any, first: int, name: str) -> None:
        in_place = sorted(items) == list(range(first, first + len(items)))
        _need(in_place, f"path_cover: {name} is not where order {order} puts it in π")

    def earlier_spoilers(item: int, before: int) -> set[int]:
        return {spoiler for spoiler in spoilers[item] if spoiler < before}

    if order <= 2:
        placed(singles, n - k if order == 1 else 0, "V1")
        _need(all(singles.isdisjoint(spoilers[v]) for v in singles), "path_cover: an arc within V1")
    else:
        placed([path[-1] for path in long], 0, "T")
        placed(singles, len(long), "V1")
        spoiled = any(earlier_spoilers(item, item) for item in range(p))
        _need(not spoiled, "path_cover: an item of T or V1 has an earlier spoiler")
    if order == 1:
        cover = _fields(evidence["cover21"], "path_cover: cover21", "tails heads")
        tails, heads = (set(_distinct(side, count, "path_cover: cover21")) for side in cover)
        hit = (head in heads or earlier_spoilers(head, n) <= tails for head in singles)
        _need(all(hit), "path_cover: cover21 misses an arc from V2 to V1")
        bound = k + Fraction(n - k - len(tails) - len(heads), 2)
    elif order == 2:
        m21 = _pairs(evidence["m21"], (n, n), "path_cover: m21")
        real = (head in singles and tail in spoilers[head] for tail, head in m21)
        _need(all(real), "path_cover: a pair of m21 is no arc from V2 to V1")
        bound = k + Fraction(n - 2 * k + len(m21), 3)
    elif order == 3:
        placed([path[0] for path in long], p, "S")
        for path in long:
            start, end = path[0], path[-1]
            threats = earlier_spoilers(start, start)
            safe = not threats or threats | earlier_spoilers(path[1], start) == {end}
            _need(safe, "path_cover: an item of S can be spoiled")
        bound = Fraction(2 * p - k)
    else:
        placed([item for path in long for item in path[1:-1:2]], p, "Vo")
        bound = Fraction(5 * n - p, 9)
    return -(-bound // 1), f"the path cover meets Lemma 2.{order + 4}"


def _merge_runs(lengths: Any, rows: list[list[int]], n: int) -> tuple[list[list[int]], list[int]]:
    """The rows with each run of neighbours in π as one item, and how many copies each one has."""
    copies = _numbers(lengths, "search: runs")
    _need(all(copies) and sum(copies) == n, "search: runs: must be positive, and add up to π")
    run_of = [run for run, length in enumerate(copies) for _ in range(length)]
    merged = [list(dict.fromkeys(run_of[item] for item in row)) for row in rows]
    for row, runs in zip(rows, merged, strict=True):
        _need(len(row) == sum(copies[run] for run in runs), "search: a run's items are no twins")
    return merged, copies


def _search_bound(
    evidence: Any, rows: list[list[int]], n: int, version: int, work: Work
) -> tuple[int, str]:
    """The number of items, less a bound on how many can be left unsold ("dead").

    A buyer who wants a dead item took an earlier one. Any fewer such demands allow more dead sets,
    so the certificate may cut each buyer's list short without a reason.
    """
    optional = "runs" if version > 2 else ""
    listed, kept, parts = _fields(evidence, "search", "safe kept parts", optional)
    copies = [1] * n
    if "runs" in evidence:
        _need(listed == [], "search: with runs, no item may be called safe")
        rows, copies = _merge_runs(evidence["runs"], rows, n)
    safe = set()
    wanted = [set(row) for row in rows]
    for entry in _list(listed, "search: safe"):
        item, buyers = _list(entry, "search: safe", 2)
        _distinct([item], n, "search: safe")
        buyers = _distinct(buyers, len(rows), "search: safe")
        earlier: set[int] = set()
        for buyer in buyers:
            before = rows[buyer][: bisect_left(rows[buyer], item)]
            work.spend(5 + len(before) // 4)
            earlier.update(before)
        crowded = len(earlier) < len(buyers) and all(item in wanted[buyer] for buyer in buyers)
        _need(crowded, f"search: item {item} of π is not shown to be safe")
        safe.add(item)
    lengths = _numbers(kept, "search: kept", len(rows))
    groups = Counter(tuple(row[:length]) for row, length in zip(rows, lengths, strict=True))
    for part in _list(parts, "parts"):
        dense = version > 2 and type(part) is dict and "counts" in part
        _fields(
            part, "search: part", "items most_dead " + ("counts" if dense else "scale cuts steps")
        )
    members = [sorted(_numbers(part["items"], "search: part")) for part in parts]
    inside = _distinct([item for items in members for item in items], len(copies), "search: parts")
    home = {item: number for number, items in enumerate(members) for item in items}
    groups_of: list[dict[tuple[int, ...], int]] = [{} for _ in parts]
    for row, size in groups.items():
        homes = {home.get(item) for item in row}
        _need(len(homes) <= 1, "search: a buyer's kept items are in different parts")
        if row and row[0] in home:
            groups_of[home[row[0]]][row] = size
    most_dead = n - sum(copies[item] for item in safe.union(inside))
    steps: Counter[str] = Counter()
    for number, (part, items) in enumerate(zip(parts, members, strict=True)):
        name, most = f"search: part {number}", part["most_dead"]
        own_copies = [copies[item] for item in items]
        fits = _numbers([most], name)[0] <= sum(own_copies)
        _need(fits, f"{name}: most_dead is more than its items")
        status = [ALIVE if item in safe else OPEN for item in items]
        local = {item: place for place, item in enumerate(items)}
        own = {tuple(map(local.__getitem__, row)): size for row, size in groups_of[number].items()}
        if "counts" in part:
            _need(sum(own_copies) == len(items), f"{name}: counts are not for items with copies")
            DensePart(own, status, work).prove(part["counts"], most, name)
            steps.update(step["rule"] for step in part["counts"])
        else:
            _Part(own, status, own_copies, work).prove(part, most, name)
            steps["duality"] += len(part["steps"])
        most_dead += most
    used = ", ".join(f"{rule} steps: {count}" for rule, count in (steps or {"duality": 0}).items())
    return n - most_dead, f"at most {most_dead} of the items can stay unsold ({used})"


class _Part:
    """Items, renumbered from 0 in π order, and groups of buyers who keep the same items.

    A dead set gives 0-1 variables: number v says that item v is dead, and number n + e that edge
    e's group takes that item. A group takes one item for each member, all before its first dead
    item, or nothing if it has no dead item.

    An item with copies is dead if its last copy is, and then counts with all of them. So a member
    may also "overflow": it takes a copy of its first dead item, and that counts as minus one.
    """

    def __init__(
        self, groups: dict[tuple[int, ...], int], root: list[int], copies: list[int], work: Work
    ) -> None:
        self.root, self.copies, self.work = root, copies, work
        self.overflows = sum(copies) > len(copies)
        self.cuts: list[tuple[dict[int, int], int]] = []
        self.cut_length = 1  # Of the longest number in a cut.
        self.start = [0, *accumulate(map(len, groups))]
        self.item = [item for row in groups for item in row]
        self.group = [number for number, row in enumerate(groups) for _ in row]
        self.size = [size for row, size in groups.items() for _ in row]
        self.edges: list[list[int]] = [[] for _ in root]
        for edge, item in enumerate(self.item):
            self.edges[item].append(edge)
        self.buyers = [{self.group[edge] for edge in edges} for edges in self.edges]

    def prove(self, part: dict[str, Any], most: int, name: str) -> None:
        """Check that no dead set has more than `most` items."""
        _need(_numbers([part["scale"]], name)[0] > 0, f"{name}: the scale must be positive")
        for cut in _list(part["cuts"], f"{name}: cuts"):
            _need(not self.overflows, f"{name}: cuts are not for items with copies")
            self._add_cut(cut, f"{name}, cut {len(self.cuts)}")
        self._walk(_list(part["steps"], name), most, part["scale"], name)

    def _row(self, number: int) -> tuple[dict[int, int], int]:
        """The terms and the limit of a true inequality: by item, edge, group, then by cut."""
        n, m = len(self.edges), len(self.item)
        if number < n:
            return {number: 1} | {n + edge: 1 for edge in self.edges[number]}, 1
        if number < n + m:
            edge = number - n
            earlier = range(self.start[self.group[edge]], edge)
            return {self.item[edge]: self.size[edge]} | {n + other: -1 for other in earlier}, 0
        if number < n + m + len(self.start) - 1:
            first, end = self.start[number - n - m : number - n - m + 2]
            return {n + edge: 1 for edge in range(first, end)}, self.size[first]
        return self.cuts[number - n - m - len(self.start) + 1]

    def _add_cut(self, recipe: Any, at: str) -> None:
        """Add some rows and some bounds "variable ≤ 1", halve the sum, and round all down."""
        rows, raised = _fields(recipe, at, "rows raised")
        n, variables = len(self.edges), len(self.edges) + len(self.item)
        total = Counter(_distinct(raised, variables, at))
        limit = len(total)
        for number in _distinct(rows, variables + len(self.start) - 1 + len(self.cuts), at):
            terms, own_limit = self._row(number)
            self.work.spend(10 + 3 * len(terms) * self.cut_length)
            total.update(terms)
            limit += own_limit

        def can_be_one(y: int) -> bool:  # No safe item dies, and no group takes its last item.
            return self.root[y] == OPEN if y < n else y - n + 1 < self.start[self.group[y - n] + 1]

        halved = {y: c // 2 for y, c in total.items() if c // 2 and can_be_one(y)}
        self.cuts.append((halved, limit // 2))
        self.cut_length = max(self.cut_length, _length(max([limit, *map(abs, halved.values())])))

    def _walk(self, steps: list[Any], most: int, scale: int, name: str) -> None:
        """The steps go depth first, and take the case in which an item is dead first."""
        cases = [self.root.copy()]
        for number, step in enumerate(steps):
            where = f"{name}, step {number}"
            _need(cases, f"{where}: every case is closed already")
            status = cases.pop()
            if self._close_or_force(step, status, (most + 1) * scale, scale, where):
                _need(len(step) == 3, f"{where}: goes on from a case that is closed")
            elif "branch" in step:
                (item,) = _distinct([step["branch"]], len(status), where)
                _need(status[item] == OPEN, f"{where}: branches on an item that is decided")
                cases += [self._decide(status, item, ALIVE), self._decide(status, item, DEAD)]
            else:
                _need(len(step) > 3, f"{where}: its multipliers allow over {most} dead items")
                cases.append(status)
        _need(not cases, f"{name}: a branch has no proof")

    def _decide(self, status: list[int], item: int, value: int) -> list[int]:
        """A dead item takes with it each later one whose buyers are all among its own."""
        decided, buyers = status.copy(), self.buyers
        for other in range(item, len(status)) if value == DEAD else range(item + 1):
            if status[other] == OPEN and buyers[max(item, other)] <= buyers[min(item, other)]:
                decided[other] = value
        return decided

    def _close_or_force(self, step: Any, status: list[int], goal: int, scale: int, at: str) -> bool:
        """Is the step's bound below `goal`? If not, fix the items that the step says it forces.

        Add to scale · |dead set| the slack of each item row, edge row and cut, times its price,
        its weight per buyer, and its toll. The sum is no smaller, and splits into a term for each
        item and a term for each group, which are maximised one by one.
        """
        prices, weights, tolls = _fields(step, at, "prices weights tolls", "dead alive branch")
        prices = _numbers(prices, f"{at}: prices", len(status))
        weights = _numbers(weights, f"{at}: weights", len(self.item))
        tolls = _numbers(tolls, f"{at}: tolls", len(self.cuts))
        length = _length(max(chain([scale], prices, weights, tolls))) * self.cut_length
        self.work.spend(100 + 4 * (len(status) + len(self.item)) * length)
        charge = list(map(mul, prices, self.copies))  # By variable.
        bound = sum(charge)
        charge += map(prices.__getitem__, self.item)
        for (terms, most), toll in compress(zip(self.cuts, tolls, strict=True), tolls):
            self.work.spend(len(terms) * length)
            bound += toll * most
            for variable, coefficient in terms.items():
                charge[variable] += toll * coefficient
        # A group that takes edge e earns running[its end] − cost[e].
        running = [0, *accumulate(weights)]
        cost = list(map(add, running[1:], map(mul, self.size, charge[len(status) :])))

        def costs(group: int, end: int) -> list[int]:
            """Of taking an edge before `end`, and of overflowing, which earns every weight."""
            first = self.start[group]
            overflow = [running[first] + self.size[first] * scale] if self.overflows else []
            return cost[first:end] + overflow

        # By group: the edge of its first dead item or else of its last open one, if there is any.
        limit, must_take = self.start[:-1], set()
        profit = {}
        for item in compress(range(len(status)), status):  # Those that are not ALIVE.
            edges = self.edges[item]
            profit[item] = scale * self.copies[item] - charge[item]
            profit[item] -= sum(map(weights.__getitem__, edges))
            for edge in edges:
                if self.group[edge] not in must_take:
                    limit[self.group[edge]] = edge
            if status[item] == DEAD:
                must_take |= self.buyers[item]
            bound += profit[item] if status[item] == DEAD else max(0, profit[item])
        cheapest = []
        for group, end in enumerate(self.start[1:]):
            choices = costs(group, limit[group])
            if group not in must_take:
                choices.append(running[end])  # Taking nothing earns nothing.
            elif not choices:
                return True  # The group cannot be served, so this case holds no dead set.
            cheapest.append(min(choices))
            bound += running[end] - cheapest[-1]
        if bound < goal:
            return True

        dead, alive = (_distinct(step.get(key, []), len(status), at) for key in ("dead", "alive"))
        _need(all(status[item] == OPEN for item in dead + alive), f"{at}: forces a decided item")
        for item in dead:
            _need(bound - max(0, profit[item]) < goal, f"{at}: item {item} is not forced dead")
        for item in alive:
            if_dead = bound + min(0, profit[item])
            for edge in self.edges[item]:
                group = self.group[edge]
                if edge == self.start[group] and not self.overflows:
                    break
                if edge <= limit[group]:
                    self.work.spend((1 + (edge - self.start[group]) // 4) * length)
                    if_dead -= min(costs(group, edge)) - cheapest[group]
            else:
                _need(if_dead < goal, f"{at}: item {item} is not forced alive")
        for items, value in ((dead, DEAD), (alive, ALIVE)):
            for item in items:
                status[item] = value
        return False


class DensePart:
    """Items and groups as in `_Part`, without copies. In a dead set, the first k items and the
    items that their buyers take are all different, and none is after the k-th.

    Each step uses this count to show that no dead set has `size` items before place `end`. What
    the steps have shown is kept in `earliest`: the k-th item of a dead set is no earlier than its
    k-th entry. So no dead set is longer than that list.
    """

    def __init__(self, groups: dict[tuple[int, ...], int], root: list[int], work: Work) -> None:
        self.groups, self.work = groups, work
        self.open = [item for item, status in enumerate(root) if status == OPEN]
        self.earliest = self.open.copy()
        self.slowness = 1 + sum(groups.values()) // 256  # Of an operation on a set of buyers.
        work.spend((32 * len(root) + sum(map(len, groups))) * self.slowness)
        self.buyers = [0] * len(root)  # By item: a set, with a bit for each member of a group.
        first = 0
        for row, size in groups.items():
            for item in row:
                self.buyers[item] |= (2**size - 1) << first
            first += size

    def prove(self, steps: Any, most: int, name: str) -> None:
        """Check that no dead set has more than `most` items."""
        for number, step in enumerate(_list(steps, f"{name}: counts")):
            self.add(step, f"{name}, step {number}")
        _need(len(self.earliest) <= most, f"{name}: its counts allow over {most} dead items")

    def add(self, step: Any, at: str) -> None:
        spectral = type(step) is dict and step.get("rule") == "spectral"
        more = " scale groups items diagonal rho point" if spectral else ""
        rule, size, end, *_ = _fields(step, at, "rule size end" + more)
        _need(spectral or rule == "dolls", f"{at}: its rule must be dolls or spectral")
        _numbers([size, end], at)
        new = 1 <= size <= len(self.earliest) and self.earliest[size - 1] < end <= len(self.buyers)
        _need(new, f"{at}: is out of range, or shows nothing new")
        self.work.spend(50 + 2 * len(self.open))
        before = self.open[: bisect_left(self.open, end)]
        if spectral:
            _need(self._least_buyers(step, before, at) > end - size, f"{at}: counts too few buyers")
        else:
            _need(size <= _LARGEST_DOLL, f"{at}: a doll has at most {_LARGEST_DOLL} items")
            few = sum(self.groups.values()) <= _MOST_BUYERS_FOR_DOLLS
            _need(few, f"{at}: dolls are for at most {_MOST_BUYERS_FOR_DOLLS} buyers")
            for index in range(bisect_left(before, self.earliest[size - 1]), len(before)):
                last = before[index]
                found = self._can_die(last, size - 1, before[:index], last + 1 - size, 0, 0, {})
                _need(not found, f"{at}: a dead set of {size} items ends at item {last}")
        self.earliest[size - 1 :] = map(max, self.earliest[size - 1 :], self.open[len(before) :])

    def _can_die(
        self,
        dead: int,
        needed: int,
        candidates: list[int],
        spare: int,
        active: int,
        waiting: int,
        holds: dict[int, int],
    ) -> bool:
        """Walk back through π: can item `dead` die too, and then `needed` of the `candidates`?

        The buyers of the dead items so far are matched to the items that were passed. A buyer is
        `waiting` if it has none. `holds` gives the others' items, each as the set of the buyers
        who may take it. A buyer is `active` until a search for an augmenting path fails at it. Each
        needed item and each waiting buyer takes up a place ahead, and the rest are `spare`.
        """
        buyers, own = self.buyers, self.buyers[dead]
        spare -= (own & ~active).bit_count()
        idle = ~(active | own)
        effort = 25 + len(candidates)
        candidates = [item for item in candidates if (buyers[item] & idle).bit_count() <= spare]
        lowest = self.earliest[needed - 1] if needed else 0
        if spare < 0 or len(candidates) < needed or (needed and candidates[-1] < lowest):
            self.work.spend(effort * self.slowness)
            return False
        # The buyers of the dead item give up what they hold, since they must take earlier items.
        others = active & ~own
        effort += 2 * len(holds)
        offers = [item & others for buyer, item in holds.items() if buyer & own & active]
        holds = {buyer: item & others for buyer, item in holds.items() if buyer & others}
        place, active, waiting = dead, active | own, waiting | own
        while spare >= 0 and len(candidates) >= needed:
            if not offers:
                place -= 1
                if place < lowest or (needed and candidates[-1] < lowest):
                    break
                if needed and candidates[-1] == place:
                    candidates.pop()
                    if self._can_die(place, needed - 1, candidates, spare, active, waiting, holds):
                        return True
                    # An earlier item with all of this one's buyers could be exchanged for it.
                    effort += len(candidates)
                    candidates = [item for item in candidates if buyers[place] & ~buyers[item]]
                offers.append(buyers[place] & active)
            served, reached = _augment(offers.pop(), active, waiting, holds)
            self.work.spend((effort + 10 + 3 * reached.bit_count()) * self.slowness)
            effort = 0
            waiting ^= served
            if not served:
                spare -= 1
                active ^= reached
                idle, effort = ~active, len(candidates)
                candidates = [v for v in candidates if (buyers[v] & idle).bit_count() <= spare]
        return not needed and spare >= 0

    def _least_buyers(self, step: dict[str, Any], before: list[int], at: str) -> Fraction:
        """A lower bound on the buyers of any `size` of the items `before` that `earliest` allows.

        With x as the set's 0-1 vector, its buyers are at least linear·x + xᵀ·matrix·x − rho·size².
        That is convex if the matrix is positive semidefinite, and so is above its tangent at
        `point`. The step's numbers stand for fractions over `scale`, and those of `linear` and
        `matrix` for fractions over scale⁴.
        """
        n, size = len(before), step["size"]
        scale, rho = _numbers([step["scale"], step["rho"]], at)
        by_group = _numbers(step["groups"], f"{at}: groups", len(self.groups))
        by_item, diagonal, point = (
            _numbers(step[key], f"{at}: {key}", n) for key in ("items", "diagonal", "point")
        )
        largest = max(scale, rho, *by_group, *by_item, *diagonal, *point)
        _need(scale and largest < _LARGEST_NUMBER, f"{at}: its scale is 0, or a number is too long")
        self.work.spend(5 * n * n, ahead=n**3 // 6)
        matrix = [[scale**3 * rho] * n for _ in before]
        linear = [-(scale**3) * entry for entry in diagonal]
        for v in range(n):
            matrix[v][v] -= linear[v]
        column = {item: v for v, item in enumerate(before)}
        for (row, members), weight in zip(self.groups.items(), by_group, strict=True):
            loads = [
                (column[item], weight * by_item[column[item]]) for item in row if item in column
            ]
            self.work.spend(len(row) + 2 * len(loads) ** 2)
            for v, load in loads:
                linear[v] += 2 * scale**2 * members * load
                entries, total = matrix[v], members * load
                for u, other in loads:
                    entries[u] -= total * other
        _need(_is_semidefinite(matrix, self.work), f"{at}: its bound is not shown to be convex")

        pull = [sum(map(mul, entries, point)) for entries in matrix]
        bound = -sum(map(mul, pull, point)) - scale**5 * rho * size**2  # Over scale⁶.
        allowed: list[int] = []
        for first in reversed(self.earliest[:size]):  # The cheapest set, from its last item back.
            while n and before[n - 1] >= first:
                n -= 1
                heappush(allowed, scale**2 * linear[n] + 2 * scale * pull[n])
            bound += heappop(allowed)
        return Fraction(bound, scale**6)


def _augment(item: int, active: int, waiting: int, holds: dict[int, int]) -> tuple[int, int]:
    """Match an item along an augmenting path. Returns the waiting buyer at its end, or 0 if there
    is no such path, and the buyers that the search reached. Each buyer is a set of one bit.
    """
    queue: list[Any] = [(item, 0, None)]  # An item, its holder, and the entry that led to it.
    reached = 0
    for entry in queue:
        if free := entry[0] & waiting:
            served = buyer = free & -free
            while entry:
                holds[buyer] = entry[0]
                _, buyer, entry = entry
            return served, reached
        new = entry[0] & active & ~reached
        reached |= new
        while new:
            buyer = new & -new
            new ^= buyer
            queue.append((holds[buyer], buyer, entry))
    return 0, reached


def _is_semidefinite(matrix: list[list[int]], work: Work) -> bool:
    """True only if the symmetric matrix is R·Rᵀ plus a diagonally dominant remainder.

    R is its Cholesky factor, rounded down. No entry of R is above `most`. So each division leaves
    a remainder below `most`, and `len(matrix) * most` on the diagonal outweighs a row of them.
    """
    most = isqrt(max(0, *(row[i] for i, row in enumerate(matrix))))
    factor: list[list[int]] = []
    for i, row in enumerate(matrix):
        work.spend(i * (i + 20) // 2)
        own: list[int] = []
        for entry, other in zip(row, factor, strict=False):
            own.append((entry - sum(map(mul, own, other))) // other[-1])
            if abs(own[-1]) > most:
                return False
        rest = row[i] - sum(map(mul, own, own)) - len(matrix) * most
        if rest <= 0:
            return False
        factor.append([*own, isqrt(rest)])
    return True


def _ceiling_bound(evidence: Any, rows: list[list[int]], n: int, work: Work) -> tuple[int, str]:
    """The number of items, less how many every π can be made to leave dead in disjoint pieces."""
    pieces = [_fields(p, "ceiling: piece", "items dead steps") for p in _list(evidence, "ceiling")]
    inside = [item for items, _, _ in pieces for item in _list(items, "ceiling: items")]
    wanted_by: dict[int, list[int]] = {item: [] for item in _distinct(inside, n, "ceiling: items")}
    for buyer, row in enumerate(rows):
        for item in row:
            if item in wanted_by:
                wanted_by[item].append(buyer)
    total = count = 0
    for number, (items, dead, steps) in enumerate(pieces):
        name = f"ceiling: piece {number}"
        _need(_numbers([dead], name)[0] <= len(items), f"{name}: dead is more than its items")
        piece = _Piece([tuple(wanted_by[item]) for item in items], dead, work)
        for step in _list(steps, f"{name}: steps"):
            piece.add(step, f"{name}, step {len(piece.lemmas)}")
        if steps:
            _need(not piece.lemmas[-1], f"{name}: its last step does not hold for every order")
        else:
            _need(dead <= len(items) - len(piece.wants), f"{name}: has too many buyers")
        total += dead
        count += len(steps)
    return n - total, f"every π can be made to leave {total} of the items unsold (steps: {count})"


class _Piece:
    """Some items, renumbered from 0 as they are listed, and all of their buyers.

    Here the order of the items is unknown, except that twins, which have the same buyers, are taken
    to stand as they are numbered. A fact (x, v) says that x is before v. Each step proves a lemma:
    in every order in which the lemma's facts hold, `goal` items can be left dead.
    """

    def __init__(self, wanted_by: list[tuple[int, ...]], goal: int, work: Work) -> None:
        self.wanted_by, self.goal, self.work = wanted_by, goal, work
        self.lemmas: list[tuple[tuple[int, int], ...]] = []
        self.wants: dict[int, set[int]] = {}
        self.next_twin: dict[int, int] = {}
        self.symmetries: set[tuple[int, ...]] = set()
        self.facts: dict[tuple[int, int], tuple[int, int]] = {}  # One copy of each, to save memory.
        latest: dict[tuple[int, ...], int] = {}
        for item, buyers in enumerate(wanted_by):
            if buyers in latest:
                self.next_twin[latest[buyers]] = item
            latest[buyers] = item
            for buyer in buyers:
                self.wants.setdefault(buyer, set()).add(item)
        self.last_twin = [latest[buyers] for buyers in wanted_by]
        self.from_here = [1] * len(wanted_by)  # By item: itself and its later twins, counted.
        for item, twin in reversed(self.next_twin.items()):
            self.from_here[item] += self.from_here[twin]

    def add(self, step: Any, at: str) -> None:
        rule, listed, other = _list(step, at, 3)
        items = _distinct(listed, len(self.wanted_by), at)
        self.work.spend(50 + 3 * len(items))
        if rule == "dead":
            facts = self._dead(items, other, at)
        elif rule == "last":
            facts = self._last(items, other, at)
        else:
            _need(rule == "image", f"{at}: its rule must be dead, last or image")
            facts = self._image(items, other, at)
        self.lemmas.append(tuple(map(self.facts.setdefault, facts, facts)))

    def _dead(self, dead: list[int], given: Any, at: str) -> set[tuple[int, int]]:
        """The items and their later twins die if each of their buyers is given an earlier item."""
        self.work.spend(5 * sum([len(self.wanted_by[item]) for item in dead]))
        buyers = dict.fromkeys([buyer for item in dead for buyer in self.wanted_by[item]])
        given = _distinct(given, len(self.wanted_by), at)
        _need(len(given) == len(buyers), f"{at}: must give one item to each buyer of a dead item")
        gift = dict(zip(buyers, given, strict=True))
        wanted = [item in self.wants[buyer] for buyer, item in gift.items()]
        _need(all(wanted), f"{at}: gives a buyer an item that it does not want")
        first = {self.last_twin[item]: item for item in sorted(dead, reverse=True)}  # Of its twins.
        alive = [item < first.get(self.last_twin[item], item + 1) for item in given]
        _need(all(alive), f"{at}: gives away a dead item")
        unsold = sum([self.from_here[item] for item in first.values()])
        _need(unsold >= self.goal, f"{at}: has too few dead items")
        return {(gift[buyer], item) for item in dead for buyer in self.wanted_by[item]}

    def _last(self, items: list[int], cases: Any, at: str) -> set[tuple[int, int]]:
        """One of the items is the last of them, and its case need not assume what that implies."""
        _need(items, f"{at}: has no items")
        among = set(items)
        lasts = [item for item in items if self.next_twin.get(item) not in among]
        return {
            (earlier, later)
            for last, case in zip(lasts, self._cited(cases, len(lasts), at), strict=True)
            for earlier, later in case
            if later != last or earlier not in among
        }

    def _image(self, image: list[int], cited: Any, at: str) -> set[tuple[int, int]]:
        """A symmetry that keeps twins in their order turns a lemma into another."""
        if tuple(image) not in self.symmetries:
            _need(len(image) == len(self.wanted_by), f"{at}: must give each item an image")
            self.work.spend(20 * len(self.wants) + 2 * sum(map(len, self.wanted_by)))
            before = Counter(frozenset(row) for row in self.wants.values())
            after = Counter(frozenset(image[item] for item in row) for row in self.wants.values())
            _need(before == after, f"{at}: is no symmetry of the piece")
            twins = {image[item]: image[twin] for item, twin in self.next_twin.items()}
            _need(twins == self.next_twin, f"{at}: does not keep twins in their order")
            self.symmetries.add(tuple(image))
        (lemma,) = self._cited(cited, 1, at)
        return {(image[earlier], image[later]) for earlier, later in lemma}

    def _cited(self, value: Any, count: int, at: str) -> list[tuple[tuple[int, int], ...]]:
        numbers = _numbers(value, f"{at}: cited steps", count)
        _need(max(numbers) < len(self.lemmas), f"{at}: cites a step that is not before it")
        lemmas = [self.lemmas[number] for number in numbers]
        facts = sum(map(len, lemmas))
        self.work.spend(facts * (3 if facts < _FEW_FACTS else 12))
        return lemmas


def main(arguments: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # Windows gives a pipe its code page.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")

    def show(done: int, limit: int) -> None:
        if sys.stderr.isatty():
            print(f"{done:,} of at most {limit:,} units of work", end="\r", file=sys.stderr)

    try:
        match arguments:
            case [path] if path not in ("-h", "--help"):
                limit = None
            case [path, "--work-limit", number] if number.isdecimal():
                limit = int(number)
            case _:
                raise NotACertificate("usage: python checker.py CERTIFICATE [--work-limit N]")
        try:
            proved = check(load(Path(path).read_bytes()), work_limit=limit, progress=show)
        finally:
            if sys.stderr.isatty():
                print(" " * 79, end="\r", file=sys.stderr)
    except NotChecked as error:
        print(f"Not checked: {error}. Raise it with --work-limit N.", file=sys.stderr)
        return 2
    except (NotACertificate, OSError) as error:
        print(f"No certificate: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("Not checked: out of memory.", file=sys.stderr)
        return 2
    except Refused as error:
        print(f"Refused. {error}")
        return 1
    print("\n".join(["Valid.", *proved.sentences()]))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
