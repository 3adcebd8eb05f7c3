"""Orders of labels."""

import pytest

from game import InputError, generate, greedy


@pytest.mark.parametrize(
    ("pi", "message"),
    [
        ([1, 2], "missing item '3'"),
        ([1, 2, 2], "repeats item '2'"),
        ([1, 2, 9], "unknown item '9'"),
    ],
)
def test_bad_orders(pi, message):
    with pytest.raises(InputError, match=message):
        greedy(generate("cycle"), pi, [1, 2, 3])
