"""`maxmin inspect`, and the buyer that every command shows."""

import random
import re
import shlex
from pathlib import Path

import pytest
from locations import ROOT
from sheets import random_table, read, values

from game import InputError

pytestmark = pytest.mark.usefixtures("in_tmp_path")
FORM = "Our form\nTimestamp,First name,Last name,2nd choice,1st choice\n"
FORM += "t1,ann,li,tea,jam\nt2,bob,wu,,tea"
BIDS = "id,auction_id,bidder_id,bid_amount\n1,1,15,200\n2,1,29,210\n3,2,15,90"


def sheet(text):
    Path("sheet.csv").write_text(text, encoding="utf-8")
    return "sheet.csv"


def test_it_shows_the_parts_the_rule_and_options_that_say_the_same(maxmin):
    lines = [" ".join(line.split()) for line in maxmin("inspect", sheet(FORM)).out.splitlines()]
    assert {"1 ignored (time) Timestamp t1 t2", "5 choice 1 1st choice jam tea"} <= set(lines)
    assert "format choices, since its headings number the choices" in lines
    assert lines[-1] == "options --format choices --header-rows 2 --columns 2+3,5,4"
    spelled = maxmin("order", "sheet.csv", "--json", *shlex.split(lines[-1])[1:])
    assert spelled.json()["pi"] == maxmin("order", "sheet.csv", "--json").json()["pi"]


def test_it_shows_both_readings_where_they_differ(maxmin):
    found = maxmin("inspect", sheet(BIDS), "--json").json()
    assert found["values"]["parts"] == ["ignored", "item", "buyer", "value"]
    assert found["graph"]["refusal"] and found["graph"]["options"] is None
    assert read(BIDS, **found["graph"]["offers"][0]).buyers == ("15", "29")
    assert list(maxmin("inspect", sheet(FORM), "--json").json()) == ["graph"]


def test_other_layouts_are_shown_with_what_they_read(maxmin):
    run = maxmin("inspect", sheet("name,tea,jam\nann,5,0\nbob,4,3"))
    assert "--format edges reads 2 buyers, 2 items, 2 edges, where 'ann' wants '5'" in run.out


def test_the_given_options_count(maxmin):
    found = maxmin("inspect", sheet(FORM), "--top", 1, "--swap", "--copies", 3, "--json").json()
    assert (found["graph"]["items"], found["graph"]["edges"]) == (6, 6)
    assert found["graph"]["options"].items() >= {"top": 1, "swap": True}.items()


def test_what_is_no_table_and_cannot_be_read_is_an_error(maxmin):
    assert (
        maxmin("inspect", sheet('{"ann": ["tea"]}'), "--json").json()["graph"]["format"] == "json"
    )
    assert maxmin("inspect", sheet('{"ann": [')).status == maxmin("inspect", "none.csv").status == 2


@pytest.mark.slow
def test_the_spelled_options_give_the_same_reading(maxmin):
    rng, compared = random.Random(3), 0
    for _ in range(150):
        text = random_table(rng)
        assert maxmin("inspect", sheet(text)).status in (0, 2), text
        run = maxmin("inspect", "sheet.csv", "--json")
        for way, found in (run.json() if run.status == 0 else {}).items():
            reader = read if way == "graph" else values
            if found["refusal"]:
                with pytest.raises(InputError):
                    reader(text)
            else:
                assert reader(text, **found["options"]) == reader(text), text
                compared += "columns" in found["options"]
    assert compared > 30


@pytest.mark.parametrize("command", ["order", "welfare"])
def test_a_guess_shows_one_buyer_beside_json_too(command, maxmin):
    sample = "As read from sheet.csv, buyer 'ann li' wants 'jam'"
    assert sample in maxmin(command, sheet(FORM)).out
    run = maxmin(command, "sheet.csv", "--json")
    assert sample in run.err and run.json()["buyers"] == 2


def test_matrix_market_is_no_guess(maxmin):
    maxmin("generate", "fano", "--out", "fano.mtx")
    assert not maxmin("order", "fano.mtx", "--json").err


def test_the_manual_shows_what_is_printed(maxmin):
    page = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"`(\w+\.csv)`[^`]*```csv\n(.*?)```", page, re.S):
        Path(name).write_text(text, encoding="utf-8")
    sessions = re.findall(r"```console\n\$ maxmin (.*?)\n(.*?)```", page, re.S)
    assert sessions
    for command, shown in sessions:
        printed = maxmin(*shlex.split(command)).out
        pieces = (re.escape(" ".join(piece.split())) for piece in shown.split("…"))
        assert re.fullmatch(".*".join(pieces), " ".join(printed.split())), printed
