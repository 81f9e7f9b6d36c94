"""Native charts, whose data stands in the workbook's own cells."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Literal, Protocol

from openpyxl.cell import Cell
from openpyxl.chart import BarChart, Reference, Series
from openpyxl.chart._chart import ChartBase
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.messages import tr
from excel_bridge.workbook_writing.blocks import mistake
from excel_bridge.workbook_writing.cells import Placeable, place
from excel_bridge.workbook_writing.styles import AMBER, GREY, NAVY, TEAL

_COLOURS = (NAVY, AMBER, TEAL, GREY, "8E6BB0", "B5483B")
_CM_A_POINT = 2.54 / 72


def add_chart(sheet: Worksheet, chart: ChartBase, anchor: str, value_format: str, size_cm: tuple[float, float]) -> None:
    """In the house style."""
    chart.x_axis.delete = chart.y_axis.delete = chart.roundedCorners = chart.varyColors = False
    chart.x_axis.tickLblPos, chart.y_axis.number_format = "low", value_format
    for axis in (chart.x_axis, chart.y_axis):
        if axis.numFmt:
            axis.numFmt.sourceLinked = False
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    chart.legend.position, chart.legend.overlay = "b", False
    letters = ParagraphProperties(defRPr=CharacterProperties(sz=900, latin=Font(typeface="Arial")))
    chart.x_axis.txPr = chart.y_axis.txPr = chart.legend.txPr = RichText(p=[Paragraph(pPr=letters)])
    chart.legend = chart.legend if len(chart.series) > 1 else None
    chart.width, chart.height = size_cm
    sheet.add_chart(chart, anchor)


class Plotted(Protocol):
    is_positive: bool

    @property
    def cell(self) -> Cell | None: ...


class Elsewhere:
    """A value that stands in a cell already. The cell is looked up once all are placed."""

    def __init__(self, find: Callable[[], Cell], *, is_positive: bool = False) -> None:
        self._find, self.is_positive = find, is_positive

    @property
    def cell(self) -> Cell:
        return self._find()


class Point(Placeable):
    """A value that remembers where it was put, so that a chart can point there."""

    def __init__(self, value: object, number_format: str | None = None) -> None:
        self._value, self._format = value, number_format
        self.is_positive = isinstance(value, Decimal) and value >= 0
        self.cell: Cell | None = None

    def place(self, cell: Cell) -> None:
        place(cell, self._value)
        cell.number_format = self._format or cell.number_format
        self.cell = cell


class Chart(Placeable):
    def __init__(
        self,
        kind: Literal["columns", "tornado"],
        categories: Sequence[Plotted],
        series: Sequence[tuple[str, Sequence[Plotted]]],
        axis_format: str,
        size_cm: tuple[float, float] = (24, 6.4),
    ) -> None:
        self._kind, self._categories, self._series = kind, categories, series
        self._axis_format, self._size = axis_format, size_cm
        self.cell: Cell | None = None

    def place(self, cell: Cell) -> None:
        self.cell = cell

    def resize(self, width: float, height: float) -> None:
        """In points."""
        self._size = width * _CM_A_POINT, height * _CM_A_POINT

    def draw(self) -> None:
        """Once all sheets have their names."""
        if self.cell is None:
            return
        chart = BarChart(gapWidth=60)
        for number, (label, points) in enumerate(self._series):
            series, colour = Series(self._range(points), title=label), _COLOURS[number % len(_COLOURS)]
            series.graphicalProperties = GraphicalProperties(solidFill=colour)
            series.invertIfNegative = False
            chart.series.append(series)
        chart.set_categories(self._range(self._categories))
        if self._kind == "tornado":
            chart.type, chart.overlap, chart.x_axis.scaling.orientation = "bar", 100, "maxMin"
        elif all(point.is_positive for _, points in self._series for point in points):
            chart.y_axis.scaling.min = 0  # or Excel starts the columns halfway, and exaggerates
        add_chart(self.cell.parent, chart, self.cell.coordinate, self._axis_format, self._size)

    def _range(self, points: Sequence[Plotted]) -> Reference:
        first, last = points[0].cell, points[-1].cell
        if first is None or last is None:
            raise mistake(self.cell, tr("A chart needs its categories and series on a sheet too."))
        return Reference(first.parent, first.column, first.row, last.column, last.row)
