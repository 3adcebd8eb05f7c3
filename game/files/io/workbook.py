"""The cells of one sheet of an .xlsx, .xls or .ods workbook."""

import datetime
import io
import re
from typing import Any

from game import limits
from game.errors import InputError
from game.files.io.compression import OLD_WORKBOOK, check_zip_size
from game.files.io.input_file import LineError, Source
from game.files.io.text import TOTAL

_Cells = list[list[str]]
# What calamine passes over in an .ods.
_ODS_DOUBTS = {
    rb'value-type="error"': "read the cells whose formulas fail as empty",
    rb'number-rows-spanned="(?!1")': "read cells that are merged down as empty below the first",
}


def sheet_rows(source: Source, index: int | None) -> list[tuple[int, list[str]]]:
    """The numbered rows that hold anything, all of one length."""
    try:
        table = _cells(source, index)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # A panic in calamine is no `Exception`.
        raise InputError("it is a damaged or locked workbook; save it again as .xlsx") from None
    return [(line, cells) for line, cells in enumerate(table, 1) if any(cells)]


def _cells(source: Source, index: int | None) -> _Cells:
    import zipfile

    import python_calamine as calamine

    from game.files.io import xlsx_details

    archive = None
    if not source.data.startswith(OLD_WORKBOOK):
        check_zip_size(source.data, source.stored_bytes)
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    book = calamine.load_workbook(io.BytesIO(source.data))
    shown = calamine.SheetTypeEnum.WorkSheet, calamine.SheetVisibleEnum.Visible
    names = [sheet.name for sheet in book.sheets_metadata if (sheet.typ, sheet.visible) == shown]
    name = source.choose(names, index, "sheet")
    details = xlsx_details.Details()
    if archive and "content.xml" in archive.namelist():
        content = archive.read("content.xml")
        for note in (note for sign, note in _ODS_DOUBTS.items() if re.search(sign, content)):
            source.note(note)
    elif archive:
        details = xlsx_details.of_sheet(archive, name)
    _check_size(details.height, details.width)  # calamine would fill the whole rectangle.
    sheet = book.get_sheet_by_name(name)
    height, width = (end + 1 for end in sheet.end or (-1, -1))
    height, width = max(height, details.height), max(width, details.width)
    _check_size(height, width)
    table = [[""] * width for _ in range(height)]
    for cells, values in zip(table, sheet.to_python(skip_empty_area=False), strict=False):
        cells[: len(values)] = [_text(value, source.weighing) for value in values]
    for (row, column), text in details.texts.items():
        table[row][column] = text
    _check_formulas(table, details.unsaved)
    _fill_merged(table, sheet.merged_cell_ranges or ())
    return table


def _check_size(height: int, width: int) -> None:
    if height * width > limits.MAX_CELLS:
        raise InputError(f"the sheet is past the limit of {limits.MAX_CELLS:,} cells; use CSV")


def _check_formulas(table: _Cells, unsaved: list[tuple[int, int]]) -> None:
    """A total needs no value, since it is dropped."""
    first = next((cells for cells in table if any(cells)), [])
    for row, column in unsaved:
        if not any(map(TOTAL.fullmatch, table[row][:1] + first[column : column + 1])):
            raise LineError(row + 1, "a formula has no value; open the workbook and save it")


def _fill_merged(table: _Cells, ranges: Any) -> None:
    """A name that is merged down one column stands for each of its rows."""
    for (top, left), (bottom, right) in ranges:
        for cells in table[top + 1 : bottom + 1] if left == right else ():
            if any(cells) and left < len(cells):
                cells[left] = cells[left] or table[top][left]


def _text(value: Any, weighing: bool) -> str:
    """The cell as the spreadsheet shows it, as far as that matters to a label."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if weighing and isinstance(value, float):
        return f"{value:.15g}"  # A spreadsheet's own precision, at which 0.1 + 0.2 is 0.3.
    if type(value) is datetime.date:  # One spelling for a column with and without midnights.
        value = datetime.datetime.combine(value, datetime.time())
    return str(value).replace("\r\n", "\n").replace("\r", "\n").strip()
