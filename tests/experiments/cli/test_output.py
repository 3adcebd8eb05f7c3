"""What the commands print and draw."""

import csv
from xml.etree import ElementTree


def test_labels_stay_text(maxmin, tmp_path):
    market, picture = tmp_path / "market.json", tmp_path / "game.svg"
    market.write_text('{"$x^$": ["=1+1", "<b>"], "\\u001b[2J": ["<b>"]}', encoding="utf-8")
    assert "\x1b" not in maxmin("solve", market, "--draw", picture).out + maxmin("play", market).out
    assert {"$x^$", "<b>", "=1+1"} <= set(ElementTree.parse(picture).getroot().itertext())
    rows = list(csv.reader(maxmin("prices", market, "--pi", "given", "--csv").out.splitlines()))
    assert rows == [["item", "price"], ["'=1+1", "0.33"], ["<b>", "0.66"]]


def test_a_game_is_drawn_as_pdf(maxmin, tmp_path):
    assert maxmin("play", "figure1", "--draw", tmp_path / "game.pdf").status == 0
    assert (tmp_path / "game.pdf").read_bytes().startswith(b"%PDF")


def test_an_answer_about_a_file_shows_what_one_buyer_wants(maxmin, tmp_path):
    (form := tmp_path / "form.csv").write_text(
        "Name,1st choice,2nd choice\nann,tea,jam\nbob,jam,\n", encoding="utf-8"
    )
    for command in ("solve", "order", "compare", "optimal", "play", "prices"):
        assert maxmin(command, form).out.endswith("buyer 'ann' wants 'tea', 'jam'.\n")
    assert "wants" not in maxmin("solve", "fano").out + maxmin("prices", form, "--csv").out
