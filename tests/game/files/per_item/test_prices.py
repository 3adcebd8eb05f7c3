"""Files of prices."""

import io
import re
from fractions import Fraction

import pytest
from markets import OFFERS

from game import InputError
from game.files.per_item.prices import prices_bytes, read_prices
from solvers import welfare


@pytest.mark.parametrize(
    "text",
    [
        "item,price\ntea,2.5\njam,1\n",
        "jam 1\ntea 2.5\n",
        "Prices\n\nArtikel;Preis\ntea;2,50 €\njam;1,00 €\n",
        "price,item\n2.5,tea\n1,jam\n",
        ",item,stock,price\n0,tea,7,2.5\n1,jam,8,1\n",
        ",0\ntea,2.5\njam,1\n",
        "tea,jam\n2.5,1\n",
        '{"tea": 2.5, "jam": 1}',
        '{"lower": "3", "prices": {"tea": "5/2", "jam": "1"}}',
    ],
)
def test_a_file_of_prices(text):
    assert read_prices(io.BytesIO(text.encode()), ["tea", "jam"], notify=len) == {
        "tea": 2.5,
        "jam": 1,
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("tea,free\njam,1\n", "line 1: the price of 'tea': 'free' is not a number"),
        ("tea,1\njam,-1\n", "line 2: the price of 'jam': '-1' is negative"),
        ("tea,1\njam,\n", "line 2: the price of 'jam'"),
        ("tea,1\njam,1\ntea,2\n", "line 3: 'tea' is listed twice"),
        ("item,price\ntea,2,50\njam,1\n", "line 2: this row has too many cells"),
        ("tea,2,50\njam,1,00\n", "too many cells"),
        ("tea;1.250\njam;1\n", "--prices-decimal"),
        ("tea\njam\n", "an item and its price"),
        ("", "an item and its price"),
        ("tea,1\n", "leave out item 'jam'"),
        ("tee,1\njam,1\n", "unknown item 'tee'"),
    ],
)
def test_a_bad_file_of_prices(text, cause, tmp_path):
    (tmp_path / "prices.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(cause)):
        welfare(OFFERS, tmp_path / "prices.csv")


def test_written_prices_read_back():
    amounts = [Fraction(1, 3), Fraction("1.125"), Fraction(2), Fraction(1), Fraction(0)]
    for labels in ["2", "1", "007", "0", "5"], ["item", "=x", "a;b", "Total", "é, #"], ["price"]:
        prices = dict(zip(labels, amounts, strict=False))
        assert read_prices(io.BytesIO(prices_bytes(prices)), labels, notify=len) == prices


def test_a_price_that_may_be_in_thousands_is_refused_only_among_such_values():
    def prices(data, top):
        return read_prices(io.BytesIO(data), ["a", "b"], notify=len, top_value=top)

    assert prices(b"a,1.200\nb,7\n", 9)["a"] == Fraction("1.2")
    with pytest.raises(InputError, match="--prices-decimal"):
        prices(b"a,1.200\nb,700\n", 1500)
    written = {"a": Fraction("1.125"), "b": Fraction(700)}
    assert prices(prices_bytes(written), 1500) == written
    assert prices(b"item,cost,price\na,1,2\nb,3,4\n", 9) == {"a": 2, "b": 4}
