"""Rows as tall as their wrapped text."""

import textwrap

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.dimensions import ColumnDimension
from openpyxl.worksheet.worksheet import Worksheet

TALLEST_ROW = 409
_DEFAULT_COLUMN = ColumnDimension(None, width=9)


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
