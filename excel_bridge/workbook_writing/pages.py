"""Laying a filled sheet out on A4: column widths, row heights and page breaks, all from its content."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from openpyxl.cell import Cell
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.dimensions import ColumnDimension
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_writing import page_breaks
from excel_bridge.workbook_writing.measuring import as_shown, line_count, text_width
from excel_bridge.workbook_writing.row_heights import TALLEST_ROW

# All lengths are points. A unit of column width is narrower on Excel's screen than on paper.
_A4 = 595, 842
_UNIT_ON_SCREEN, _UNIT_ON_PAPER = 5.25, 5.56
_SMALLEST_SCALE = 0.93  # which leaves 9-point text above 8
_PADDING, _NARROWEST_VALUE = 5, 34
_LEADING, _ROW_PADDING, _MOST_AIR, _GAP = 1.2, 2.7, 4, 9
# Each pair is for a sheet with one text column, and for one with more. Values widen once the text has enough.
_LEAST_FOR_TEXT, _ENOUGH_FOR_TEXT, _WIDEST_VALUE = (165, 245), (245, 400), (300, 95)
_SAFE_HEIGHT, _WELL_FILLED = 0.98, 0.92


class _Look(NamedTuple):
    size: float
    bold: bool
    wraps: bool
    spreads: bool  # text that runs on over the unused cells to its right
    is_heading: bool


def _levelled(widths: list[float], room: float) -> list[float]:
    """Spare room goes to the narrowest first."""
    level, rest = 0.0, sorted(widths)
    while rest and (level := room / len(rest)) < rest[-1]:
        room -= rest.pop()
    return [max(width, level if rest else 0) for width in widths]


class Pages:
    """The first `text_columns` keep the template's proportions. The others get what their values need."""

    def __init__(self, sheet: Worksheet, text_columns: int, results: Mapping[Cell, object]) -> None:
        """`results` has what formulas will give."""
        self._sheet, self._text_columns, self._results = sheet, text_columns, results
        self.first_page_ends = 0
        self._looks: dict[bytes, _Look] = {}
        self._widths: list[float] = []

    def room_in(self, row: int) -> tuple[float, float]:
        return sum(self._widths) * _UNIT_ON_SCREEN / _UNIT_ON_PAPER, self._sheet.row_dimensions[row].height - _PADDING

    def lay_out(self) -> None:
        sheet, rows = self._sheet, dict[int, list[Cell]]()
        for (row, _), cell in sorted(sheet._cells.items()):
            if cell.has_style or cell.value is not None:
                rows.setdefault(row, []).append(cell)
        is_landscape = self._set_widths([cell for cells in rows.values() for cell in cells])
        sheet.page_setup.orientation = "landscape" if is_landscape else "portrait"
        heights = [self._height(number, rows.get(number, [])) for number in range(1, max(rows) + 1)]
        room = (_A4[not is_landscape] - 72 * (sheet.page_margins.top + sheet.page_margins.bottom)) * _SAFE_HEIGHT
        is_one_page = sum(heights) * _SMALLEST_SCALE <= room
        sheet.page_setup.fitToHeight = int(is_one_page)
        titles = sheet._print_rows
        repeated = sum(heights[titles.min_row - 1 : titles.max_row]) if titles else 0
        breaks = [] if is_one_page else page_breaks.best_breaks(heights, self._break_costs(rows), room, repeated)
        for row in breaks:
            sheet.row_breaks.append(Break(id=row))
        pages = [heights[start:end] for start, end in pairwise([0, *breaks, len(heights)])]
        air = max(min(_MOST_AIR, *((room * _WELL_FILLED - repeated - sum(own)) / len(own) for own in pages)), 0)
        for number, height in enumerate(heights, 1):
            sheet.row_dimensions[number].height = min(int((height + air) * 4) / 4, TALLEST_ROW)

    def _break_costs(self, rows: Mapping[int, list[Cell]]) -> dict[int, float]:
        costs = {}
        for row in range(3, max(rows)):
            if row not in rows:
                costs[row] = page_breaks.ON_FIRST_PAGE if row < self.first_page_ends else page_breaks.BETWEEN_TABLES
            elif row - 1 in rows and row + 1 in rows and not self._look(rows[row][0]).is_heading:
                costs[row] = page_breaks.INSIDE_A_TABLE
        return costs

    def _look(self, cell: Cell) -> _Look:
        key = bytes(cell._style or b"")
        if key not in self._looks:
            font, wraps = cell.font, bool(cell.alignment.wrap_text)
            is_heading = bool(font.bold) and str(getattr(font.color, "rgb", "")).endswith("FFFFFF")
            spreads = wraps and cell.alignment.horizontal != "right"
            self._looks[key] = _Look(font.size or 10, bool(font.bold), wraps, spreads, is_heading)
        return self._looks[key]

    def _text(self, cell: Cell) -> str:
        value = self._results.get(cell) if cell.data_type == "f" else cell.value
        if value is None or isinstance(value, str):
            return value or ""
        return as_shown(value, cell.number_format)

    def _value_widths(self, cells: list[Cell]) -> list[float]:
        """All alike, unless a word in a heading needs more."""
        count, alike, words = max(cell.column for cell in cells), float(_NARROWEST_VALUE), dict[int, float]()
        for cell in cells:
            if cell.column > self._text_columns and not (look := self._look(cell)).spreads:
                if look.wraps and cell.data_type == "s":
                    word = max(text_width(part, look.size, bold=look.bold) for part in self._text(cell).split(" "))
                    words[cell.column] = max(words.get(cell.column, 0), word)
                else:
                    alike = max(alike, text_width(self._text(cell), look.size, bold=look.bold))
        needed = (max(alike, words.get(column, 0)) for column in range(self._text_columns + 1, count + 1))
        return [(width + _PADDING + 1) * _UNIT_ON_PAPER / _UNIT_ON_SCREEN for width in needed]

    def _text_widths(self, cells: list[Cell], room: float, *, beside_values: bool) -> list[float]:
        """Beside values, the last of several text columns takes no more than most of its texts need."""
        dimensions, count = self._sheet.column_dimensions, self._text_columns
        stated = {n: c.width for c in dimensions.values() for n in range(c.min or 0, min(c.max or 0, count) + 1)}
        shares = [stated.get(n) or dimensions[get_column_letter(n)].width for n in range(1, count + 1)]
        widths = [room * share / sum(shares) for share in shares]
        if count > 1 and beside_values:
            texts = sorted(text_width(self._text(c), self._look(c).size) for c in cells if c.column == count)
            usual = (texts[len(texts) * 19 // 20] + 2 * _PADDING) * _UNIT_ON_PAPER / _UNIT_ON_SCREEN if texts else 0
            spare = max(widths[-1] - max(usual, _NARROWEST_VALUE), 0)
            widths[0], widths[-1] = widths[0] + spare, widths[-1] - spare
        return widths

    def _set_widths(self, cells: list[Cell]) -> bool:
        """Whether the page has to lie on its side."""
        sheet, values = self._sheet, self._value_widths(cells)
        least = sum(values) + _LEAST_FOR_TEXT[self._text_columns > 1]
        margins = 72 * (sheet.page_margins.left + sheet.page_margins.right)
        is_landscape = bool(least * _SMALLEST_SCALE > _A4[0] - margins)
        paper = _A4[is_landscape] - margins - 2
        whole = max(paper, min(least, paper / _SMALLEST_SCALE), sum(values) + _LEAST_FOR_TEXT[0])
        roomy = min(
            whole - _ENOUGH_FOR_TEXT[self._text_columns > 1], _WIDEST_VALUE[self._text_columns > 1] * len(values)
        )
        values = _levelled(values, roomy)
        self._widths = self._text_widths(cells, whole - sum(values), beside_values=bool(values)) + values
        sheet.column_dimensions.clear()
        for column, width in enumerate(self._widths, 1):
            letter = get_column_letter(column)
            sheet.column_dimensions[letter] = ColumnDimension(sheet, letter, width=round(width / _UNIT_ON_PAPER, 2))
        return is_landscape

    def _height(self, number: int, cells: list[Cell]) -> float:
        """Also spreads the row's text and headings over its unused cells."""
        last, needed = len(self._widths), 0.0
        for cell, end in zip(cells, [*(cell.column - 1 for cell in cells[1:]), last], strict=False):
            look, lines = self._look(cell), 1
            if end > cell.column and (look.spreads or look.is_heading):
                self._spread(cell, end, merge=look.spreads)
            if look.wraps and (text := self._text(cell)):
                width = sum(self._widths[cell.column - 1 : end if look.spreads else cell.column])
                lines = line_count(text, width * _UNIT_ON_SCREEN / _UNIT_ON_PAPER - _PADDING, look.size, bold=look.bold)
            needed = max(needed, lines * look.size * _LEADING + _ROW_PADDING)
        stated = getattr(self._sheet.row_dimensions.get(number), "height", None) or 0
        # A program that saved the template may have stated every row's height; only a tall row is meant as it stands.
        return float(min(max(needed or _GAP, stated if stated > 2 * _GAP else 0), TALLEST_ROW))

    def _spread(self, cell: Cell, end: int, *, merge: bool) -> None:
        for column in range(cell.column + 1, end + 1):
            self._sheet.cell(cell.row, column)._style = StyleArray(cell._style)
        if merge:
            area = CellRange(min_col=cell.column, min_row=cell.row, max_col=end, max_row=cell.row)
            self._sheet.merged_cells.ranges.add(area)
