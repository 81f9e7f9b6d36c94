"""Set cells and append rows in any xlsx or xlsm.

workbook = EditedWorkbook.open(path)
workbook.set("Inputs", "C7", Decimal("12.5"))
workbook.append_rows("Log", [[date.today(), "done"]])
data, notes = workbook.save()
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.faults import Fault, in_file
from excel_bridge.file_formats.grid import Book, position
from excel_bridge.file_formats.reading import read_book, read_bytes, unpack
from excel_bridge.workbook_editing import tables
from excel_bridge.workbook_editing.areas import LAST_COLUMN, LAST_ROW, Area, AreaIndex, address
from excel_bridge.workbook_editing.chart_values import refresh_charts
from excel_bridge.workbook_editing.dependence import Place
from excel_bridge.workbook_editing.markup import DECLARATION, edit, text_element
from excel_bridge.workbook_editing.package import SPREADSHEET_TYPE, Package, packed
from excel_bridge.workbook_editing.recalculation import Changes, Outcome, Recalculation, stored_form
from excel_bridge.workbook_editing.sheets import SheetPart, Value, day_number
from excel_bridge.workbook_editing.structure import MAIN, Structure

Content = str | int | float | Decimal | date | None
DAYS_FROM_1900_TO_1904 = 1462
_WITH_MACROS = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_MOST_CELLS_NAMED = 20


class Saved(NamedTuple):
    data: bytes
    notes: list[str]  # on formulas that have no stored result, or that give an error


class EditedWorkbook(Structure):
    def __init__(self, file: str, parts: Mapping[str, bytes]) -> None:
        super().__init__(Package(parts))
        self.file, self.changes, self.outcome = file, Changes(), Outcome()
        self._merged, self._computed = cache(SheetPart.merged_index), cache(_computed_cells)

    @classmethod
    def open(cls, path: Path, book: Book | None = None) -> "EditedWorkbook":
        """Reading the file as a `book` holds it to the limits. A caller who has done so passes that on."""
        if (book or read_book(path)).kind != "xlsx":
            raise WaccError(tr("{file} is not an xlsx workbook. Save it from Excel as .xlsx or .xlsm.", file=path.name))
        parts = unpack(path.name, read_bytes(path))
        try:
            return cls(path.name, parts)
        except (LookupError, ValueError, StopIteration):
            raise WaccError(tr("{file} is damaged or incomplete. Save or download it again.", file=path.name)) from None

    @property
    def suffix(self) -> str:
        """What its name must end in, or Excel will not open it."""
        return ".xlsm" if "macroEnabled" in self.package.type_of(MAIN) else ".xlsx"

    def sheet(self, title: str) -> SheetPart:
        for sheet in self.sheets:
            if sheet.title.casefold() == title.casefold():
                return sheet
        raise unknown(tr("sheet in {file}:", file=self.file), title, [sheet.title for sheet in self.sheets])

    def _place(self, title: str, cell: str) -> Place:
        at = position(cell)
        if at is None or at[0] >= LAST_ROW or at[1] >= LAST_COLUMN:
            raise WaccError(tr("'{cell}' is not a cell. Write it as H12.", cell=cell))
        return Place(self.sheet(title), at[0] + 1, at[1] + 1)

    def value(self, title: str, cell: str) -> Value:
        """A formula gives its stored result, and a date its day number."""
        sheet, row, column = self._place(title, cell)
        return sheet.value(row, column)

    def has_formula(self, title: str, cell: str) -> bool:
        sheet, row, column = self._place(title, cell)
        return bool(self._computed(sheet).at(row, column))

    def set(self, title: str, cell: str, content: Content) -> None:
        """The cell keeps its format, and text stays text. A formula is never overwritten."""
        place = self._place(title, cell)
        if self.has_formula(title, cell):
            raise Fault(place.cell(self.file), tr("This cell holds a formula, which is never overwritten."))
        for area in self._merged(place.sheet).at(place.row, place.column):
            if place[1:] != area[:2]:
                problem = tr(
                    "This cell is hidden inside merged cells. Use {first}.", first=address(area.top, area.left)
                )
                raise Fault(place.cell(self.file), problem)
        self._write(place, content)

    def _write(self, place: Place, content: Content) -> None:
        sheet, row, column = place
        value, former = self._as_value(place, content), sheet.value(row, column)
        if value == former and type(value) is type(former):
            return
        self.changes.before.setdefault(place, former)
        cell = sheet.cell(row, column).set(t=None, vm=None)
        if isinstance(value, str):
            cell.set(t="inlineStr").body = f"<is>{text_element(value)}</is>"
            if value.startswith(("=", "+", "-", "@")):
                cell.set(s=self.styles.quoted(int(cell.get("s") or 0)))
        elif value is None:
            cell.body = ""
        else:
            kind, text = stored_form(value)
            cell.set(t=kind).body = f"<v>{text}</v>"
            if isinstance(content, date):
                cell.set(s=self.styles.dated(int(cell.get("s") or 0)))
        sheet.put(row, column, cell)

    def _as_value(self, place: Place, content: Content) -> Value:
        if isinstance(content, date):
            return day_number(content) - DAYS_FROM_1900_TO_1904 * self.setting("workbookPr").is_on("date1904")
        if content is None or isinstance(content, str | bool):
            return None if content == "" else content
        if not math.isfinite(content):
            raise Fault(place.cell(self.file), tr("A cell cannot hold {value}.", value=content))
        return float(content)

    def append_rows(self, title: str, rows: Iterable[Sequence[Content]]) -> range:
        """Below the last filled row, from column A. A table that ends there grows. Gives the new rows' numbers."""
        sheet = self.sheet(title)
        first = last = max((row for row, _ in sheet.filled()), default=0)
        for last, contents in enumerate(rows, first + 1):
            for column, content in enumerate(contents, 1):
                cell = sheet.cell(last, column)
                if last > 2 and not cell.get("s"):  # the first row is a heading, whose looks do not go on
                    sheet.put(last, column, cell.set(s=sheet.cell(last - 1, column).get("s") or None))
                self.set(title, address(last, column), content)
        for table in list(self.tables()):
            if table.sheet is sheet and first <= table.area.bottom < last and not table.total_rows:
                tables.lengthen(self, table, last)
        return range(first + 1, last + 1)

    def add_sheet(self, title: str) -> None:
        """An empty sheet behind the others."""
        is_taken = title.casefold() in (tab.title.casefold() for tab in self.tabs)
        if is_taken or not re.fullmatch(r"(?!')[^\\/?*\[\]:\x00-\x1f]{1,31}(?<!')", title):
            raise WaccError(
                tr("{file} cannot get a sheet '{title}'. Choose another name.", file=self.file, title=title)
            )
        xml = f'{DECLARATION}<worksheet xmlns="{self.space}"><sheetData/></worksheet>'
        self.add_tab(
            title, self.package.add("xl/worksheets/sheet.xml", SPREADSHEET_TYPE.format("worksheet"), xml.encode())
        )

    def save(self) -> Saved:
        """Formulas that depend on the changes get a new stored result. All others keep theirs."""
        changed = self.changes.before
        if changed:
            with in_file(self.file):
                tables.follow_headings(self, changed)
            self.outcome = Recalculation(self, self.changes).run()
            touched = {*changed, *self.outcome.cells}
            tables.refresh_pivots(self, touched)
            refresh_charts(self, touched)
            _widen_dimensions(changed)
        if self.outcome.recalculated or self.outcome.left_to_excel:
            self.calculate_on_opening()  # Excel has the last word
        if self.changes.has_moved_rows:
            self.write_calculation_chain()
        if "template" in self.package.type_of(MAIN):
            self.package.set_type(
                MAIN, _WITH_MACROS if self.suffix == ".xlsm" else SPREADSHEET_TYPE.format("sheet.main")
            )
        self.write_parts()
        self.changes = Changes()
        return Saved(packed(self.package.parts), self._notes())

    def _notes(self) -> list[str]:
        notes, errors = [], [f"{place} ({shown})" for place, shown in self.outcome.errors]
        if left := list(map(str, self.outcome.left_to_excel)):
            notes.append(
                tr(
                    "These formulas have no stored result until the workbook is opened and saved in Excel: {cells}.",
                    cells=listed(left),
                )
            )
        return notes + ([tr("These formulas give an error: {cells}.", cells=listed(errors))] if errors else [])


def listed(cells: Sequence[str]) -> str:
    shown, more = ", ".join(cells[:_MOST_CELLS_NAMED]), len(cells) - _MOST_CELLS_NAMED
    return tr("{cells} and {count} more", cells=shown, count=more) if more > 0 else shown


def _computed_cells(sheet: SheetPart) -> AreaIndex[Area]:
    index = AreaIndex[Area]()
    for formula in sheet.formulas().values():
        index.add(formula.area, formula.area)
    return index


def _widen_dimensions(changed: Iterable[Place]) -> None:
    """Some readers stop at the size that a sheet states."""
    corners: dict[SheetPart, list[tuple[int, int]]] = {}
    for sheet, row, column in changed:
        corners.setdefault(sheet, []).append((row, column))
    for sheet, cells in corners.items():

        def widened(stated: Area, cells: list[tuple[int, int]] = cells) -> Area:
            rows, columns = zip(stated[:2], stated[2:], *cells, strict=True)
            return Area(min(rows), min(columns), max(rows), max(columns))

        sheet.frame = edit(sheet.frame, "dimension", lambda own: own.set(ref=widened(Area.of(own.get("ref", "A1")))))
