"""Graphs and files that the tests of several formats share."""

import io
import zipfile

import openpyxl

from game import Graph, with_copies

NAMED = Graph.from_dict({"Zoë": ["tea", "007"], "NA": ["tea"], "tea": ["jam"]})
MTX = "%%MatrixMarket matrix coordinate pattern general\n"
AWKWARD = ["", " a", "a ", "007", "=1+1", "'=1", "'", '"', "a,b", "a;b", "a\tb", "a\r\nb", "#a"]
AWKWARD += ["%", "Total", "buyer", "item", "Zoë", "<&>", "\0", "\ud800", "1", "0", "x", "-1", "{}"]
QUIRKY = Graph.from_dict({"Zoë": ["tea", "=1+1"], "bob": ["007"], "cy": ["tea"]})
EDGES = "buyer,item\nann,tea\n"
TEA_SHOP = Graph.from_dict({"ann": ["tea", "jam"], "bob": ["tea"], "cy": ["tea"]})
SEATED = with_copies(TEA_SHOP, {"tea": 3})


def workbook():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in [["Wishes"], [], [None, "tea", 7, "jam"], ["Zoë", 1, True], ["NA", "x"]]:
        book.active.append(row)
    book.active.append(["tea", 0, None, 0.5])
    book.active["C3"].number_format = "000"
    book.create_sheet().append(["ann", "oil"])
    book.save(out)
    return out.getvalue()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def saved(save, *values, **named):
    out = io.BytesIO()
    save(out, *values, **named)
    return out.getvalue()
