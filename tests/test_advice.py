"""Every option that a message suggests works, as a flag and as a config's key."""

import random
import re
import shlex
import tomllib

import pytest
from sheets import advice, notice, read

from experiments.configs.graph_files import as_keys
from experiments.configs.plan import read_config
from game import InputError
from game.files.options import READING_OPTIONS

DOUBTFUL = [
    "1 0\n0 1",
    "ann,1,4,2\nbob,2,5,1\ncy,3,1,4",
    "firm,2001,2002,2003\nann,3,0,1\nbob,0,2,0",
    "name,slots,Mon,Tue\nann,2,2,-1\nbob,1,-1,1",
    "Name,Class,Mon,Tue\nann,7a,Yes,No\nbob,7b,No,Yes\ncy,7a,No,Yes",
    "Name,Mon,Tue\nann,Yes,If need be\nbob,No,Yes",
    "Name,Mon,Tue,Wed\nann,Like,Hate,Like\nbob,Hate,Hate,Like",
    "name,slot,answer\nann,Mon,yes\nann,Tue,no\nbob,Mon,maybe",
    "Name,Morning,Afternoon\nann,yoga,chess\nbob,run,art",
    "Name,Choice 1,Choice 2,Backup\nann,tea,jam,ham\nbob,ham,jam,tea",
    "Name,AM choice 1,AM choice 2,PM choice 1,PM choice 2\nann,a1,a2,p1,p2\nbob,a2,a1,p2,p3",
    "Name,Option 1,Option 2,Option 3\nann,2,1,3\nbob,3,1,2",
    "Name,Sports,Clubs\nann,run;ski,art;go\nbob,ski,go",
    "student,project\nann,tea|jam\nbob,ham",
    "Timestamp,Name,Choice 1,Choice 2\nt1,ann,tea,jam\nt2,ann,ham,",
    "*Vertices 4\n*Edges\n1 2\n3 4",
    "3 3 2\n1 1 5\n2 2 7",
    "% sym unweighted\n1 2",
]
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


@pytest.mark.parametrize("text", DOUBTFUL[:8])
def test_advice_works_on_the_command_line(text, maxmin, tmp_path):
    (path := tmp_path / "sheet.csv").write_text(text)
    refusal = maxmin("order", path)
    assert refusal.status == 2
    for flags in re.search(r"give (.*?)\. Th", refusal.err)[1].split(" or "):
        assert maxmin("order", path, "--pi", "given", *shlex.split(flags)).status == 0


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("text", DOUBTFUL)
def test_a_config_is_advised_in_its_own_keys(text, tmp_path):
    def plan(keys):
        config = f'strategies = ["given"]\ngraphs = [{{ files = "sheet"{keys} }}]'
        (tmp_path / "c.toml").write_text(config)
        return read_config(tmp_path / "c.toml")

    (tmp_path / "sheet").write_text(text)
    with pytest.raises(InputError) as refusal:
        plan("")
    assert " --" not in str(refusal.value)
    pair = r'\w+ = (?:"[^"]*"|\w+)'
    runs = re.findall(rf"{pair}(?:, {pair})*", str(refusal.value))
    assert runs
    for keys in runs:
        assert plan(f", {keys}").entries


def test_flags_become_keys():
    for name in ("swap", *READING_OPTIONS):
        assert "--" not in as_keys(f"give --{name}, or (--{name} picks one)")
    keys = as_keys("--format lists --no-header --top 2 --wanted 'If need be'")
    found = tomllib.loads(f"t = {{ {keys} }}")["t"]
    assert found == {"format": "lists", "header": False, "top": 2, "wanted": "If need be"}


def test_a_config_has_no_option_for_its_own_encoding(tmp_path):
    (tmp_path / "c.toml").write_bytes(b"# \x81\x8d")
    with pytest.raises(InputError, match=r"save it as UTF-8$"):
        read_config(tmp_path / "c.toml")
