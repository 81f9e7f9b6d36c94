"""Copying a sheet, also into another workbook, which openpyxl cannot."""

from copy import copy, deepcopy

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_writing.naming import free_title

_LOOKS = ("font", "fill", "border", "alignment", "number_format", "protection")
_SETTINGS = ("sheet_format", "sheet_properties", "page_margins", "print_options", "HeaderFooter", "views")


def copy_sheet(source: Worksheet, workbook: Workbook, index: int | None = None) -> Worksheet:
    """Without charts and pictures."""
    target = workbook.create_sheet(free_title(source.title, workbook.sheetnames), index)
    for (row, column), cell in source._cells.items():
        new = target.cell(row, column, cell.value)
        new.data_type = cell.data_type
        if workbook is source.parent:
            new._style = copy(cell._style)
        elif cell.has_style:
            for look in _LOOKS:
                setattr(new, look, copy(getattr(cell, look)))
    for letter, column in source.column_dimensions.items():
        own = target.column_dimensions[letter]
        own.width, own.min, own.max, own.hidden = column.width, column.min, column.max, column.hidden
    for number, row in source.row_dimensions.items():
        target.row_dimensions[number].height = row.height
    for merged in source.merged_cells.ranges:
        target.merge_cells(str(merged))
    for setting in (*_SETTINGS, "conditional_formatting", "data_validations", "row_breaks", "col_breaks"):
        setattr(target, setting, deepcopy(getattr(source, setting)))
    for setting in ("orientation", "paperSize", "scale", "fitToHeight", "fitToWidth"):
        setattr(target.page_setup, setting, getattr(source.page_setup, setting))
    target.print_title_rows, target.print_title_cols = source.print_title_rows, source.print_title_cols
    target.sheet_state = source.sheet_state
    target.print_area = [str(area) for area in source._print_area.ranges]
    target.sheet_view.tabSelected = False
    return target
