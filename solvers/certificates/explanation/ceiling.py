"""The words for `ceiling`, which bounds the value of every π."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from game.wording import counted
from solvers.certificates.explanation.lines import MOST_PARTS, indented, names, takings, the_rest

# So many cases of each split are shown on so many levels. The very first case is followed further.
_MOST_CASES, _LEVELS, _LEVELS_OF_THE_FIRST = 3, 2, 10
# A longer proof is not searched for a summary.
_MOST_STEPS_TO_SUM_UP = 100_000
_RULES = {"dead": "show unsold items", "last": "split into cases", "image": "use a symmetry"}


def ceiling_lines(
    pieces: list[dict[str, Any]], buyers: list[str], pi: list[str], rows: list[list[int]]
) -> Iterator[str]:
    """`rows` holds each buyer's items, by their places in π."""
    wanted_by: list[list[str]] = [[] for _ in pi]
    for buyer, row in zip(buyers, rows, strict=True):
        for item in row:
            wanted_by[item].append(buyer)
    total = sum(piece["dead"] for piece in pieces)
    yield f"Every π can be made to leave {counted(total, 'item')} unsold."
    if len(pieces) > 1:
        yield f"There are {len(pieces):,} pieces that share no item, so their unsold items add up."
    pieces = sorted(pieces, key=lambda piece: -len(piece["items"]))
    for number, piece in enumerate(pieces[:MOST_PARTS], start=1):
        labels = [pi[item] for item in piece["items"]]
        yield f"Piece {number} has {counted(len(labels), 'item')}: {names(labels)}."
        own = [tuple(wanted_by[item]) for item in piece["items"]]
        yield from indented(_Piece(labels, own, piece["steps"]).lines(piece["dead"]))
    if rest := pieces[MOST_PARTS:]:
        dead = sum(piece["dead"] for piece in rest)
        yield f"In {counted(len(rest), 'more piece')}, {dead:,} can be left unsold."


class _Piece:
    """Items are numbered as the piece lists them."""

    def __init__(
        self, labels: list[str], wanted_by: list[tuple[str, ...]], steps: list[Any]
    ) -> None:
        self._labels, self._wanted_by, self._steps = labels, wanted_by, steps
        self._wants: dict[str, list[int]] = {}
        self._twins: dict[tuple[str, ...], list[int]] = {}
        for item, buyers in enumerate(wanted_by):
            self._twins.setdefault(buyers, []).append(item)
            for buyer in buyers:
                self._wants.setdefault(buyer, []).append(item)
        self._next_twin = {a: b for twins in self._twins.values() for a, b in pairwise(twins)}

    def lines(self, dead: int) -> Iterator[str]:
        if not self._steps:
            yield f"They have {counted(len(self._wants), 'buyer')}, so {dead:,} must stay unsold."
            return
        if last := self._any_last():
            which = "of these items is" if last == 1 else f"{last:,} of these items are"
            yield f"Whichever {which} last in π can be left unsold."
        else:
            yield f"In any order, {dead:,} of them can be left unsold."
        rules = Counter(step[0] for step in self._steps)
        uses = ", ".join(f"{rules[rule]:,} to {use}" for rule, use in _RULES.items() if rules[rule])
        yield f"The proof has {counted(len(self._steps), 'step')}: {uses}."
        if self._next_twin:
            yield "Items with the same buyers are interchangeable, so they keep the order above."
        yield from self._case(len(self._steps) - 1, range(len(self._labels)), [])

    def _case(
        self, number: int, image: Sequence[int], turns: list[int], opening: str = "First,"
    ) -> Iterator[str]:
        """A step, with each item replaced by its `image`. `turns` are the cases that led to it."""
        rule, items, others = self._steps[number]
        while rule == "image":
            image = [image[item] for item in items]
            rule, items, others = self._steps[others[0]]
        if rule == "dead":
            yield f"{opening} {self._unsold(items, others, image)}."
            return
        among = set(items)
        yield f"{opening} ask which of {self._names(items, image)} is last in π."
        if len(turns) < (_LEVELS if any(turns) else _LEVELS_OF_THE_FIRST):
            shown = _MOST_CASES if len(turns) < _LEVELS else 1
            lasts = [item for item in items if self._next_twin.get(item) not in among]
            for turn, (last, case) in enumerate(zip(lasts[:shown], others, strict=False)):
                opening = f"If it is {self._labels[image[last]]}, then"
                yield from indented(self._case(case, image, [*turns, turn], opening))
            yield from indented(the_rest(len(lasts), shown, "case"))

    def _names(self, items: list[int], image: Sequence[int]) -> str:
        return names([self._labels[item] for item in sorted(image[item] for item in items)])

    def _unsold(self, dead: list[int], given: list[int], image: Sequence[int]) -> str:
        alike: dict[frozenset[int], list[str]] = {}
        for buyer, row in reversed(self._wants.items()):
            alike.setdefault(frozenset(row), []).append(buyer)
        buyers = dict.fromkeys(buyer for item in dead for buyer in self._wanted_by[item])
        pairs = [
            (
                alike[frozenset(image[v] for v in self._wants[buyer])].pop(),
                self._labels[image[item]],
            )
            for buyer, item in zip(buyers, given, strict=True)
        ]
        first = {self._wanted_by[item]: item for item in sorted(dead, reverse=True)}
        unsold = [v for key, item in first.items() for v in self._twins[key] if v >= item]
        how = f"{takings(pairs)} (or earlier items)" if pairs else "they have no buyer"
        return f"{self._names(unsold, image)} can be left unsold: {how}"

    def _any_last(self) -> int:
        """k, if the cases only ask for the last k items, and always leave just those unsold."""
        if self._next_twin or len(self._steps) > _MOST_STEPS_TO_SUM_UP:
            return 0
        # By step: (S, k) if it kills S and the last k of all other items, and else None.
        kills: list[tuple[frozenset[int], int] | None] = []
        for rule, items, others in self._steps:
            if rule == "dead":
                kills.append((frozenset(items), 0))
            elif (first := kills[others[0]]) is None:
                kills.append(None)
            elif rule == "image":
                kills.append((frozenset(items[item] for item in first[0]), first[1]))
            else:
                gone, more = first[0] - {items[0]}, first[1]
                all_others = gone.isdisjoint(items) and len(gone) + len(items) == len(self._labels)
                cases = zip(items, others, strict=True)
                alike = all(kills[case] == (gone | {item}, more) for item, case in cases)
                kills.append((gone, more + 1) if all_others and alike else None)
        return kills[-1][1] if kills[-1] and not kills[-1][0] else 0
