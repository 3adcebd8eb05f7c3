"""PrefLib."""

import pytest
from sheets import read

from game import InputError


def test_preflib_numbered_from_0():
    text = (
        "# NUMBER ALTERNATIVES: 2\n# NUMBER CATEGORIES: 2\n# CATEGORY NAME 0: Bad\n"
        "# CATEGORY NAME 1: Good\n# ALTERNATIVE NAME 0: tea\n# ALTERNATIVE NAME 1: jam\n1: 1, 0"
    )
    for category in ("good", 1):
        assert read(text, categories=[category]).edges() == [("1", "tea")]
    with pytest.raises(InputError, match="--categories from 'Bad', 'Good'"):
        read(text)
