"""A DataFrame goes through the rules for files."""

import io

import numpy as np
import pandas as pd
import pytest
from sheets import read, values

from game import InputError
from game.inputs.graph_like import as_graph
from game.inputs.valuations_like import as_valuations
from solvers import welfare

TOTALS = "name,tea,jam,Total\nann,5,0,5\nbob,4,3,7\ncy,0,2,2"


def frame_of(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.mark.parametrize("index", [None, 0])
def test_a_total_is_not_sold(index):
    with pytest.warns(UserWarning, match="dropped the column 'Total'"):
        assert welfare(frame_of(TOTALS, index_col=index)).valuations.max_welfare == 8


def test_the_totals_of_a_large_frame_are_found():
    frame = pd.DataFrame(np.ones((600, 100), int), [f"b{k}" for k in range(600)]).add_prefix("i")
    frame.loc["Total"] = frame.sum()
    with pytest.warns(UserWarning, match="dropped the row 'Total'"):
        assert len(as_graph(frame).buyers) == 600


@pytest.mark.filterwarnings("ignore:read the frame")
@pytest.mark.parametrize(
    "text",
    [
        TOTALS,
        'student,projects\nann,"tea, jam"\nbob,"tea, ham"',
        "Name,1st choice,2nd choice\nann,tea,jam\nbob,tea,",
        "Name,Mon,Tue\nann,yes,no\nbob,yes,yes",
        "buyer,item,value\nann,tea,3\nbob,tea,2.5",
    ],
)
def test_a_frame_reads_as_its_file(text):
    assert as_graph(frame_of(text)) == read(text)
    assert as_valuations(frame_of(text)).to_dict() == values(text)


def test_a_frame_of_bids_is_no_grid():
    text = "id,auction_id,bidder_id,bid_amount\n1,1,15,200\n2,1,29,210\n3,2,15,90"
    with pytest.warns(UserWarning, match="the buyers are 'bidder_id'"):
        assert as_valuations(frame_of(text)).to_dict() == values(text)


def test_a_reading_that_may_be_right_stays_with_a_warning():
    with pytest.warns(UserWarning, match="as a file it would be refused") as caught:
        found = welfare(frame_of("name,tea,jam,price\nann,5,1,3\nbob,4,3,7"))
    assert found.valuations.items == ("tea", "jam", "price")
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match="as a file it would be read as 2 buyers and 2 items"):
        assert as_graph(frame_of("student,project\nann,tea;jam\nbob,tea")).items[0] == "tea;jam"


@pytest.mark.filterwarnings("error")
def test_ordinary_frames_get_no_warning():
    rng = np.random.default_rng(0)
    bids = frame_of("buyer,item,value\nann,tea,3\nbob,tea,2\nbob,jam,1")
    ids = pd.DataFrame({"buyer": [1, 1, 2, 3], "item": [7, 8, 7, 9], "value": [5, 2, 3, 4]})
    pivots = [data.pivot(index="buyer", columns="item", values="value") for data in (bids, ids)]
    scores = pd.DataFrame(rng.integers(1, 9, (4, 3)), list("abcd"), ["tea", "jam", "ham"])
    for frame in bids, ids, *pivots, scores:
        assert as_valuations(frame).graph == as_graph(frame)
    assert len(as_valuations(pd.DataFrame(rng.integers(0, 9, (6, 6)))).items) == 6


def test_what_neither_reads_is_refused_in_a_frames_terms():
    with pytest.raises(InputError, match="set_axis"):
        as_graph(frame_of("name,Mon,Tue\nann,Yes,Maybe\nbob,No,Yes"))
