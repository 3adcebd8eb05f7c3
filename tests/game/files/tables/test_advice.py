"""Every option that a message suggests works."""

import random
import re

import pytest
from sheets import DOUBTFUL, advice, notice, read

from game import InputError

HEADINGS = ["Name", "", "Timestamp", "Email", "Choice 1", "Choice 2", "slots", "Projects", "Mon"]
HEADINGS += ["weight", "rank", "item", "id", "Comments", "source", "target", "Total", "Unnamed: 0"]
KINDS = [
    ["ann", "bob", "cy", "dee", "eve"],
    ["tea", "jam", "ham", "ann", ""],
    ["1", "2", "3", "0", "-1", ""],
    ["0", "1"],
    ["Yes", "No", "Maybe", "OK", "it's late"],
    ["tea;jam", "jam|ham", "['tea']", "tea", "a: b", "tea jam"],
    ["a@x", "b@x", "3/1/2024 9:10:00"],
]


def random_table(rng):
    height, width = rng.randint(1, 5), rng.randint(1, 5)
    columns = [rng.sample(KINDS[0], height)]
    columns += [rng.choices(rng.choice(KINDS), k=height) for _ in range(width - 1)]
    if rng.random() < 0.2:
        rng.shuffle(columns)
    rows = [row[: rng.choice([9, 9, 9, 9, 9, 2])] for row in zip(*columns, strict=True)]
    header = [rng.sample(HEADINGS, width)] * (rng.random() < 0.7)
    return "\n".join(map(rng.choice(",,,\t; ").join, header + rows))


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
    assert graphs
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


def test_no_option_crashes_on_random_tables():
    rng = random.Random(2)
    values = {"format": ["edges", "matrix", "choices", "lists", "lines"], "header": [True, False]}
    values |= {"columns": ["1,2", "2,1,3", "1,2-4", "Name,2"], "top": [1], "separator": [";"]}
    values |= {"wanted": ["Yes", ">0"], "buyers": ["first", "sources"]}
    for _ in range(1000):
        options = {key: rng.choice(values[key]) for key in rng.sample(list(values), 2)}
        assert "\n" not in message_of(random_table(rng), **options)
