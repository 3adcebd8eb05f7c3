"""Values and prices as exact fractions, from what people type and back."""

import random
from fractions import Fraction

import pytest

from game import InputError
from game.market.amounts import amount_text, read_amounts


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        *[(text, "1234.5") for text in ("1,234.50", "1.234,5", "1 234,50 €", "CHF 1'234.50")],
        *[(text, "1234.5") for text in ("$1,234.5", "R$ 1.234,50", "1\u202f234,5", "1.2345e3")],
        *[(text, "0.125") for text in ("0,125", "0.125", ".125", "1/8", "125E-3", "+0.125")],
        *[(text, "1234567") for text in ("1,234,567", "1.234.567", "₹12,34,567")],
        *[(text, "5") for text in ("5,- €", "5 kr.", "£5", "5.", "5 zł", "005", "５円")],
        *[("1.000000000000000056e-01", "0.1"), ("-0.0", "0"), ("1234,567", "1234.567")],
    ],
)
def test_an_amount_as_people_write_it(text, amount):
    assert read_amounts([text]) == {text: Fraction(amount)}


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        *[([text], "may be 1.25 or 1250") for text in ("1,250", "1.250", "$1,250")],
        (["1,250", "2.5", "2,5"], "may be"),
        *[([text], "negative") for text in ("-1", "−0,5", "(5)", "-$5", "$-5", "($5.00)")],
        *[([text], "not a number") for text in ("", "abc", "5k", "50%", "1,23,4", "1 2", "1/0")],
        *[([text], "not a number") for text in ("nan", "inf", "1e999999999", "5€50", "1.2.3", "$")],
        (["$5", "5 €"], "two currencies"),
    ],
)
def test_a_doubtful_amount_is_refused(texts, cause):
    with pytest.raises(InputError, match=cause):
        read_amounts(texts)


def test_other_cells_or_the_option_settle_the_decimal_sign():
    assert read_amounts(["1,250", "2,5"])["1,250"] == Fraction("1.25")
    assert read_amounts(["1,250", "2.5"])["1,250"] == 1250
    assert read_amounts(["1.250"], "comma")["1.250"] == 1250
    with pytest.raises(InputError, match="no number with a decimal comma"):
        read_amounts(["2.5"], "comma")


def test_amounts_are_written_exactly():
    rng = random.Random(0)
    for _ in range(300):
        amount = Fraction(rng.randrange(10**6), rng.choice([1, 2, 3, 8, 25, 70, 1000, 10**20]))
        assert Fraction(amount_text(amount)) == amount
    assert [amount_text(Fraction(n, 40)) for n in (1, 100, 80)] == ["0.025", "2.5", "2"]
