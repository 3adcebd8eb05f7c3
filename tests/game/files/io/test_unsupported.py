"""Formats that are named and not read."""

import pickle

import numpy as np
import pytest
import scipy.io
from sample_files import EDGES, saved, zipped
from sheets import read

from game import InputError


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (zipped({"a.csv": EDGES, "b.csv": EDGES}), "zip of 2 files .'a.csv', 'b.csv'"),
        (zipped({"a.csv": EDGES})[:-9], "damaged"),
        (zipped({"a.csv": bytes(40 << 20)}), "unpacks past"),
        (zipped({"g.sif": "a pp b"}), "SIF"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
        (saved(scipy.io.savemat, {"a": np.eye(2)}), "MATLAB"),
        (pickle.dumps({"a": ["b"]}), "pickle"),
        (b"%PDF-1.4\n1 0 obj", "PDF"),
        ("Title\n 4 1 1 2\nRUA 3 3 6 0\n(40I2) (40I2)\n", "Harwell-Boeing"),
        ("graph G {\na -- b\n}", "DOT"),
        ("nodedef>name\na\nedgedef>node1,node2\na,b", "GDF"),
        ("dl n=2\ndata:\n0 1\n1 0", "UCINET"),
        ("ann:\n  - tea\n", "YAML"),
        ("{'ann': ['tea']}", "Python dict"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_other_formats_are_named(content, name):
    with pytest.raises(InputError, match=name):
        read(content)


def test_bullets_in_a_cell_are_no_yaml():
    text = ',"Please note:\n- one row each",\nName,Mon,Tue\nann,yes,no\nbob,no,yes'
    assert read(text).to_dict() == {"ann": ["Mon"], "bob": ["Tue"]}
