"""Reading a sheet from text, and following the advice in a message."""

import csv
import io
import re
import shlex

from game import Graph
from game.formats import read_graph

_FLAG = r"""--(?:no-)?header|--swap|--[a-z]+ (?:(?:'[^']*'|"'")+|[\w=,-]*\w)"""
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
    "*Vertices 4\n*Edges\n1 2\n3 4",
    "3 3 2\n1 1 5\n2 2 7",
    "% sym unweighted\n1 2",
]
WANTS = {"ann": ["tea", "jam"], "bob": ["tea", "ham"], "cy": ["jam"]}
MARKET = Graph.from_dict(WANTS)


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_graph(io.BytesIO(data), **{"notify": len} | options)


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
                options[name] = int(words.pop(0)) if name == "top" else words.pop(0)
        yield options


def as_csv(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()
