"""Long ledgers, in which columns give each line its year, period or activity."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TypeVar

from excel_bridge.file_formats.grid import sample_of, text_of
from excel_bridge.submissions.findings import Finding, aside, finding
from excel_bridge.submissions.ledgers.bulk import coded_cells
from excel_bridge.submissions.ledgers.chart import Places
from excel_bridge.submissions.ledgers.coded import Coded
from excel_bridge.submissions.ledgers.dates import moment_of
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.table import Column, Table
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    each,
    grouped,
    take,
    total,
)
from excel_bridge.submissions.ledgers.words import Role
from excel_bridge.submissions.readers.names import activity_of, is_activity_name, year_of

_MOST_LABELS = 200

T = TypeVar("T", bound=Hashable)


@dataclass
class Books:
    """One activity's lines for one year."""

    activity: str | None
    year: int | None
    lines: Ints


class Splitter:
    def __init__(self, table: Table, stated_year: int | None) -> None:
        self._table, self.findings = table, list[Finding]()
        sample = sample_of(range(len(table.rows)))
        self._sample = [line for line in sample if table.accounts[line] and line not in table.totals]
        self._months = self._column(Role.PERIOD, self._is_month, lambda value: bool(moment_of(value)))
        self.years = self._column(Role.YEAR, self._is_year, lambda value: bool(year_of(value) or moment_of(value)))
        if self.years and Role.YEAR not in self.years.heading.roles and stated_year:
            is_year = any(
                str(stated_year) in text for text in self.years.coded.distinct
            )  # cost centres 2010 and 2020 are none
            self.years = self.years if is_year else None
        if self.years is None and self._months and all(self._year(self._months.cells[n]) for n in self._sample):
            self.years = self._months
        self.activities = self._column(Role.ACTIVITY, lambda value: is_activity_name(str(value)), lambda value: True)

    def _column(
        self, role: Role, is_plainly: Callable[[object], bool], may_be: Callable[[object], bool]
    ) -> Column | None:
        """By its heading, or else by what it holds on every line."""
        for column in self._table.labelled(role):
            if any(may_be(column.cells[line]) for line in self._sample if column.texts[line]):
                return column
        for column in self._table.labels:
            is_free = not column.heading.roles & {Role.DETAIL, Role.ENTITY, Role.COUNT} or role is Role.ACTIVITY
            values = {column.cells[line] for line in self._sample}
            if is_free and 0 < len(values) < _MOST_LABELS and all(map(is_plainly, values)):
                return column
        return None

    def _is_year(self, value: object) -> bool:
        return bool(re.fullmatch(r"(?i)(?:fy|bj)? ?(?:199[0-9]|20[0-9]{2})(?:\.0)?", str(value)))

    def _is_month(self, value: object) -> bool:
        if not isinstance(value, date) and not re.fullmatch(r"[0-9]{1,4}([-/.][0-9]{1,4}){1,2}", str(value)):
            return False
        moment = moment_of(value)
        # A print date on every line is no period, even if it ends a month.
        return bool(
            moment
            and moment.year
            and moment.last
            and moment.ends_month
            and (moment.last == 12 or not moment.day or self._is_varied(value))
        )

    def _is_varied(self, value: object) -> bool:
        column = next(own for own in self._table.labels if any(own.cells[line] == value for line in self._sample))
        return len({column.cells[line] for line in self._sample}) > 1

    def _year(self, value: object) -> int | None:
        found = year_of(value) if self._is_year(value) else moment_of(value) or year_of(value)
        return found.year if found else None

    def split(self) -> list[Books]:
        table = self._table
        if not self.years and not self.activities:
            return [Books(None, None, table.lines)]
        years = self._labels(self.years, self._year, "year-unreadable")
        activities = self._labels(self.activities, lambda value: activity_of(str(value)), "activity-unknown")
        keys = each(lambda activity, year: activity * len(years.distinct) + year, activities.codes, years.codes)
        books = [Books(activities[lines[0]], years[lines[0]], lines) for lines in grouped(table.lines, keys)]
        return [own for own in books if (own.year or not self.years) and (own.activity or not self.activities)]

    def _labels(self, column: Column | None, read: Callable[[object], T | None], rule: str) -> Coded[T | None]:
        """A total's line, or a merged cell, belongs with the line above."""
        table = self._table
        if column is None:
            return Coded([None], array("b", bytes(len(table.rows))))
        cells = coded_cells(column.cells)
        labels = cells.map(lambda value: None if value is None else read(value))
        carried: dict[int, T | None] = {}
        for line in labels.where(table.lines, lambda label: not label):
            is_account = table.accounts[line] and line not in table.totals
            if line and (
                not is_account
                or line in table.inherited
                or table.sheet.heading(table.rows[line], column.index) != cells[line]
            ):
                carried[line] = carried.get(line - 1, labels[line - 1])
            if not carried.get(line) and is_account and any(own.steps[line] for own in table.amounts):
                self.findings.append(finding(rule, table.cell(line, column), held=aside(column.texts[line])))
        return labels.with_(carried)

    @cached_property
    def _periods(self) -> Coded[tuple[int, int] | None]:
        """Each line's last month, and the period's own number, which may be past twelve."""

        def period_of(value: object) -> tuple[int, int] | None:
            if (moment := moment_of(value)) and moment.last is not None:
                return moment.last, int(text) if (text := text_of(value)).isdigit() else 0
            return None

        return coded_cells(self._months.cells if self._months else ()).map(period_of)

    def year_end(self, lines: Ints, values: Ints, places: Places) -> tuple[Ints, Period | None]:
        """Rows by period hold either movements, which add up, or balances, of which the last count."""
        if not (column := self._months):
            return lines, None
        carried: dict[int, tuple[int, int] | None] = {}
        for line in self._periods.where(lines, lambda period: period is None):
            at = bisect_left(lines, line)
            carried[line] = carried.get(lines[at - 1], self._periods[lines[at - 1]]) if at else (0, 0)
        periods = self._periods.with_(carried)
        by_period = {periods[own[0]] or (0, 0): own for own in grouped(lines, take(periods.codes, lines))}
        stocks = each(lambda value, is_stock: abs(value) * is_stock, values, places.each(lambda own: not own.is_result))
        sizes = {key: total(stocks, own) for key, own in by_period.items()}
        last = max(by_period)
        are_balances = 2 * sizes[last] > max(sizes.values()) and 2 * min(sizes.values()) > max(sizes.values())
        cell = self._table.cell(by_period[last][0], column)
        covered = Period(None, None, last[0], text=column.texts[by_period[last][0]], at=(cell.row, cell.column))
        return by_period[last] if are_balances else lines, covered if last[0] else None
