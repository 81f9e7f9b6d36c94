"""One reader for dated series. It says what it found, and asks where a file leaves a doubt."""

import os
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.cell_numbers import NotANumber, number_in, table_mark
from excel_bridge.file_formats.grid import Cell, TurnedSheet, is_blank, text_of
from excel_bridge.file_formats.reading import read_book
from excel_bridge.market import units
from excel_bridge.market.choosing import Chooser, Entry, entries_of
from excel_bridge.market.series import Series
from excel_bridge.market.strays import with_strays_marked
from excel_bridge.market.table import DatedTable, find_tables
from excel_bridge.market.table_days import date_order, days_of
from excel_bridge.market.values import bare

_CHOICES = {"unit": ("percent", "fraction", "number"), "date_order": ("dmy", "mdy"), "decimal": (".", ",")}
_PACKED = (".gz", ".zip", ".7z")


@dataclass(frozen=True)
class Hints:
    """What the user says where the file does not."""

    unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise unknown("--" + name.replace("_", "-"), getattr(self, name), choices)


class SeriesFile:
    def __init__(self, path: str | os.PathLike[str], hints: Hints | None = None) -> None:
        if Path(path).suffix.lower() in _PACKED:
            raise WaccError(
                tr("{file} is a compressed archive. Unpack it, and give the file inside.", file=Path(path).name)
            )
        self.book, self.hints = read_book(path), hints or Hints()
        self.name = self.book.path.name
        self.tables = [table for sheet in self.book.sheets for table in find_tables(sheet)]
        if not self.tables:
            raise WaccError(
                tr(
                    "{file} holds no dated series. It needs a column or a row of dates, with values beside.",
                    file=self.name,
                )
            )
        self.entries = entries_of(self.tables)
        self.names, self.chooser = list(self.entries), Chooser(self.name, self.entries)
        self.table = self.tables[0]  # that of the series that was read last
        self.found: dict[str, str] = {"file": self.name}
        if self.book.kind == "csv":
            separator = str(self.book.separator).replace("\t", "tab")
            self.found |= {"encoding": str(self.book.encoding), "separator": separator}
        self._marks: dict[DatedTable, str | None] = {}
        self._days: dict[DatedTable, tuple[str | None, dict[int, date]]] = {}
        self._read: dict[tuple[str, str | None], Series] = {}

    @property
    def close(self) -> str | None:
        """In a file of one security's open, high, low and close: the column to use."""
        found = self.chooser.narrowed(self.names)
        return found[0] if len(found) == 1 < len(self.names) else None

    @property
    def main_names(self) -> list[str]:
        """All series but the opens, highs, lows and volumes beside a close."""
        return self.distinct(self.chooser.narrowed(self.names))

    def matches(self, text: str) -> list[str]:
        return self.chooser.matches(text)

    def candidates(self, text: str | None) -> list[str]:
        return self.distinct(self.chooser.narrowed(self.matches(text))) if text else self.main_names

    def choose(self, text: str | None, option: str | None = None) -> str:
        if len(found := self.candidates(text)) != 1:
            raise self.chooser.question(found, text, option or f"--series {tr('TEXT')}")
        return found[0]

    def distinct(self, names: list[str]) -> list[str]:
        """A copy of a series on another sheet is no other series."""
        if len(names) != 2 or len({self.entries[name].key for name in names}) > 1:
            return names
        one, other = map(self._series, names)
        return names[:1] if one.values.equals(other.values) and not other.problems else names

    def levels(self, name: str) -> Series:
        """The numbers as they are written."""
        return self._noted(self._series(name))

    def rates(self, name: str, must_be_rate: bool = True) -> Series:
        """As fractions."""
        series = with_strays_marked(self._noted(self._series(name, is_rate=must_be_rate)))
        self.found["unit"] = unit = self.hints.unit or units.unit_of(self.entries[name], series)
        names = {"file": self.name, "series": name}
        if unit == "number" and must_be_rate:
            raise WaccError(tr("{file}: {series} does not look like a yield. Check the file and the series.", **names))
        if unit == "fraction" and series.values.abs().max() > 1:
            raise WaccError(tr("{file}: {series} would be over 100% as a fraction. Use --unit percent.", **names))
        divisor = units.PARTS.get(unit, 1)
        return replace(series, values=series.values / divisor, divisor=divisor, is_rate=unit != "number")

    def _noted(self, series: Series) -> Series:
        self.table = table = self.entries[series.name].table
        if self.book.kind != "csv":
            self.found["sheet"] = table.sheet.name
        if table.header_row is not None and not isinstance(table.sheet, TurnedSheet):
            self.found["header_row"] = str(table.sheet.cell(table.header_row, 0).row + 1)
        self.found |= {"dates": table.place(table.date_column), "series": series.name}
        return series

    def _series(self, name: str, is_rate: bool = False) -> Series:
        entry = self.entries[name]
        table, sheet, (column, rows) = entry.table, entry.table.sheet, entry.table.series[entry.key]
        days, mark = self._dates(table), self._mark(entry, is_rate)
        if (name, mark) in self._read:
            return self._read[name, mark]
        entries: list[tuple[date, float | str, Cell]] = []
        skipped = {}
        for row in rows:
            written = sheet.value(row, column)
            if (number := number_in(bare(written, table.has_flags), mark)) is not None:
                value = _problem(number) if isinstance(number, NotANumber) else float(number)
                entries.append((days[row], value, sheet.cell(row, column)))
            elif not is_blank(written):
                skipped[days[row]] = text_of(written)
        return self._read.setdefault((name, mark), replace(Series.of(name, self.name, entries), skipped=skipped))

    def _mark(self, entry: Entry, is_rate: bool) -> str | None:
        table, sheet = entry.table, entry.table.sheet
        if table not in self._marks:
            columns = {column for column, _ in table.series.values()}
            cells = {sheet.value(row, column) for row in table.dates for column in columns}
            texts = {text for cell in cells if isinstance(text := bare(cell, table.has_flags), str)}
            is_english = (self.book.separator == "," or table.has_flags) and not any("," in own for own in texts)
            self._marks[table] = self.hints.decimal or table_mark(texts) or ("." if is_english else None)
        mark = self._marks[table]
        if not mark and (is_rate or units.says_percent(entry)) and not units.says_basis_points(entry):
            column, rows = table.series[entry.key]  # no yield is 2,715 percent
            used = {own for row in rows if isinstance(text := bare(sheet.value(row, column)), str) for own in text}
            mark = next(iter(marks)) if len(marks := used & {".", ","}) == 1 else None
        if mark:
            self.found["decimal_mark"] = mark
        return mark

    def _dates(self, table: DatedTable) -> dict[int, date]:
        if table not in self._days:
            order = date_order(self.book, table, self.hints.date_order)
            self._days[table] = order, days_of(table, order)
        order, days = self._days[table]
        self.found["date_order"] = order or "as written"
        return days


def _problem(number: NotANumber) -> str:
    if number.readings:
        return tr("'{text}' can be read in two ways. Add --decimal . or --decimal , to say.", text=number.shown)
    return tr("'{text}' is not a number. Correct or empty it.", text=number.shown)
