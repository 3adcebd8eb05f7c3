"""Checks a certificate of the max-min greedy matching game: python checker.py CERTIFICATE

This file needs only Python's standard library, and computes only with integers. It exits with 0 if
the claim is proved, with 1 if a step fails, and with 2 if the file is no certificate.

The game (Eden, Feige and Feldman, Theory of Computing 18(6), 2022): buyers arrive in order σ, and
each takes the free item that it wants and that is first in π. The value of π is the fewest items
that any σ sells, and ρ[G] is the best value of any π over the maximum matching size. Items are
numbered here by their place in π, so "earlier" means "smaller".

The file has three parts. `check` reads the claim, and proves the bounds that need no search.
`_search_bound` and `_Part` bound the value of this π, by weak duality in a case split.
`_ceiling_bound` and `_Piece` bound the value of every π.
"""

import json
import sys
from collections import Counter
from fractions import Fraction
from itertools import accumulate, chain, compress, pairwise
from operator import add, mul
from pathlib import Path
from typing import Any, NamedTuple

FORMAT = "maxmin-certificate"
VERSION = 3  # The newest. Version 2 adds the bound on every π, and version 3 runs of copies.
ALIVE, OPEN, DEAD = range(3)


class NotACertificate(ValueError):
    """The file is not JSON, or does not say that it is a certificate of a known version."""


class Refused(ValueError):
    """A step of the proof fails. The message names it."""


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


def check(document: Any) -> Proved:
    """What a parsed certificate proves. Raises `NotACertificate` or `Refused`."""
    if type(document) is not dict or document.get("format") != FORMAT:
        raise NotACertificate(f'does not say "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or not 1 <= version <= VERSION:
        raise NotACertificate(f"is not of a version from 1 to {VERSION}, which this checker knows")
    has_ceiling = version == 2 or (version > 2 and "ceiling" in document)
    required = "format version graph pi claim matching cover" + (" ceiling" if has_ceiling else "")
    _fields(document, "certificate", required, optional="sigma path_cover search")
    buyers, items, wants = _fields(document["graph"], "graph", "buyers items wants")
    _labels(buyers, "graph: buyers")
    _labels(items, "graph: items")
    pi = _order(document["pi"], items, "pi")
    place = sorted(range(len(pi)), key=pi.__getitem__)
    rows = [
        sorted([place[item] for item in _distinct(row, len(items), "graph: wants")])
        for row in _list(wants, "graph: wants", len(buyers))
    ]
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
        lowers.append(_search_bound(document["search"], rows, len(pi), version))
    ceilings = [(size, "no matching is larger")]
    if has_ceiling:
        ceilings.append(_ceiling_bound(document["ceiling"], rows, len(pi)))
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


def _search_bound(evidence: Any, rows: list[list[int]], n: int, version: int) -> tuple[int, str]:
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
        earlier = {other for buyer in buyers for other in rows[buyer] if other < item}
        crowded = len(earlier) < len(buyers) and all(item in wanted[buyer] for buyer in buyers)
        _need(crowded, f"search: item {item} of π is not shown to be safe")
        safe.add(item)
    lengths = _numbers(kept, "search: kept", len(rows))
    groups = Counter(tuple(row[:length]) for row, length in zip(rows, lengths, strict=True))
    parts = [
        _fields(p, "search: part", "items most_dead scale cuts steps")
        for p in _list(parts, "parts")
    ]
    members = [sorted(_numbers(part[0], "search: part")) for part in parts]
    inside = _distinct([item for items in members for item in items], len(copies), "search: parts")
    home = {item: number for number, items in enumerate(members) for item in items}
    groups_of: list[dict[tuple[int, ...], int]] = [{} for _ in parts]
    for row, size in groups.items():
        homes = {home.get(item) for item in row}
        _need(len(homes) <= 1, "search: a buyer's kept items are in different parts")
        if row and row[0] in home:
            groups_of[home[row[0]]][row] = size
    most_dead = n - sum(copies[item] for item in safe.union(inside))
    steps = 0
    for number, (_, most, scale, cuts, tree) in enumerate(parts):
        name = f"search: part {number}"
        _need(_numbers([most, scale], name)[1] > 0, f"{name}: the scale must be positive")
        own_copies = [copies[item] for item in members[number]]
        _need(most <= sum(own_copies), f"{name}: most_dead is more than its items")
        status = [ALIVE if item in safe else OPEN for item in members[number]]
        part = _Part(members[number], groups_of[number], status, own_copies)
        _need(cuts == [] or not part.overflows, f"{name}: cuts are not for items with copies")
        for cut in _list(cuts, f"{name}: cuts"):
            part.add_cut(cut, f"{name}, cut {len(part.cuts)}")
        part.walk(_list(tree, name), most, scale, name)
        most_dead += most
        steps += len(tree)
    return (
        n - most_dead,
        f"at most {most_dead} of the items can stay unsold (duality steps: {steps})",
    )


class _Part:
    """Items, renumbered from 0 in π order, and groups of buyers who keep the same items.

    A dead set gives 0-1 variables: number v says that item v is dead, and number n + e that edge
    e's group takes that item. A group takes one item for each member, all before its first dead
    item, or nothing if it has no dead item.

    An item with copies is dead if its last copy is, and then counts with all of them. So a member
    may also "overflow": it takes a copy of its first dead item, and that counts as minus one.
    """

    def __init__(
        self,
        items: list[int],
        groups: dict[tuple[int, ...], int],
        root: list[int],
        copies: list[int],
    ) -> None:
        self.root, self.copies = root, copies
        self.overflows = sum(copies) > len(copies)
        self.cuts: list[tuple[dict[int, int], int]] = []
        local = {item: number for number, item in enumerate(items)}
        self.start = [0, *accumulate(map(len, groups))]
        self.item = [local[item] for row in groups for item in row]
        self.group = [number for number, row in enumerate(groups) for _ in row]
        self.size = [size for row, size in groups.items() for _ in row]
        self.edges: list[list[int]] = [[] for _ in items]
        for edge, item in enumerate(self.item):
            self.edges[item].append(edge)
        self.buyers = [{self.group[edge] for edge in edges} for edges in self.edges]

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

    def add_cut(self, recipe: Any, at: str) -> None:
        """Add some rows and some bounds "variable ≤ 1", halve the sum, and round all down."""
        rows, raised = _fields(recipe, at, "rows raised")
        n, variables = len(self.edges), len(self.edges) + len(self.item)
        total = Counter(_distinct(raised, variables, at))
        limit = len(total)
        for number in _distinct(rows, variables + len(self.start) - 1 + len(self.cuts), at):
            terms, own_limit = self._row(number)
            total.update(terms)
            limit += own_limit

        def can_be_one(y: int) -> bool:  # No safe item dies, and no group takes its last item.
            return self.root[y] == OPEN if y < n else y - n + 1 < self.start[self.group[y - n] + 1]

        halved = {y: c // 2 for y, c in total.items() if c // 2 and can_be_one(y)}
        self.cuts.append((halved, limit // 2))

    def walk(self, steps: list[Any], most: int, scale: int, name: str) -> None:
        """Check that no dead set has more than `most` items. Steps go depth first, dead first."""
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
        charge = list(map(mul, prices, self.copies))  # By variable.
        bound = sum(charge)
        charge += map(prices.__getitem__, self.item)
        for (terms, most), toll in compress(zip(self.cuts, tolls, strict=True), tolls):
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
                    if_dead -= min(costs(group, edge)) - cheapest[group]
            else:
                _need(if_dead < goal, f"{at}: item {item} is not forced alive")
        for items, value in ((dead, DEAD), (alive, ALIVE)):
            for item in items:
                status[item] = value
        return False


def _ceiling_bound(evidence: Any, rows: list[list[int]], n: int) -> tuple[int, str]:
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
        piece = _Piece([tuple(wanted_by[item]) for item in items], dead)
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

    def __init__(self, wanted_by: list[tuple[int, ...]], goal: int) -> None:
        self.wanted_by, self.goal = wanted_by, goal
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

    def add(self, step: Any, at: str) -> None:
        rule, listed, other = _list(step, at, 3)
        items = _distinct(listed, len(self.wanted_by), at)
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
        buyers = dict.fromkeys([buyer for item in dead for buyer in self.wanted_by[item]])
        given = _distinct(given, len(self.wanted_by), at)
        _need(len(given) == len(buyers), f"{at}: must give one item to each buyer of a dead item")
        gift = dict(zip(buyers, given, strict=True))
        wanted = [item in self.wants[buyer] for buyer, item in gift.items()]
        _need(all(wanted), f"{at}: gives a buyer an item that it does not want")
        unsold = set(dead)
        for item in dead:
            while item in self.next_twin and self.next_twin[item] not in unsold:
                item = self.next_twin[item]
                unsold.add(item)
        _need(unsold.isdisjoint(given), f"{at}: gives away a dead item")
        _need(len(unsold) >= self.goal, f"{at}: has too few dead items")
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
        return [self.lemmas[number] for number in numbers]


def main(arguments: list[str]) -> int:
    def say(text: str) -> None:
        encoding = sys.stdout.encoding or "ascii"
        print(text.encode(encoding, "backslashreplace").decode(encoding))

    try:
        if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
            raise NotACertificate("usage: python checker.py CERTIFICATE")
        proved = check(load(Path(arguments[0]).read_bytes()))
    except (NotACertificate, OSError) as error:
        print(f"No certificate: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("Not checked: out of memory.", file=sys.stderr)
        return 2
    except Refused as error:
        say(f"Refused. {error}")
        return 1
    say("\n".join(["Valid.", *proved.sentences()]))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
