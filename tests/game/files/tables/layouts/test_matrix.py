"""A row for each buyer and a column for each item, with margins or numbers as headings."""

import pytest
from sample_files import NAMED
from sheets import read

from game import InputError


@pytest.mark.parametrize(
    "text",
    [
        "who,tea,007,jam,All\nZoë,1,1,0,2\nNA,1,0,0,1\ntea,0,0,1,1\nAll,2,1,1,4",
        ",tea,007,jam,Total wanted\nZoë,x,x,,2\nNA,x,,,1\ntea,,,x,1\n,2,1,1,4",
        ",Num. of hosts sampled,tea,007,jam\nZoë,40,1,3,0\nNA,9,1,0,0\ntea,12,0,0,1",
        ',tea,007,jam\nNumber of visits",7,8,9\nZoë,1,3,0\nNA,1,0,0\ntea,0,0,1',
    ],
)
def test_margins_are_no_vertices(text):
    assert read(text) == NAMED


def test_margins_are_told_by_their_sums():
    rows = "".join(f"b{k},{k},2,{k + 2}\n" for k in range(1, 6))
    assert read(",tea,jam,yhteensä\n" + rows).items == ("tea", "jam")
    assert len(read(",Up,Heat,Total Recall\nann,1,2,5\nbob,4,0,3").items) == 3


def test_numbers_as_a_header_over_weights():
    assert read("firm,7,8,9\n1,2,0,3\n2,0,4,0\n3,1,0,0", format="matrix").items == ("7", "8", "9")
    with pytest.raises(InputError, match="--header or --no-header"):
        read("firm,2001,2002,2003\nann,3,0,1\nbob,0,2,0")


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (",V1,V2\n1,1,5\n2,1,6\n3,2,5\n4,3,7", ("1", "5")),
        ('"p" "q"\n"1" 1 5\n"2" 1 6\n"3" 2 5\n"4" 3 7', ("1", "5")),
        ("p q\n1 1 5\n2 1 6\n3 2 5\n4 3 7", ("1", "5")),
        ("a,x,2\nb,y,3\nc,x,4", ("a", "x")),
        ("1.0 5.0 1.0\n1.0 6.0 2.5\n2.0 5.0 1.0", ("1.0", "5.0")),
    ],
)
def test_edge_lists_are_not_taken_for_full_matrices(text, first):
    with pytest.raises(InputError, match="--format edges"):
        read(text)
    assert read(text, format="edges").edges()[0] == first
