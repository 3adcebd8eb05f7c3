"""Order files with further columns, other encodings, and faults."""

import io

import pytest

from game import InputError
from game.formats import read_order

LABELS = ["ham", "tea", "rye bread"]


def read(text, labels=LABELS):
    return read_order(io.BytesIO(text.encode()), labels, notify=len)


@pytest.mark.parametrize(
    "text",
    [
        "rank,item\n1.0,tea\n2.0,rye bread\n3.0,ham",
        "1,0;tea\n2,0;rye bread\n3,0;ham",
        "item,price\ntea,0.25\nrye bread,0.50\nham,0.75",
        ',item,note\n2,tea,"hot, sweet"\n0,rye bread,\n1,ham,',
        "Our order\nitem\tRank\tstock\nham\t30\t1\ntea\t10\t2\nrye bread\t20\t3",
        "item,rank\nham,3\ntea,1\nrye bread,2",
        "item,item_rank\nham,3\ntea,1\nrye bread,2",
        "item,Rank (1 is best)\nham,3\ntea,1\nrye bread,2",
        "item,price\ntea,2\nrye bread,3\nham,1",
        '[{"item": "tea"}, {"item": "rye bread"}, {"item": "ham"}]',
    ],
)
def test_further_columns(text):
    assert read(text) == ["tea", "rye bread", "ham"]


def test_numbered_items_beside_ranks():
    labels = ["1", "2", "3"]
    assert read("rank,item,price\n1,3,0.2\n2,1,0.4\n3,2,0.6", labels) == ["3", "1", "2"]
    assert read("item,rank\n1,2\n2,3\n3,1", labels) == ["3", "1", "2"]
    for title in ("", "My order\n"):
        with pytest.raises(InputError, match="could be the order"):
            read(f"{title}1,2\n2,3\n3,1", labels)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("rank,item\n1,teaa\n2,rye bread\n3,ham", "line 2: unknown label 'teaa'"),
        ("item,price\ntea,0.2\nrye,0.4\nham,0.6", "line 3: unknown label 'rye'"),
        ("item\nteaa\nrye bread\nham", "line 2: unknown label 'teaa'"),
        ("My order\n\nteaa\nrye\nham", "line 3: unknown label 'teaa'"),
        ('[\n"tea",\n"rye",\n"ham"\n]', "line 3: unknown label 'rye'"),
        ("item\ntea\nham", "missing 'rye bread'"),
        ("rank,item\n1,tea\n2,ham", "missing 'rye bread'"),
        ("item,rank\nham,1\ntea,1\nrye bread,2", "line 3: .* break the tie"),
        ("item,rank\nham,2\ntea,\nrye bread,1", "line 3: its 'rank' is not a number"),
        ("item,draw\nham,3\ntea,1\nrye bread,2", "may hold ranks"),
        ("ham,3\ntea,1\nrye bread,2", "may hold ranks"),
    ],
)
def test_a_fault_is_found_on_its_own_line(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_encoding():
    file = io.BytesIO("мёд\nчай".encode("cp1251"))
    assert read_order(file, ["чай", "мёд"], encoding="cp1251") == ["мёд", "чай"]
