"""How much of a long proof is shown, and the phrases that its sections share."""

from collections.abc import Iterable, Iterator, Sequence

from game.wording import listing, plural

# The most entries of a list that get a line each, and the most parts or pieces.
MOST_LINES, MOST_PARTS = 8, 4
_MOST_NAMES = 12


def names(labels: Sequence[str]) -> str:
    return listing(labels, _MOST_NAMES)


def takings(pairs: Sequence[tuple[str, str]]) -> str:
    return names([f"buyer {buyer} takes {item}" for buyer, item in pairs])


def indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)


def the_rest(count: int, shown: int, noun: str) -> list[str]:
    """The line that follows the first `shown` of `count` entries, if there are more."""
    more = count - shown
    return [f"… and {more:,} more {plural(noun, more)}."] if more > 0 else []
