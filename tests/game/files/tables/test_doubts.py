"""Tables that a guess would misread: lists of bids, forms' grids, second header rows."""

import csv
import io
import random

import pytest
from sheets import as_csv, read, refusal, values

from game import InputError, read_valuations

BIDS = [(15, 7, 200), (29, 7, 210), (15, 8, 90), (36, 8, 95), (36, 9, 400)]
VALUES = {"15": {"7": 200, "8": 90}, "29": {"7": 210}, "36": {"8": 95, "9": 400}}
TALKS = ["Bees", "Tides", "Maps", "Rocks", "Stars"]


def bids(header, row):
    """{0} is the buyer, {1} the item, {2} the value and {3} the row's number."""
    return "\n".join([header, *(row.format(*bid, k) for k, bid in enumerate(BIDS, 1))])


@pytest.mark.parametrize(
    "text",
    [
        bids("id,auction_id,bidder_id,bid_amount", "{3},{1},{0},{2}"),
        bids("bidid,itemid,userid,bidamount,bidtime", "{3},{1},{0},{2},2024-03-0{3} 10:00:00"),
        bids("Lot,Price,Time,User", "{1},{2},2024-03-01 10:00:0{3},{0}"),
        bids(",BuyerUsername,ProductID,Bid", "{3},{0},{1},{2}"),
    ],
)
def test_a_list_of_bids_under_plain_headings(text):
    assert values(text) == VALUES


@pytest.mark.parametrize(
    "text",
    [
        bids("bid_id,user_id,ad_id,bid_price", "{3},{0},{1},{2}"),
        bids("nr,bieter,auktion,gebot", "{3},{0},{1},{2}"),
        bids("item_id,user_id,amount", "{1},{0},{2}"),
        bids("id,worker,lot,price", "{3},{0},{1},{2}"),
        bids("", "4{3},{0},{1},0,{2}") + "\n46,36,9,0,400",
    ],
)
def test_any_other_list_is_a_question_with_the_right_offer(text):
    assert VALUES in [values(text, **offer) for offer in refusal(values, text).offers]


@pytest.mark.parametrize(
    "text",
    [
        "name,yacht,pen\nann,90000,2\nbob,80000,1",
        "id,P1,P2,P3\n1,900,2,30\n2,800,1,20",
        "5,0,2,1,3\n0,4,4,1,0\n2,2,0,5,1",
        "0.5,1.5,700\n2.5,0.5,900\n1.5,1.5,800\n0.5,2.5,600",
    ],
)
def test_a_grid_with_evidence(text):
    assert values(text) == values(text, format="matrix")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,tea,jam,budget\nann,5,2,9\nbob,1,3,4", "'budget' is not headed like an item"),
        ("name,house,pen\nann,9000,2\nbob,8000,1", "may hold items or values"),
        ("5001,3,0,2,0\n5002,0,4,1,0", "first column may be labels or values"),
        ("name,when,thing,amount\nann,2024-03-01,tea,5\nann,2024-03-02,jam,3", "dates or times"),
        ("name,tea,jam\nunit,EUR,EUR\nann,5,2\nbob,1,3", "--header-rows 2"),
    ],
)
def test_a_doubt_names_its_cause(text, cause):
    assert cause in str(refusal(values, text))


def test_dates_may_be_the_items_of_a_rota():
    assert read("name,date\nann,2024-03-01\nann,2024-03-02").items == ("2024-03-01", "2024-03-02")
    assert "dates or times" in str(refusal(read, "a,2024-03-01 10:00:07\na,2024-03-02 09:12:44"))


@pytest.mark.parametrize(
    "head",
    [
        "Name,Q1,Q2\nName,First choice,Second choice",
        "Q1,Q2,Q3\nWho are you?,Choice 1,Choice 2",
        "Name,Morning,Evening\n,1st choice,2nd choice",
    ],
)
def test_a_second_header_row_is_no_buyer(head):
    assert read(f"{head}\nann,tea,jam\nbob,jam,ham").buyers == ("ann", "bob")


def test_the_answers_of_a_forms_grid_are_not_its_items():
    text = "Name,Offer [Room 1],Offer [Room 2],Offer [Room 3]\n"
    text += "ann,Level 1,,Level 2\nbob,Level 2,Level 1,"
    first = read(text, **refusal(read, text).offers[0])
    assert first.to_dict()["ann"] == ["Offer [Room 1]", "Offer [Room 3]"]


@pytest.mark.parametrize(
    ("headings", "answer", "items"),
    [
        ([f"Rate [{talk}]" for talk in TALKS], lambda r: r.choices(["Keen", "Meh"], k=5), None),
        (TALKS, lambda r: r.choices("012345", k=5), None),
        (TALKS, lambda r: r.choices(["Yes", "No", "Maybe"], k=5), None),
        (["Morning talk", "Noon talk", "Evening talk"], lambda r: r.sample(TALKS, 3), TALKS),
        (["Which talks do you like?"], lambda r: [", ".join(r.sample(TALKS, 2))], TALKS),
    ],
)
def test_a_wide_survey_gets_the_right_offer_first(headings, answer, items):
    rng = random.Random(1)
    rows = [
        [
            "Timestamp",
            "Full name",
            "Term",
            "School",
            "Do you have a laptop?",
            *headings,
            "Languages",
        ]
    ]
    for k in range(25):
        own = [f"3/1/2024 9:{k + 10}:07", f"Stu {k}", rng.randint(1, 4), rng.choice(["Law", "Art"])]
        rows.append([*own, rng.choice(["Yes", "No"]), *answer(rng), rng.choice(["en, fr", "en"])])
    error = refusal(read, as_csv(rows))
    graph = read(as_csv(rows), **error.offers[0])
    assert set(graph.items) == set(items or headings) and graph.buyers[0] == "Stu 0"
    assert len(error.offers) <= 2
    assert "2 'Full name'" in str(error) and "maxmin inspect" in str(error)


def test_a_room_beside_a_course_is_dropped_but_no_course_beside_a_group():
    rows = "\nann,art,R1\nann,law,R2\nbob,art,R3"
    assert read(f"student,course,room{rows}").items == ("art", "law")
    assert "may hold items too" in str(refusal(read, f"student,group,course{rows}"))


def test_a_number_of_any_length_is_a_number():
    text = f"name,tea,jam\nann,{'7' * 100_000},0\nbob,0,1"
    assert read(text).to_dict() == {"ann": ["tea"], "bob": ["jam"]}
    assert "the value of 'tea' to 'ann'" in str(refusal(values, text))


@pytest.mark.parametrize("text", ["2 3\n1 0 2\n0 4 5", "2,3\n1,0,2\n0,4,5", "2 3\n1 0 2 0\n4 5"])
def test_a_matrix_after_its_size(text):
    assert values(text) == {"1": {"1": 1, "3": 2}, "2": {"2": 4, "3": 5}}


def test_a_grid_whose_rows_end_in_gaps_has_no_size_line():
    assert len(read_valuations(io.BytesIO(b"2,,\n6,2,6\n8,,\n"), notify=len).buyers) == 3


def test_other_first_rows_only_look_like_a_size():
    assert "first column" in str(refusal(values, "1;;;5;\n2;;;10;\n3;;1210;7;"))
    assert read("2 2\n1 2\n2 1").edge_count == 3


def test_reference_files(reference_folder):
    """Each is read to its known counts, at once or by an option that the refusal offers."""
    folder = reference_folder / "reading"
    for row in csv.DictReader(
        (folder / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"
    ):
        data, weighed = (folder / row["file"]).read_bytes(), row["command"] == "welfare"

        def counts(data=data, weighed=weighed, **options):
            market = read_valuations(io.BytesIO(data), notify=len, **options) if weighed else None
            graph = market.graph if weighed else read(data, **options)
            sizes = len(graph.buyers), len(graph.items), graph.edge_count
            return [*map(str, sizes), str(market.max_welfare) if weighed else ""]

        try:
            found = [counts()]
        except InputError as error:
            assert "refusal" in row["outcome"], error
            found = [counts(**offer) for offer in error.offers]
        known = [row[k] for k in ("buyers", "items", "edges", "max_welfare") if row[k]]
        assert known in [one[: len(known)] for one in found], row["file"]
