"""Proves that no π does better, by searching each piece again and keeping the steps."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from game.compiled.arrays import IntBuffer, Ints, frozen
from game.graph import Graph
from game.orders import to_indices
from solvers.certificates import time_estimates
from solvers.max_player.optimal import twin_bound
from solvers.max_player.optimal.subgraphs import induced, surplus
from solvers.max_player.optimal.symmetry import Symmetries
from solvers.max_player.optimal.tree_search import driver, walker
from solvers.max_player.optimal.tree_search.proof_log import DEAD, IMAGE, LAST
from solvers.runtime.budget import Budget

# The steps stop at this many numbers: about 100 MB of JSON, and 2 GB to check.
MOST_NUMBERS = 30_000_000
_RULES = {DEAD: "dead", LAST: "last", IMAGE: "image"}

Step = tuple[str, tuple[int, ...], tuple[int, ...]]


class _Proof(NamedTuple):
    """Every π leaves `dead` of `items`. With no `log`, because they outnumber their buyers."""

    items: Ints
    dead: int
    log: list[IntBuffer]

    @property
    def numbers(self) -> int:
        return sum(map(len, self.log))


class Ceiling:
    """No π has a value above `bound`. The `pieces` of a result only say where to look."""

    def __init__(self, graph: Graph, pieces: Sequence[Mapping[str, Any]], budget: Budget) -> None:
        labels = [label for piece in pieces for label in piece["items"]]
        listed = to_indices(labels, graph.items, "the list of pieces", "item")
        members = np.split(listed, np.cumsum([len(piece["items"]) for piece in pieces]))
        self._graph, self._budget = graph, budget
        self._proofs: dict[int, _Proof] = {}
        self._numbers = self._dead = self._entries = 0
        # The smallest go first, and all go goal by goal, so that a limit leaves the most.
        waiting = [
            (number, self._rising_proofs(np.sort(members[number]), pieces[number]["dead"]))
            for number in sorted(range(len(pieces)), key=lambda number: len(members[number]))
        ]
        while waiting:
            waiting = [
                (number, proofs) for number, proofs in waiting if self._raise(number, proofs)
            ]

    @property
    def bound(self) -> int:
        return min(self._graph.max_matching, len(self._graph.items) - self._dead)

    def evidence(self, place: Ints) -> list[dict[str, Any]]:
        return [
            {"items": place[proof.items], "dead": proof.dead, "steps": _steps(proof.log)}
            for proof in self._proofs.values()
        ]

    def seconds_to_finish(self) -> float:
        """About how long it will take to write the evidence out and check it."""
        steps = time_estimates.SECONDS_PER_CEILING_NUMBER * self._numbers
        return steps + time_estimates.SECONDS_PER_PIECE_ENTRY * self._entries

    def _raise(self, number: int, proofs: Iterator[_Proof]) -> bool:
        proof = next(proofs, None) if self._fits(0) else None
        if proof is not None:
            weaker = self._proofs.get(number, _Proof(proof.items, 0, []))
            self._numbers += proof.numbers - weaker.numbers
            self._dead += proof.dead - weaker.dead
            self._proofs[number] = proof
        return proof is not None

    def _fits(self, more: int) -> bool:
        seconds = self.seconds_to_finish() + time_estimates.SECONDS_PER_CEILING_NUMBER * more
        return self._numbers + more <= MOST_NUMBERS and seconds < self._budget.remaining()

    def _rising_proofs(self, items: Ints, dead: int) -> Iterator[_Proof]:
        """Ever stronger proofs for one piece, while they fit."""
        start = self._graph.wanted_by.start
        entries = len(items) + int((start[items + 1] - start[items]).sum())
        self._entries += entries
        if not self._fits(entries):  # Even the first goal has about that many numbers.
            self._entries -= entries
            return
        graph = induced(self._graph, items)
        crowd, excess = surplus(graph)
        if excess:
            yield _Proof(items[crowd], excess, [])
        if not graph.wanted_by.degrees().all():
            return
        symmetries, weaker = Symmetries(graph, self._budget), 0
        for goal in range(excess + 1, 1 + (dead if len(items) <= walker.MOST_ITEMS else 1)):
            short = twin_bound.refute(graph, goal, symmetries) if goal > 1 else None
            log = self._search(graph, goal, symmetries, weaker) if short is None else [short]
            if log is None:
                return
            yield (proof := _Proof(frozen(items), goal, log))
            weaker = proof.numbers

    def _search(
        self, graph: Graph, goal: int, symmetries: Symmetries, replaced: int
    ) -> list[IntBuffer] | None:
        """The tree search's log, if it proves the goal and fits in place of so many numbers."""
        refuter = driver.Refuter(graph, goal, symmetries, proving=True)
        while refuter.running:
            refuter.advance()
            if not self._fits(refuter.logged - replaced):
                return None
        return refuter.log if refuter.refuted else None


def _steps(log: list[IntBuffer]) -> list[Step]:
    """The log's records without repeats, and without those that the last does not rest on."""
    steps: list[Step] = []
    number_of: dict[Step, int] = {}
    renumbered: list[int] = []
    for rule, items, others in _records(log):
        if rule != "dead":
            others = tuple([renumbered[record] for record in others])
        if rule == "image" and steps[others[0]][0] == "image":
            _, first, others = steps[others[0]]
            items = tuple([items[item] for item in first])
        if rule == "image" and items == tuple(range(len(items))):
            renumbered.append(others[0])
            continue
        step = rule, items, others
        renumbered.append(number_of.setdefault(step, len(steps)))
        if len(number_of) > len(steps):
            steps.append(step)
    needed = set(renumbered[-1:])
    for number in reversed(range(len(steps))):
        if number in needed and steps[number][0] != "dead":
            needed.update(steps[number][2])
    place = {number: index for index, number in enumerate(sorted(needed))}
    return [
        (rule, items, others if rule == "dead" else tuple([place[cited] for cited in others]))
        for rule, items, others in map(steps.__getitem__, place)
    ]


def _records(log: list[IntBuffer]) -> Iterator[Step]:
    for chunk in log:
        words, at = tuple(chunk.tolist()), 0
        while at < len(words):
            middle = at + 2 + words[at + 1]
            end = middle + 1 + words[middle]
            yield _RULES[words[at]], words[at + 2 : middle], words[middle + 1 : end]
            at = end
