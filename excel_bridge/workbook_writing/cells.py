"""Putting values in cells. Users' text stays text."""

import re
import textwrap
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.dimensions import ColumnDimension
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.units import Unit, shown_places

_LONGEST_TEXT, _LONGEST_TITLE = 32_767, 31
TALLEST_ROW = 409
WHOLE_EUROS = "#,##0"
AS_TEXT = "@"  # or Excel turns a typed 10/15 into a date, and drops the zero before a number
ISO_DATE = "yyyy-mm-dd"
LOCAL_DATE = "mm-dd-yy"  # Excel's built-in format 14, which follows the reader's own settings
_DEFAULT_COLUMN = ColumnDimension(None, width=9)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Placeable:
    """A value that writes itself into a cell. Templates cannot look inside it."""

    def place(self, cell: Cell) -> None:
        raise NotImplementedError


class Formula(Placeable):
    """Without its '='. Only this makes a formula: any text stays text."""

    def __init__(self, text: str) -> None:
        self.text = text

    def place(self, cell: Cell) -> None:
        cell.value = "=" + self.text


class SheetLink(Placeable):
    def __init__(self, title: str) -> None:
        self._title = title

    def __str__(self) -> str:
        return self._title

    def place(self, cell: Cell) -> None:
        put(cell, self._title)
        link(cell, self._title)


class CellLink(Placeable):
    """To a cell of the workbook at `target`, a URL."""

    def __init__(self, target: str, sheet: str, address: str) -> None:
        self._target, self._sheet, self._address = target, sheet, address

    def place(self, cell: Cell) -> None:
        put(cell, self._address)
        location = printable(f"{quote_sheetname(self._sheet)}!{self._address}")
        cell.hyperlink = Hyperlink(cell.coordinate, location, target=self._target)


def place(cell: Cell, value: object) -> None:
    value.place(cell) if isinstance(value, Placeable) else put(cell, value)


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)[:_LONGEST_TEXT]


def put(cell: Cell, value: object) -> None:
    if value is None or value == "":
        cell.value = None
    elif isinstance(value, Decimal):
        cell.value = float(value)
    elif isinstance(value, int | float | date):
        cell.value = value
    else:
        cell.value = printable(str(value))
        cell.data_type = "s"  # openpyxl would take '=1+1' for a formula and '#N/A' for an error
        if cell.value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and so would Excel, once the cell is edited


def link(cell: Cell, sheet: str, address: str = "A1") -> None:
    cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"{quote_sheetname(sheet)}!{address}")


def define_names(workbook: Workbook, addresses: Mapping[str, str]) -> None:
    """From one blank, since openpyxl checks sixteen unused attributes for each name that it makes."""
    blank = vars(DefinedName(""))
    for name, address in addresses.items():
        defined = object.__new__(DefinedName)
        vars(defined).update(blank, name=name, attr_text=address)
        workbook.defined_names[name] = defined


def number_format(unit: Unit, value: Decimal, places: int | None = None) -> str:
    if unit is Unit.DATE:
        return ISO_DATE
    decimals = shown_places(value, unit, places)
    digits = "0." + "0" * decimals if decimals else "0"
    return digits + "%" if unit.is_percentage else "#,##" + digits


def fit_rows(sheet: Worksheet) -> None:
    """Make room for wrapped text. Previews and LibreOffice's printing do not do that by themselves."""
    widths = {n: c.width for c in sheet.column_dimensions.values() for n in range(c.min or 0, min(c.max or 0, 99) + 1)}
    needed: dict[int, float] = {}
    sized = {row for row, dimension in sheet.row_dimensions.items() if dimension.height}
    for (row, column), cell in sheet._cells.items():
        if row in sized:
            continue
        width = widths.get(column) or sheet.column_dimensions.get(get_column_letter(column), _DEFAULT_COLUMN).width
        if cell.data_type == "s" and len(text := str(cell.value)) > width * 0.8 and cell.alignment.wrap_text:
            size = cell.font.size or 11
            lines = len(textwrap.wrap(text, max(1, int(width * (10 if cell.font.bold else 10.7) / size))))
            if lines > 1 and cell.coordinate not in sheet.merged_cells:
                needed[row] = max(needed.get(row, 0), lines * size * 1.28 + 2)
    for row, height in needed.items():
        sheet.row_dimensions[row].height = min(height, TALLEST_ROW)


def free_title(wanted: str, taken: list[str]) -> str:
    """A name that Excel accepts for a new sheet."""
    stem = re.sub(r"[\\/?*\[\]:]", " ", printable(wanted))[:_LONGEST_TITLE].strip("' ") or "Sheet"
    title, number, used = stem, 1, {name.casefold() for name in taken}
    while title.casefold() in used:
        number += 1
        title = f"{stem[: _LONGEST_TITLE - len(str(number)) - 3]} ({number})"
    return title
