"""Reading a sheet from text, and following the advice in a message."""

import csv
import io
import re
import shlex

import pytest

from game import Graph, InputError, read_valuations
from game.formats import read_graph

_FLAG = r"""--(?:no-)?header(?!-)|--swap|--[a-z-]+ (?:(?:'[^']*'|"'")+|[\w=,+-]*\w)"""
# Flags that a message names with no value, for the user to fill in.
_OPEN = re.compile(r"--(?:index|encoding) (?:picks|names)")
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
    "student,day,choice 1,choice 2\nann,mon,tea,jam\nann,tue,jam,ham",
    "name,1st choice,2nd choice\nann,NA,FR\nbob,FR,DE",
    "ann Desk 1 {}\nbob Desk 2 {}",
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
WANTS = {"ann": ["tea", "jam"], "bob": ["tea", "ham"], "cy": ["jam"]}
MARKET = Graph.from_dict(WANTS)


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_graph(io.BytesIO(data), **{"notify": len} | options)


def values(content, **options):
    """Buyer → item → value."""
    data = content.encode() if isinstance(content, str) else content
    return read_valuations(io.BytesIO(data), **{"notify": len} | options).to_dict()


def refusal(reader, content, **options):
    with pytest.raises(InputError) as caught:
        reader(content, **options)
    return caught.value


def notice(content, **options):
    lines = []
    read(content, notify=lines.append, **options)
    return " ".join(lines)


def advice(message):
    """Each run of flags in the message, as keywords of `read_graph`."""
    for run in re.findall(rf"(?:{_FLAG})(?: (?:{_FLAG}))*", _OPEN.sub("", message)):
        options, words = {}, shlex.split(run)
        while words:
            name = words.pop(0)[2:]
            if name in ("header", "no-header", "swap"):
                options[name.removeprefix("no-")] = name != "no-header"
            else:
                kind = int if name in ("top", "header-rows") else str
                options[name.replace("-", "_")] = kind(words.pop(0))
        yield options


def as_csv(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def random_table(rng):
    height, width = rng.randint(1, 5), rng.randint(1, 5)
    columns = [rng.sample(KINDS[0], height)]
    columns += [rng.choices(rng.choice(KINDS), k=height) for _ in range(width - 1)]
    if rng.random() < 0.2:
        rng.shuffle(columns)
    rows = [row[: rng.choice([9, 9, 9, 9, 9, 2])] for row in zip(*columns, strict=True)]
    header = [rng.sample(HEADINGS, width)] * (rng.random() < 0.7)
    return "\n".join(map(rng.choice(",,,\t; ").join, header + rows))
