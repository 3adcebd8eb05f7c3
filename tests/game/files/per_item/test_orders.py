"""Files that hold π or σ."""

import io

import pytest
from sample_files import AWKWARD

from game import InputError
from game.formats import read_order, write_order


@pytest.mark.parametrize(
    "text",
    [
        "b c\nZoë\n007",
        'Item\n"b c"\n\n# second\n Zoë \n007\n',
        "b c; Zoë; 007",
        '["b c", "Zoë", "007"]',
        "rank,item\n1,b c\n2,Zoë\n3,007",
    ],
)
def test_order_files(text):
    order = read_order(io.BytesIO(text.encode("utf-16")), ["007", "Zoë", "b c"], notify=len)
    assert order == ["b c", "Zoë", "007"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"a\na", "line 2: .* repeats 'a'"),
        (b"z\nb", "line 1: unknown label"),
        (b"a", "missing 'b'"),
        (b"1,a\n2,z", "line 2: unknown label 'z'"),
    ],
)
def test_bad_orders(text, cause):
    with pytest.raises(InputError, match=cause):
        read_order(io.BytesIO(text), ["a", "b"])


@pytest.mark.parametrize("name", ["pi.txt", "pi.csv"])
def test_written_orders_read_back(tmp_path, name):
    for start in range(len(AWKWARD)):
        order = AWKWARD[start:] + AWKWARD[:start]
        write_order(order, tmp_path / name)
        assert read_order(tmp_path / name, AWKWARD) == order
