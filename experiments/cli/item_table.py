"""The answer of `solve` or `welfare` as a table, with a row for each whole item."""

from collections import defaultdict
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from experiments.cli.output import say, say_table
from game.files.io.saving import save_table
from game.market.amounts import amount_text
from game.market.by_item import own_labels, whole_items
from game.play.posted_prices import prices_by_item

if TYPE_CHECKING:
    from solvers import Solution, Welfare

_HEADER = "rank", "item", "copies", "sold", "unsold", "price"
# A longer table would push the answer off the screen.
_MOST_SHOWN = 60


def say_items(solution: "Solution") -> None:
    _say(_rows(solution))


def say_priced_items(result: "Welfare") -> None:
    rows: list[list[str | Decimal]] = []
    for item, row in result.by_item.items():
        price = "several" if row["price"] is None else amount_text(row["price"])
        rows.append(["", item, *_counts(row), price])
    _say(rows)


def _say(rows: list[list[str | Decimal]]) -> None:
    filled = [place for place in range(len(_HEADER)) if any(row[place] != "" for row in rows)]
    say()
    say_table(
        [_HEADER[k] for k in filled], ([row[k] for k in filled] for row in rows[:_MOST_SHOWN])
    )
    if len(rows) > _MOST_SHOWN:
        say(f"… and {len(rows) - _MOST_SHOWN:,} more; --out writes them all")


def save_items(solution: "Solution", path: Path) -> None:
    """With one more column, for the buyers who want the item and get nothing."""
    wants, turned_away = whole_items(solution.graph).to_dict(), defaultdict(list)
    for buyer in solution.unserved:
        for item in wants[buyer]:
            turned_away[item].append(buyer)
    rows = ([*row, "; ".join(turned_away[str(row[1])])] for row in _rows(solution))
    save_table(path, [[*_HEADER, "wanted by, who get nothing"], *rows])


def _rows(solution: "Solution") -> list[list[str | Decimal]]:
    """By each item's first copy in π. Only a ranking of whole items has ranks and prices."""
    own, sales = own_labels(solution.graph), solution.by_item
    prices = prices_by_item(solution.graph, solution.pi)
    rows: list[list[str | Decimal]] = []
    for rank, item in enumerate(dict.fromkeys(own[copy] for copy in solution.pi), 1):
        counts = _counts(sales[item])
        rows.append(
            [Decimal(rank), item, *counts, prices[item]] if prices else ["", item, *counts, ""]
        )
    return rows


def _counts(sales: dict[str, Any]) -> list[Decimal]:
    """As `Decimal`, which a workbook stores as a number."""
    return [Decimal(n) for n in (sales["copies"], sales["sold"], sales["copies"] - sales["sold"])]
