"""A figure as a template's placeholder."""

from decimal import Decimal

from openpyxl.cell import Cell

from excel_bridge.engine.figure import Figure
from excel_bridge.engine.units import show
from excel_bridge.workbook_writing.cells import Formula, Placeable, number_format


class Live(Decimal, Placeable):
    """A figure as a placeholder: a formula when it stands alone, formatted text inside a sentence."""

    _figure: Figure
    _language: str

    @classmethod
    def of(cls, figure: Figure, value: Decimal, language: str) -> "Live":
        live = cls(value)
        live._figure, live._language = figure, language
        return live

    def __str__(self) -> str:
        return show(Decimal(self), self._figure.unit, self._figure.places, self._language)

    def place(self, cell: Cell) -> None:
        Formula(self._figure.name).place(cell)
        if cell.number_format in ("General", "@"):
            cell.number_format = number_format(self._figure.unit, Decimal(self), self._figure.places)
