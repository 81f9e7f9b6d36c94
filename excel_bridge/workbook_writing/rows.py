"""Writing a sheet of our own, from the top down. Each cell is a value with the role that gives it its style."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_writing.cells import place
from excel_bridge.workbook_writing.styles import add_styles, fill, font, style


def new_workbook() -> Workbook:
    workbook, normal = Workbook(), font(10)
    workbook._fonts = IndexedList([normal])  # column widths are counted in digits of the first font
    workbook._named_styles["Normal"].font = normal
    add_styles(workbook)
    workbook.remove(workbook.active)
    return workbook


def new_sheet(
    workbook: Workbook, title: str, widths: Sequence[float], landscape: bool = False, one_page: bool = False
) -> Worksheet:
    """Set up for A4, one page wide."""
    sheet = workbook.create_sheet(title)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToHeight = int(one_page)
    sheet.page_margins.left = sheet.page_margins.right = 0.6
    sheet.page_margins.top, sheet.page_margins.bottom, sheet.page_margins.footer = 0.6, 0.7, 0.35
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"
    return sheet


class Entry(NamedTuple):
    """A cell of a new row. A plain tuple of the first fields will do."""

    value: object
    role: str
    number_format: str = ""
    colour: str = ""
    alignment: Alignment | None = None
    columns: int = 1  # more are merged, so only at the end of a row


Given = Entry | tuple[object, str] | tuple[object, str, str] | None
Cells = Iterable[Given]


def next_row(sheet: Worksheet) -> int:
    return int(sheet._current_row) + 1  # max_row would go over every cell


def add_row(sheet: Worksheet, *cells: Given) -> int:
    """Gives the row's number."""
    row = next_row(sheet)
    sheet.cell(row, 1)
    for column, entry in ((column, Entry(*given)) for column, given in enumerate(cells, 1) if given):
        cell = sheet.cell(row, column)
        cell.style = style(entry.role)
        place(cell, entry.value)
        if entry.number_format:
            cell.number_format = entry.number_format
        if entry.colour:
            cell.fill = fill(entry.colour)
        if entry.alignment:
            cell.alignment = entry.alignment
        if entry.columns > 1:
            sheet.merge_cells(start_row=row, end_row=row, start_column=column, end_column=column + entry.columns - 1)
    return row


def add_headings(
    sheet: Worksheet, texts: Iterable[object], values: Iterable[object] = (), after: Iterable[object] = ()
) -> int:
    """Those over `values` stand to the right, as numbers do."""
    groups = (texts, "heading"), (values, "column"), (after, "heading")
    return add_row(sheet, *((heading, role) for headings, role in groups for heading in headings))


def add_notes(sheet: Worksheet, notes: Iterable[str], letters: int) -> None:
    """Broken into rows of so many `letters`, since they run on over the columns."""
    for line in (line for note in notes for line in textwrap.wrap(note, letters)):
        add_row(sheet, (line, "note"))


def keep_in_view(sheet: Worksheet, heading_row: int, columns: int = 0) -> None:
    """On the screen, and on every printed page."""
    sheet.freeze_panes = f"{get_column_letter(columns + 1)}{heading_row + 1}"
    sheet.print_title_rows = f"{heading_row}:{heading_row}"


def offer_choices(sheet: Worksheet, cells: str, source: str, *, only: bool = True) -> None:
    """A drop-down list. `source` is a range, or the choices in quotes."""
    rule = DataValidation("list", formula1=source, sqref=cells, allow_blank=True, showErrorMessage=only)
    sheet.add_data_validation(rule)
