"""A row for each buyer, with its choices in columns."""

import pytest
from sheets import read

from game import InputError


def test_numbers_as_choices():
    wants = {"ann": ["4", "2"], "bob": ["2"], "cy": ["4", "2", "6"]}
    for text in (
        "Student,Pref 1,Pref 2,Pref 3\nann,4,2.0,\nbob,2,,\ncy,6,4.0,2.0",
        "Student,Pref 1,Pref 2,Pref 3\nann,4,2,0\nbob,2,0,0\ncy,6,4,2",
        "ann 4 2\nbob 2\ncy 6 4 2",
    ):
        assert read(text).to_dict() == wants


def test_a_second_answer_counts_only_when_asked():
    text = "Timestamp,Name,Choice 1,Choice 2\nt1,ann,tea,jam\nt2,bob,tea,\nt3,ann,ham,"
    with pytest.raises(InputError, match=r"line 4: .*--format choices.* replaces 1 earlier"):
        read(text)
    assert read(text, format="choices").to_dict() == {"ann": ["ham"], "bob": ["tea"]}
