"""A template's sheet written anew, row by row, with values for its placeholders."""

from copy import copy

from openpyxl.cell import Cell, MergedCell
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.workbook_writing import references, surroundings
from excel_bridge.workbook_writing.blocks import Row, mistake
from excel_bridge.workbook_writing.cells import place, put
from excel_bridge.workbook_writing.placeholders import Placeholders, has_placeholder
from excel_bridge.workbook_writing.row_map import RowMap


def formula_in(cell: Cell) -> str | None:
    if isinstance(cell.value, ArrayFormula):
        return str(cell.value.text)
    return cell.value if cell.data_type == "f" and isinstance(cell.value, str) else None


class RowWriter:
    def __init__(
        self, sheet: Worksheet, title: str, rows: RowMap, maps: dict[str, RowMap], placeholders: Placeholders
    ) -> None:
        self.sheet, self.title = sheet, title
        self.rows, self.maps, self.placeholders = rows, maps, placeholders
        self._spread_to: dict[int, int] = {}

    def write(self) -> None:
        sheet, sources = self.sheet, dict[int, list[Cell]]()
        for (number, _), cell in sorted(sheet._cells.items()):
            sources.setdefault(number, []).append(cell)
        merged, heights = list(sheet.merged_cells.ranges), dict(sheet.row_dimensions)
        sheet._cells, sheet.merged_cells = {}, type(sheet.merged_cells)()
        sheet.row_dimensions.clear()
        surroundings.move_surroundings(sheet, self.rows, self._rewrite)  # before any chart of ours is placed
        for target, row in enumerate(self.rows.rows, 1):
            if row.source in heights:
                sheet.row_dimensions[target] = copy(heights[row.source])
                sheet.row_dimensions[target].index = target
            if row.scope is None:
                sheet.row_dimensions[target].hidden = True
                continue
            for source in sources.get(row.source, ()):
                self._write_cell(source, target, row)
        surroundings.merge_again(sheet, merged, self.rows)

    def _rewrite(self, formula: str, seen_from: Row | None, widen: bool) -> str:
        return references.rewrite("=" + formula, self.title, self.maps, seen_from, widen)[1:]

    def _write_cell(self, source: Cell, target: int, row: Row) -> None:
        if source.column <= self._spread_to.get(target, 0):  # a list to the left has filled it
            if source.value is None:
                return
            raise mistake(source, tr("A list spreads over this cell. Move the cell further to the right."))
        cell = self.sheet.cell(target, source.column)
        cell._style = copy(source._style)
        if isinstance(source, MergedCell):
            return
        if formula := formula_in(source):
            self._write_formula(source, cell, formula, row)
        elif source.data_type == "s" and has_placeholder(text := str(source.value)):
            value = self.placeholders.fill(source, text, row.scope or {})
            for offset, item in enumerate(value if isinstance(value, list) else [value]):
                cell = self.sheet.cell(target, source.column + offset)
                cell._style, self._spread_to[target] = copy(source._style), cell.column
                self.rows.filled.add((row.source, cell.column))
                place(cell, item)
        elif isinstance(source.value, str):
            put(cell, source.value)
        else:
            cell.value = source.value
        if source.comment:
            cell.comment = copy(source.comment)
        if source.hyperlink:
            cell.hyperlink = copy(source.hyperlink)

    def _write_formula(self, source: Cell, cell: Cell, formula: str, row: Row) -> None:
        if has_placeholder(formula):
            raise mistake(source, tr("A formula cannot hold a placeholder. Use the figure's name, as in =wacc*2."))
        try:
            moved = "=" + self._rewrite(formula[1:], row, widen=False)
            if isinstance(source.value, ArrayFormula):
                cell.value = ArrayFormula(self._rewrite(source.value.ref, row, widen=False), moved)
            else:
                cell.value = moved
        except WaccError as error:
            raise mistake(source, error) from None
