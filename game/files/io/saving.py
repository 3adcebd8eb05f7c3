"""Writing a file so that its content is what its name says."""

import io
import os
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from importlib import import_module
from pathlib import PurePath

from game.errors import InputError
from game.files.io.atomic_write import write_whole
from game.files.io.text import csv_text, escaped

Path = str | os.PathLike[str]
_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
# Endings that promise something other than plain text.
_BINARY = (
    "xlsx xls xlsm xlsb ods numbers doc docx odt rtf pdf png jpg svg parquet feather arrow npy npz "
    "mat h5 pkl pickle rds rdata dta sav db sqlite zip tar tgz 7z rar zst"
)
_SHEET_ROWS, _CELL_LENGTH = 1 << 20, 32_767  # Excel's limits.


def ending(path: Path) -> str:
    """The ending of the name, before any of compression."""
    return PurePath(re.sub(r"\.(gz|bz2|xz)$", "", os.fspath(path).lower())).suffix[1:]


def check_table_name(path: Path, others: Sequence[str] = ()) -> None:
    """Refuse a name that promises neither a table nor one of `others`."""
    promising = f"{_BINARY} json html xml graphml gexf gml mtx".split()
    if ending(path) in promising and ending(path) not in ("xlsx", *others):
        known = ", .".join(("csv", "tsv", *others))
        raise InputError(f"cannot write a .{ending(path)} file; end the name in .{known} or .xlsx")


def save_text(path: Path, text: bytes) -> None:
    if ending(path) in _BINARY.split():
        raise InputError(f"cannot write text as a .{ending(path)} file; end the name otherwise")
    _save(path, text)


def save_table(path: Path, rows: Iterable[Sequence[str | Decimal]]) -> None:
    """Write a workbook, TSV or else CSV, as the name ends."""
    check_table_name(path)
    if ending(path) == "xlsx":
        _save(path, _workbook(list(rows)))
    else:
        _save(path, csv_text(rows, "\t" if ending(path) == "tsv" else ",").encode())


def _save(path: Path, data: bytes) -> None:
    if name := _PACKERS.get(PurePath(path).suffix.lower()):
        data = import_module(name).compress(data, **({"mtime": 0} if name == "gzip" else {}))
    write_whole(path, data)


def _workbook(rows: list[Sequence[str | Decimal]]) -> bytes:
    import openpyxl

    texts = [
        [c if isinstance(c, Decimal) or c.isprintable() else escaped(c) for c in r] for r in rows
    ]
    if len(rows) > _SHEET_ROWS or any(len(str(c)) > _CELL_LENGTH for row in texts for c in row):
        raise InputError("it has more rows or longer labels than a workbook holds; write a .csv")
    book, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in texts:
        # In a workbook, _x000D_ stands for a character, unless its underscore is written so too.
        row = [re.sub(r"_(?=x\w{4}_)", "_x005F_", c) if isinstance(c, str) else c for c in row]
        cells = [openpyxl.cell.WriteOnlyCell(sheet, value) for value in row]
        for cell, value in zip(cells, row, strict=True):
            if isinstance(value, str):
                cell.data_type = "s"  # Or a label that starts with = would be a formula.
        sheet.append(cells)
    book.save(out)
    return out.getvalue()
