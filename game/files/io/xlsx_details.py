"""What calamine does not tell of an .xlsx sheet, and would make us misread it.

It gives a failed formula, or one that was never computed, as an empty cell, which in a grid is 0.
It gives the label 007 as 7, and rounds long ids. And it allocates the sheet's whole rectangle.
"""

import posixpath
import re
from xml.etree.ElementTree import Element
from xml.parsers import expat
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

_EXACT_DIGITS = 15  # Of a float.


class Details:
    """Cells are (row, column), from 0."""

    def __init__(self) -> None:
        self.height = self.width = 0
        self.texts: dict[tuple[int, int], str] = {}  # Errors, and numbers that are labels.
        self.unsaved: list[tuple[int, int]] = []  # Formulas with no value.


def of_sheet(archive: ZipFile, name: str) -> Details:
    scan = _Scan(_padded_styles(archive))
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = scan.text.append, _refuse_entity
    with archive.open(_sheet_part(archive, name)) as xml:
        parser.ParseFile(xml)
    return scan.details


def _refuse_entity(*_: object) -> None:
    raise ValueError("no spreadsheet declares XML entities")


def _elements(archive: ZipFile, part: str, path: str) -> list[Element]:
    return fromstring(archive.read(part)).findall(path) if part in archive.namelist() else []


def _sheet_part(archive: ZipFile, name: str) -> str:
    sheets = _elements(archive, "xl/workbook.xml", ".//{*}sheet")
    sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
    key = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "{*}Relationship")
    target = next(link.get("Target", "") for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _padded_styles(archive: ZipFile) -> dict[str, int]:
    """The styles that show a number with leading zeros, each with its count of digits."""
    formats = _elements(archive, "xl/styles.xml", "{*}numFmts/{*}numFmt")
    codes = {form.get("numFmtId"): form.get("formatCode", "") for form in formats}
    styles = _elements(archive, "xl/styles.xml", "{*}cellXfs/{*}xf")
    used = {str(k): codes.get(style.get("numFmtId"), "") for k, style in enumerate(styles)}
    return {style: len(code) for style, code in used.items() if set(code) == {"0"}}


class _Scan:
    def __init__(self, padded: dict[str, int]) -> None:
        self.details, self.padded = Details(), padded
        self.row = self.column = -1
        self.cell: dict[str, str] = {}  # The open cell's attributes.
        self.parts: dict[str, str] = {}  # Its children's texts, by their tags.
        self.text: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self.text.clear()
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.cell, self.parts, self.column = attributes, {}, self.column + 1
            if place := re.fullmatch(r"([A-Za-z]+)([0-9]+)", attributes.get("r", "")):
                self.row, self.column = int(place[2]) - 1, _column(place[1].upper())

    def end(self, name: str) -> None:
        tag = name.rpartition(":")[2]
        if tag in ("v", "f", "is"):
            self.parts[tag] = "".join(self.text).strip()
        elif tag == "c" and self.parts:
            self._close_cell()

    def _close_cell(self) -> None:
        details, place = self.details, (self.row, self.column)
        details.height = max(details.height, self.row + 1)
        details.width = max(details.width, self.column + 1)
        kind, value = self.cell.get("t", "n"), self.parts.get("v", "")
        whole, digits = value.removesuffix(".0"), self.padded.get(self.cell.get("s", "0"), 0)
        if kind == "e":
            details.texts[place] = value
        elif "f" in self.parts and not value and kind != "str":
            details.unsaved.append(place)
        elif kind == "n" and whole.isdigit() and (digits or len(whole) > _EXACT_DIGITS):
            details.texts[place] = whole.zfill(digits)


def _column(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
