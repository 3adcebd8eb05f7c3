"""The cells of .xlsx, .xls and .ods workbooks."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from sample_files import NAMED, workbook, zipped
from sheets import notice, read, refusal, values

from game import Graph, InputError, read_graph, write_graph


def test_merged_cells_and_cover_sheets():
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Cover"])
    sheet = book.create_sheet()
    for row in [["buyer", "item"], ["Zoë", "tea"], [None, "007"], ["NA", "tea"], ["tea", "jam"]]:
        sheet.append(row)
    sheet.merge_cells("A2:A3")
    book.save(out)
    assert read(out.getvalue(), index=2) == NAMED
    with pytest.raises(InputError, match="--index picks another"):
        read(out.getvalue())


def test_workbook():
    assert read(workbook()) == NAMED
    assert read(workbook(), index=2).edges() == [("ann", "oil")]


def book_of(*rows, part=None, old=b"", new=b"", **cells):
    """A workbook, with a piece of one part's XML replaced as another program would write it."""
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for place, value in cells.items():
        book.active[place] = value
    book.save(out)
    parts = {name: zipfile.ZipFile(out).read(name) for name in zipfile.ZipFile(out).namelist()}
    if part:
        assert old in parts[part]
        parts[part] = parts[part].replace(old, new)
    return zipped(parts)


def test_escaped_line_ends(tmp_path):
    data = book_of(["student", "projects"], ["ann", "tea_x000D_\njam"], ["bob", "jam"])
    assert read(data).items == ("tea", "jam")
    graph = Graph.from_dict({"ann": ["a_x000D_b", "_x005F_"]})
    write_graph(graph, tmp_path / "g.xlsx")
    assert read_graph(tmp_path / "g.xlsx") == graph


def test_an_empty_style():
    fill = b"<fill><patternFill /></fill>"
    data = book_of(
        ["buyer", "item"], ["ann", "tea"], part="xl/styles.xml", old=fill, new=b"<fill/>"
    )
    assert read(data).edges() == [("ann", "tea")]


def test_failed_formulas_are_no_items_and_no_zeros():
    head = ["buyer", "item"], ["ann", "tea"]
    assert read(book_of(*head, ["bob", "#N/A"])).to_dict() == {"ann": ["tea"], "bob": []}
    assert "line 3: a formula gives #REF!" in str(refusal(read, book_of(*head, ["bob", "#REF!"])))
    grid = [None, "tea", "jam"], ["ann", 1, 2]
    assert "'#DIV/0!'" in str(refusal(values, book_of(*grid, ["bob", 3, "#DIV/0!"])))
    assert "formula has no value" in str(refusal(values, book_of(*grid, ["bob", 3, "=1+1"])))
    assert len(values(book_of(*grid, ["Total", "=B2", "=C2"]))) == 1


def test_long_ids_stay_apart():
    sheet = {"part": "xl/worksheets/sheet1.xml", "old": b"<v>7", "new": b"<v>10000000000000000"}
    data = book_of(["buyer", "item"], [71, "tea"], [72, "tea"], **sheet)
    assert read(data).buyers == (str(10**17 + 1), str(10**17 + 2))


def test_one_far_cell_is_refused_before_it_takes_the_memory():
    assert "past the limit" in str(refusal(read, book_of(["a", "b"], XFD1048576=1)))


def test_xls():
    assert values(Path(__file__).with_name("market.xls").read_bytes()) == {
        "Zoë": {"tea": 2.5},
        "bob": {"tea": 1, "jam": 3},
    }


def ods_of(*rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p>'
        return f'<table:table-cell office:value-type="float" office:value="{value}">'

    lines = ("".join(f"{cell(value)}</table:table-cell>" for value in row) for row in rows)
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    table = f'<table:table table:name="One">{body}</table:table>'
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{table}</office:document-content>",
    }


def test_ods():
    parts = ods_of(["name", "tea", "jam"], ["Zoë", 2.5, 0], ["bob", 1, 3])
    assert values(zipped(parts)) == {"Zoë": {"tea": 2.5}, "bob": {"tea": 1, "jam": 3}}
    failed = 'office:value="0" calcext:value-type="error"'
    parts["content.xml"] = parts["content.xml"].replace('office:value="0"', failed)
    assert "formulas fail" in notice(zipped(parts))
