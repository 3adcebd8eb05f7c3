"""The cells of one sheet of an .xlsx workbook."""

import io
import re
import warnings
from typing import Any

from game import limits
from game.errors import InputError
from game.files.io.compression import ZIP
from game.files.io.input_file import LineError, Source
from game.files.io.text import TOTAL

_MAX_ROWS = 1 << 20
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})["']""")


def is_workbook(source: Source) -> bool:
    return source.data.startswith(ZIP)


def sheet_rows(source: Source, index: int | None) -> list[tuple[int, list[str]]]:
    """The numbered rows that hold anything, all of one length."""
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which are not read.
            rows = _rows(source, index)
    except InputError:
        raise
    except Exception:  # openpyxl raises whatever its zip, XML and number parsers do.
        raise InputError("it is a damaged workbook; save it as .xlsx") from None
    width = max((len(cells) for _, cells in rows), default=0)
    _check_cells(len(rows) * width)
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _rows(source: Source, index: int | None) -> list[tuple[int, list[str]]]:
    import zipfile

    import openpyxl

    limit = limits.unpacked_limit(source.stored_bytes)
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(source.data)).filelist) > limit:
        raise InputError(f"it unpacks past the limit of {limit:,} bytes; save it as CSV")

    def cells_of(place: int, values: bool) -> Any:
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=values)
        sheet = book.worksheets[place]
        sheet.reset_dimensions()  # Some programs record a wrong size, which would cut the table.
        return sheet.iter_rows()

    sheets = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True).worksheets
    visible = [place for place, sheet in enumerate(sheets) if sheet.sheet_state == "visible"]
    place = source.choose(visible, index, "sheet")
    # A name merged down a column stands for each row. openpyxl hides merges when it streams.
    merges: dict[int, list[tuple[int, int]]] = {}
    with sheets[place]._get_source() as xml:
        for letters, top, bottom in _MERGED.findall(xml.read()):
            column = openpyxl.utils.column_index_from_string(letters.decode()) - 1
            merges.setdefault(int(top), []).append((column, int(bottom)))
    above: dict[int, tuple[int, str]] = {}
    rows: list[tuple[int, list[str]]] = []
    seen = 0
    both = zip(cells_of(place, True), cells_of(place, False), strict=True)
    for line, (values, formulas) in enumerate(both, 1):
        seen += len(values)
        _check_cells(seen)
        if line > _MAX_ROWS:
            raise InputError(f"the sheet is past the limit of {_MAX_ROWS:,} rows")
        cells = [_text(cell, source.weighing) for cell in values]
        for value, formula in zip(values, formulas, strict=True):
            if formula.data_type == "f" and value.value is None and value.data_type != "str":
                last = rows[0][1][-1:] if rows and value is values[-1] else []
                if not any(map(TOTAL.fullmatch, cells[:1] + last)):
                    raise LineError(line, "a formula has no value; open the workbook and save it")
        if above and any(cells):
            for column, cell in enumerate(cells):
                if not cell and column in above and line <= above[column][0]:
                    cells[column] = above[column][1]
        above.update(
            (column, (end, cells[column]))
            for column, end in merges.get(line, ())
            if column < len(cells)
        )
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((line, cells))
    return rows


def _check_cells(count: int) -> None:
    if count > limits.MAX_CELLS:
        raise InputError(f"the sheet is past the limit of {limits.MAX_CELLS:,} cells; use CSV")


def _text(cell: Any, weighing: bool) -> str:
    """The cell as the spreadsheet shows it, as far as that matters to a label."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool) and value == int(value):
        padded = set(cell.number_format) == {"0"}
        return str(int(value)).zfill(len(cell.number_format) if padded else 0)
    if weighing and isinstance(value, float):
        return f"{value:.15g}"  # A spreadsheet's own precision, at which 0.1 + 0.2 is 0.3.
    return "" if value is None else str(value).strip()
