"""Putting values in cells. Users' text stays text."""

from datetime import date
from decimal import Decimal

from openpyxl.cell import Cell
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink

from excel_bridge.engine.units import Unit, shown_places
from excel_bridge.file_formats.xml_text import printable as printable
from excel_bridge.workbook_writing.naming import free_title as free_title
from excel_bridge.workbook_writing.row_heights import fit_rows as fit_rows

WHOLE_EUROS = "#,##0"
AS_TEXT = "@"  # or Excel turns a typed 10/15 into a date, and drops the zero before a number
ISO_DATE = "yyyy-mm-dd"
LOCAL_DATE = "mm-dd-yy"  # Excel's built-in format 14, which follows the reader's own settings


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


def number_format(unit: Unit, value: Decimal, places: int | None = None) -> str:
    if unit is Unit.DATE:
        return ISO_DATE
    decimals = shown_places(value, unit, places)
    digits = "0." + "0" * decimals if decimals else "0"
    return digits + "%" if unit.is_percentage else "#,##" + digits
