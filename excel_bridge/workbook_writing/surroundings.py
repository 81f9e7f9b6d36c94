"""What hangs on the rows of an openpyxl sheet besides cells, moved along with them."""

from collections.abc import Callable
from copy import copy
from typing import Protocol

from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_writing.blocks import Row
from excel_bridge.workbook_writing.row_map import RowMap

MOST_ROWS_ON_ONE_PAGE = 85


class Rewrite(Protocol):
    def __call__(self, formula: str, seen_from: Row | None, *, widen: bool) -> str:
        """A formula has no '=' here. `widen` lets one cell grow into a range."""


def _moved(area: CellRange, how: Callable[[Area], list[Area]]) -> list[CellRange]:
    return [CellRange(str(new)) for new in how(Area(area.min_row, area.min_col, area.max_row, area.max_col))]


def merge_again(sheet: Worksheet, merged: list[CellRange], rows: RowMap) -> None:
    for new in (new for area in merged for new in _moved(area, rows.repeated)):
        sheet.merge_cells(new.coord)


def move_surroundings(sheet: Worksheet, rows: RowMap, rewrite: Rewrite) -> None:
    _move_print_setup(sheet, rows)
    _move_rules(sheet, rows, rewrite)
    for name in sheet.defined_names.values():
        name.attr_text = rewrite(name.attr_text, None, widen=True)
    tables = sheet.tables.values()
    for holder in (*tables, *(table.autoFilter for table in tables), sheet.auto_filter):
        if holder and holder.ref:
            holder.ref = str(next(iter(rows.stretched(Area.of(holder.ref))), holder.ref))
    for drawing in (*sheet._charts, *sheet._images):
        if start := getattr(drawing.anchor, "_from", None):
            shift = rows.nearest(start.row + 1) - start.row - 1
            for corner in filter(None, (start, getattr(drawing.anchor, "to", None))):
                corner.row += shift
    for chart in (part for whole in sheet._charts for part in whole._charts):
        for series in chart.series:
            sources = [getattr(series, side, None) for side in ("val", "cat", "xVal", "yVal", "tx")]
            for reference in (getattr(source, kind, None) for source in sources for kind in ("numRef", "strRef")):
                if reference and reference.f:
                    reference.f = rewrite(reference.f, None, widen=True)
                    reference.numCache = reference.strCache = None


def _move_print_setup(sheet: Worksheet, rows: RowMap) -> None:
    sheet.print_area = [new.coord for area in sheet._print_area.ranges for new in _moved(area, rows.stretched)]
    if titles := sheet._print_rows:
        found = rows.targets(titles.min_row, titles.max_row) or [1]
        sheet.print_title_rows = f"{found[0]}:{found[-1]}"
    for page_break in sheet.row_breaks.brk:
        page_break.id = rows.nearest(page_break.id + 1) - 1
    pane = sheet.sheet_view.pane
    if pane is not None and pane.state == "frozen" and pane.ySplit:
        first_free = max(rows.targets(1, int(pane.ySplit)), default=0) + 1
        pane.ySplit, pane.topLeftCell = first_free - 1, sheet.cell(first_free, int(pane.xSplit or 0) + 1).coordinate
    # A sheet that was laid out for one page would become too small to read.
    if len(rows.rows) > max(rows.height, MOST_ROWS_ON_ONE_PAGE) and sheet.page_setup.fitToHeight in (None, 1):
        sheet.page_setup.fitToHeight = 0


def _move_rules(sheet: Worksheet, rows: RowMap, rewrite: Rewrite) -> None:
    def moved(areas: MultiCellRange) -> tuple[MultiCellRange, Row | None]:
        """A rule's relative references start from its first cell."""
        new = MultiCellRange([part for area in areas.ranges for part in _moved(area, rows.spread)])
        top = min((area.min_row for area in new.ranges), default=0)
        return new, rows.row(top)

    old, sheet.conditional_formatting = sheet.conditional_formatting, ConditionalFormattingList()
    for formatting in old:
        areas, top = moved(formatting.sqref)
        for rule in map(copy, formatting.rules if areas.ranges else ()):
            rule.formula = [rewrite(formula, top, widen=True) for formula in rule.formula]
            sheet.conditional_formatting.add(str(areas), rule)
    for validation in sheet.data_validations.dataValidation:
        validation.sqref, top = moved(validation.sqref)
        for side in ("formula1", "formula2"):
            if getattr(validation, side):
                setattr(validation, side, rewrite(getattr(validation, side), top, widen=True))
