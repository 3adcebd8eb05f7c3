"""The cells of .xlsx workbooks."""

import io

import openpyxl
import pytest
from sample_files import NAMED, workbook
from sheets import read

from game import InputError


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
