"""The values of one series that a mean uses, each with its cell in the download, and a chart."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart
from openpyxl.chart import Series as Line
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.utils import quote_sheetname

from excel_bridge.engine.numbers import from_float
from excel_bridge.engine.units import day_number
from excel_bridge.file_formats.grid import Cell
from excel_bridge.market.series import Series, WindowMean
from excel_bridge.workbook_writing.cells import ISO_DATE, Formula
from excel_bridge.workbook_writing.charts import add_chart
from excel_bridge.workbook_writing.rows import add_headings, add_row, new_sheet
from excel_bridge.workbook_writing.styles import NAVY

_CHART_HEIGHT = 200  # points


class SeriesSheet:
    def __init__(
        self,
        workbook: Workbook,
        title: str,
        used: Series,
        written: Series,
        windows: Sequence[WindowMean],
        t: Mapping[str, str],
    ) -> None:
        self.title, self._sheet = title, new_sheet(workbook, title, [14, 18, 18, 18, 24])
        sheet = self._sheet
        self._days = [day for day in used.values.index.date if any(own.first <= day <= own.last for own in windows)]
        add_row(sheet, (used.origin, "title"))
        add_row(sheet, (used.name, "note"))
        sheet.row_dimensions[add_row(sheet)].height = _CHART_HEIGHT if len(self._days) > 1 else None
        is_mended = not used.values.equals(written.values)
        heads = [t["written"], t["factor"] if is_mended else None, t["used"], t["place"]]
        self._top = add_headings(sheet, [t["date"]], heads)
        sheet.print_title_rows, sheet.column_dimensions["C"].hidden = f"{self._top}:{self._top}", not is_mended
        values, originals = (dict(zip(own.values.index.date, own.values, strict=True)) for own in (used, written))
        for row, day in enumerate(self._days, self._top + 1):
            factor = float(f"{values[day] / originals[day]:.6g}") if originals[day] else 1
            formula = Formula(f"B{row}" + f"*C{row}" * is_mended + f"/{used.divisor}" * (used.divisor > 1))
            add_row(
                sheet,
                (day, "calculation", ISO_DATE),
                (from_float(originals[day] * used.divisor), "input", "0.00######"),
                (factor if is_mended else None, "calculation"),
                (formula, "calculation", "0.0000" + "%" * used.is_rate),
                (cell.place(used.origin) if isinstance(cell := used.cells.get(day), Cell) else None, "calculation"),
            )
        if len(self._days) > 1:
            self._chart(used.is_rate)

    def cells(self, window: WindowMean) -> str:
        first, last = (self._top + 1 + bisect_left(self._days, day) for day in (window.first, window.last))
        return f"{quote_sheetname(self.title)}!D{first}:D{last}"

    def _chart(self, is_rate: bool) -> None:
        chart, rows = ScatterChart(scatterStyle="lineMarker"), (self._top + 1, self._top + len(self._days))
        line = Line(*(Reference(self._sheet, column, rows[0], column, rows[1]) for column in (4, 1)))
        line.marker.symbol, line.smooth = "none", False
        line.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=NAVY, w=12700))
        chart.series.append(line)
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = (int(day_number(self._days[n])) for n in (0, -1))
        chart.x_axis.majorUnit = max((self._days[-1] - self._days[0]).days // 4, 1)
        chart.x_axis.number_format, chart.y_axis.tickLblPos = ISO_DATE, "low"
        add_chart(self._sheet, chart, f"A{self._top - 1}", "0.0%" if is_rate else "0.0", (14.5, 6.8))
