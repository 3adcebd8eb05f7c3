"""Every option that a message suggests works."""

import random
import re
from contextlib import suppress

import pytest
from sheets import DOUBTFUL, advice, notice, random_table, read
from sheets import values as read_values

from game import InputError


def message_of(text, **options):
    try:
        return notice(text, **options)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("text", DOUBTFUL)
def test_a_refusal_names_options_and_what_each_reads(text):
    with pytest.raises(InputError) as refusal:
        read(text)
    message = str(refusal.value)
    graphs = [read(text, **options) for options in advice(message)]
    assert 1 <= len(graphs) <= 2
    assert graphs == [read(text, **offer) for offer in refusal.value.offers]
    described = re.findall(r"reads (\d+) buyers?, (\d+) items?, (\d+) edges?", message)
    for graph, sizes in zip(graphs, described, strict=False):
        assert (len(graph.buyers), len(graph.items), graph.edge_count) == tuple(map(int, sizes))


@pytest.mark.slow
def test_all_advice_works_on_random_tables():
    rng, followed = random.Random(1), 0
    for _ in range(1000):
        text = random_table(rng)
        given = rng.choice(
            [{}] * 6 + [{"format": f} for f in ("edges", "matrix", "choices", "lists")]
        )
        for options in advice(message_of(text, **given)):
            try:
                assert read(text, **given | options).edge_count, (text, options)
            except InputError as error:
                pytest.fail(f"{text!r} with {given | options}: {error}")
            followed += 1
    assert followed > 400


@pytest.mark.slow
def test_no_option_crashes_on_random_tables():
    rng = random.Random(2)
    values = {"format": ["edges", "matrix", "choices", "lists", "lines"], "header": [True, False]}
    values |= {"columns": ["1,2", "2,1,3", "1,2-4", "Name,2"], "top": [1], "separator": [";"]}
    values |= {"wanted": ["Yes", ">0", "any"], "buyers": ["first", "sources", "rows", "rows"]}
    values |= {"header_rows": [1, 2], "duplicates": ["last", "max"], "missing": ["", "tea,0"]}
    values |= {"values": ["3", "none"], "columns": [*values["columns"], "2", "1+2,3"]}
    for _ in range(1500):
        options = {key: rng.choice(values[key]) for key in rng.sample(list(values), 2)}
        text = random_table(rng)
        assert "\n" not in message_of(text, **options)
        with suppress(InputError):
            read_values(text, **options)
