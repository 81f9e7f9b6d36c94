"""The short notation in which `built_in.py` lays out a template's sheet."""

import re
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_writing.rows import add_row, new_sheet
from excel_bridge.workbook_writing.styles import SEVERITY_COLOURS, fill

NOTHING = "="  # a line of a layout that gives no row


def add_rows(sheet: Worksheet, layout: str) -> None:
    """A line a row and ' | ' between cells. A cell is 'role: placeholder', a row that starts with % is a tag.

    In a cell, ' ~ ' joins placeholders and quoted text.
    """
    for line in (line.strip() for line in layout.strip().splitlines()):
        if line == NOTHING:
            continue
        if line.startswith("%"):
            add_row(sheet, ("{" + line + " %}", "note"))
            continue
        cells = [cell.strip().partition(":") for cell in line.split(" | ")] if line else []
        add_row(sheet, *((_cell_text(text), role) if role != "-" else None for role, _, text in cells))


def _cell_text(text: str) -> str:
    pieces = text.strip().split(" ~ ") if text else []
    return "".join(own[1:-1] if re.fullmatch('"[^"]*"', own) else f"{{{{ {own} }}}}" for own in pieces)


def row_of(sheet: Worksheet, placeholder: str) -> int:
    return int(next(cell.row for row in sheet.iter_rows() for cell in row if cell.value == f"{{{{ {placeholder} }}}}"))


def flag(sheet: Worksheet, cell: str, test: str, severity: str) -> None:
    sheet.conditional_formatting.add(cell, FormulaRule([test.format(cell)], fill=fill(SEVERITY_COLOURS[severity])))


def paged_sheet(
    workbook: Workbook, name: str, widths: Sequence[float], layout: str, *, title: str = "", tag: str = ""
) -> Worksheet:
    """`widths` are the proportions of the text columns. `paged` sizes all columns and breaks the pages."""
    sheet = new_sheet(workbook, name, widths)
    head = title or f"title: paged({name.strip('{ }')}, {len(widths)})"
    add_rows(sheet, f"{tag}\n{head}\nparagraph: running_title\n{layout}")
    first = 2 if tag else 1
    sheet.freeze_panes, sheet.print_title_rows = f"A{first + 2}", f"{first}:{first + 1}"
    sheet.row_dimensions[first + 1].height = 19
    return sheet
