"""Figures in cells: each has one home under its own name, and any other cell points there."""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.annex.live_figure import Live as Live
from excel_bridge.annex.verifying import verify_results
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Call, Expr, Name
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.formula import Notation
from excel_bridge.engine.messages import tr
from excel_bridge.engine.model import Calculation
from excel_bridge.engine.units import Unit
from excel_bridge.workbook_writing.cells import LOCAL_DATE, WHOLE_EUROS, Formula, Placeable, number_format, put
from excel_bridge.workbook_writing.charts import Chart
from excel_bridge.workbook_writing.naming import define_names
from excel_bridge.workbook_writing.pages import Pages
from excel_bridge.workbook_writing.saving import recalculated, to_bytes
from excel_bridge.workbook_writing.styles import style

_LONGEST_LIST = 12  # of names in a sum; a longer one is written in ranges, or an asset register would not fit a formula


def printed_format(figure: Figure, value: Decimal) -> str:
    if figure.unit in (Unit.AMOUNT, Unit.DATE):
        return WHOLE_EUROS if figure.unit is Unit.AMOUNT else LOCAL_DATE
    return number_format(figure.unit, value, figure.places)


def address(cell: Cell) -> str:
    return f"{quote_sheetname(cell.parent.title)}!{absolute_coordinate(cell.coordinate)}"


def _without_percent_spaces(sheet: Worksheet) -> None:
    """In French, LibreOffice puts a space in the two built-in formats, and in no other format or sentence."""
    for cell in sheet._cells.values():
        if cell.number_format in ("0%", "0.00%"):
            cell.number_format = f"{cell.number_format};-{cell.number_format}"


class _Slot(Placeable):
    def __init__(self, fill: Callable[[Cell], None]) -> None:
        self._fill = fill

    def place(self, cell: Cell) -> None:
        self._fill(cell)


class LiveBook:
    def __init__(
        self,
        calculation: Calculation,
        results: Collection[str],
        language: str,
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        """`aliases` are further names for figures."""
        self.calculation, self.language, self._results = calculation, language, results
        self.aliases = aliases or {}
        self.defined = dict(self.aliases)  # the aliases that become defined names
        self._pages: dict[Worksheet, Pages] = {}
        self._shown: dict[Cell, object] = {}  # what a formula will give, to make its column wide enough
        self._looks: dict[tuple[str, str], StyleArray] = {}
        self.homes: dict[str, Cell] = {}
        self.charts: list[Chart] = []
        self._late: list[tuple[Cell, Callable[[], str]]] = []
        figures = calculation.model.figures
        in_force = [f for f in figures.values() if f.name in calculation.values and calculation.formula(f)]
        # A formula that switches on an optional input also needs cells for the branch that waits for it.
        waiting = [used for figure in in_force for used in figure.uses if used not in calculation.values]
        shown = {*calculation.values, *(f.name for f in calculation.model.behind(waiting, calculation.values))}
        self.figures = [figure for name, figure in figures.items() if name in shown]

    def has(self, name: str) -> bool:
        return self.aliases.get(name, name) in self.calculation.values

    def live(self, name: str) -> Live:
        name = self.aliases.get(name, name)
        return Live.of(self.calculation.model.figure(name), self.calculation[name], self.language)

    def home(self, figure: Figure) -> Placeable:
        def settle(cell: Cell) -> None:
            if self.homes.setdefault(figure.name, cell) is not cell:
                self.live(figure.name).place(cell)

        return _Slot(settle)

    def printed(self, name: str, mark: str = "") -> Placeable:
        """A cell that points to a figure and shows it as its home does, with a footnote's `mark` behind it."""
        figure = self.calculation.model.figure(self.aliases.get(name, name))
        value = self.calculation[figure.name]
        shown = printed_format(figure, value) + (f'"{mark}"' if mark else "")
        return self.formula(lambda: figure.name, value, shown)

    def formula(self, write: Callable[[], str], gives: object = None, shown: str | None = None) -> Placeable:
        """A formula that is written once every figure has its home."""

        def place(cell: Cell) -> None:
            self._late.append((cell, write))
            self._shown[cell] = gives
            if shown:
                cell.number_format = shown

        return _Slot(place)

    def paged(self, title: object, text_columns: int) -> Placeable:
        """A sheet's title. Such a sheet gets the widths, heights and breaks that fill its A4 pages."""

        def place(cell: Cell) -> None:
            put(cell, title)
            self._pages[cell.parent] = Pages(cell.parent, text_columns, self._shown)

        return _Slot(place)

    def on_first_page(self, text: object) -> Placeable:
        """The last row that should stand on its sheet's first page."""

        def place(cell: Cell) -> None:
            put(cell, text)
            if pages := self._pages.get(cell.parent):
                pages.first_page_ends = cell.row

        return _Slot(place)

    def area(self, names: Sequence[str]) -> str:
        """The smallest range around figures on one sheet."""
        cells = [self.homes[name] for name in names]
        sheet, rows, columns = cells[0].parent, [c.row for c in cells], [c.column for c in cells]
        corners = sheet.cell(min(rows), min(columns)), sheet.cell(max(rows), max(columns))
        return f"{quote_sheetname(sheet.title)}!" + ":".join(absolute_coordinate(c.coordinate) for c in corners)

    def finish(self, workbook: Workbook) -> tuple[bytes, list[str]]:
        """The saved workbook, and any of the template's own cells that give an error."""
        self.write(workbook)
        data, errors = recalculated(to_bytes(workbook))
        self.verify(data)
        return data, errors

    def write(self, workbook: Workbook) -> None:
        """Every figure into its home, with its name."""
        if homeless := [figure.name for figure in self.figures if figure.name not in self.homes]:
            raise WaccError(
                tr(
                    "The template has no place for {homeless}. Keep both sheets that repeat over rate_sheets and "
                    "amount_sheets whole, or delete them so that they are added.",
                    homeless=homeless[0],
                )
            )
        taken = {name.casefold() for sheet in (workbook, *workbook.worksheets) for name in sheet.defined_names}
        names = {figure.name: figure.name for figure in self.figures}
        names |= {alias: name for alias, name in self.defined.items() if name in names}
        if clash := next((name for name in names if name in taken), None):
            raise WaccError(tr("The template defines the name {figure}, which is a figure's. Rename it.", figure=clash))
        addresses = {figure.name: self._write(figure) for figure in self.figures}
        define_names(workbook, {alias: addresses[name] for alias, name in names.items()})
        for cell, write in self._late:
            Formula(write()).place(cell)
        for pages in self._pages.values():
            pages.lay_out()
        for sheet in self._pages if self.language == "fr" else ():
            _without_percent_spaces(sheet)
        for chart in self.charts:
            if chart.cell is not None and chart.cell.parent in self._pages:
                chart.resize(*self._pages[chart.cell.parent].room_in(chart.cell.row))
            chart.draw()

    def _span(self, names: Sequence[str]) -> str | None:
        cells = [self.homes[name] for name in names]
        steps = {(b.parent is a.parent, b.row - a.row, b.column - a.column) for a, b in pairwise(cells)}
        return self.area(names) if len(cells) > 2 and steps in ({(True, 1, 0)}, {(True, 0, 1)}) else None

    def _excel(self, formula: Expr) -> str:
        terms = formula.arguments if isinstance(formula, Call) and formula.operation == "SUM" else ()
        names = [term.name for term in terms if isinstance(term, Name)]
        if len(names) <= _LONGEST_LIST or len(names) < len(terms):
            return Notation(span=self._span).write(formula)
        runs = [[names[0]]]
        for before, name in pairwise(names):
            a, b = self.homes[before], self.homes[name]
            if (b.parent, b.row - 1, b.column) != (a.parent, a.row, a.column):
                runs.append([])
            runs[-1].append(name)
        return f"SUM({','.join(map(self.area, runs))})"

    def _write(self, figure: Figure) -> str:
        """Gives the address of the figure's home."""
        cell, value = self.homes[figure.name], self.calculation.values.get(figure.name)
        formula = self.calculation.formula(figure)
        if figure.name in self.calculation.overrides:
            role = "override"
        else:
            role = "input" if formula is None else "result" if figure.name in self._results else "calculation"
        self._restyle(cell, role, printed_format(figure, value or Decimal(0)))
        self._shown[cell] = value
        if formula is None:
            put(cell, value)
        else:
            Formula(self._excel(formula)).place(cell)
        return address(cell)

    def _restyle(self, cell: Cell, role: str, shown: str) -> None:
        """openpyxl searches its lists for every style that is set, so each look is worked out once."""
        if (role, shown) not in self._looks:
            cell.style, cell.number_format = style(role), shown
            self._looks[role, shown] = cell._style
        cell._style = StyleArray(self._looks[role, shown])

    def verify(self, data: bytes) -> None:
        verify_results(data, self.calculation, {figure: self.homes[figure.name] for figure in self.figures})
