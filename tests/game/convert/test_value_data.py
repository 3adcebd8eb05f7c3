"""Data in memory as valuations."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from markets import MATRIX, OFFERS, TRIPLES, cells, network
from scipy import sparse

from game import InputError, generate
from game.inputs.valuations_like import as_valuations


def test_data_in_memory():
    labelled = [
        OFFERS,
        TRIPLES,
        {(buyer, item): Decimal(str(value)) for buyer, item, value in TRIPLES},
        {"ann": {"tea": "1.200,5", "jam": "0,100"}, "bob": {"jam": np.int8(3)}},
        network(),
        pd.DataFrame(TRIPLES, columns=["buyer", "item", "value"]),
        pd.DataFrame(TRIPLES),
        pd.DataFrame({"tea": [1200.5, None], "jam": np.float32([0.1, 3])}, ["ann", "bob"]),
        pd.DataFrame({"who": ["ann", "bob"], "tea": [1200.5, 0], "jam": [0.1, 3]}),
    ]
    for data in labelled:
        assert as_valuations(data).to_dict() == OFFERS
    for data in MATRIX, np.float32(MATRIX), sparse.csr_array(MATRIX), pd.DataFrame(MATRIX):
        assert cells(as_valuations(data)) == cells(as_valuations(OFFERS))
    for data in "fano", generate("fano").to_dict(), generate("fano").to_networkx():
        assert as_valuations(data).max_welfare == 7


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([[1, -1]], "negative"),
        (np.array([[1, np.nan]]), "not a number"),
        ([[1, 2], [3]], "one length"),
        ([[1j]], "must be a number"),
        ([[10**800, 1]], "too fine"),
        ([(1, 2, 3), (2, 2, 5)], "may be edges"),
        ({"ann": [3, 2], "bob": [2, 1]}, "may be its values"),
        ({"ann": {"tea": 1}, "bob": ["tea"]}, "needs a dict"),
        (pd.DataFrame([[1, 2, 3], [2, 2, 5]]), "may list values"),
        (7, "holds no values"),
    ],
)
def test_bad_data(data, cause):
    with pytest.raises(InputError, match=cause):
        as_valuations(data)
