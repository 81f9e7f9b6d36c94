"""Turning one sheet's cells into amounts, with a finding for each cell that is no amount."""

import re
from collections.abc import Iterable
from decimal import Decimal

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.numbers import plain
from excel_bridge.engine.text import Text
from excel_bridge.engine.units import Unit, parse_value
from excel_bridge.file_formats.cell_numbers import NotANumber, number_in, table_mark
from excel_bridge.file_formats.grid import Cell, Position, Sheet, is_blank, text_of
from excel_bridge.submissions.accounts import CLAIM, Accounts, Amount, code_name, code_unit
from excel_bridge.submissions.findings import Finding, finding, quoted

_EXTERNAL = re.compile(r"\[[0-9]+\]|\[[^\]]+\.xl\w+\]|file:")


class Collector:
    def __init__(self, sheet: Sheet, scale: Decimal, values: Iterable[object]) -> None:
        """`values` are all the cells that should be amounts: together they settle the decimal mark."""
        self.sheet, self.scale = sheet, scale
        self.mark = table_mark(values)
        self.accounts: dict[str | None, Accounts] = {}
        self.findings: list[Finding] = []
        self.notes: list[Text] = []
        # What only a ledger tells.
        self.mapping_lines: set[object] = set()
        self.names_euros = self.is_whole_ledger = False
        self._read: list[Position] = []

    def doubt_all(self) -> None:
        """For a cause, such as an unknown unit, that touches every amount of the sheet."""
        for accounts in self.accounts.values():
            accounts.faulty.update(accounts.amounts)
            accounts.spoilt_years |= accounts.closed_years

    def saw(self, cells: Iterable[Cell]) -> None:
        """Cells that were read as amounts without `number`."""
        sheet = self.sheet
        if sheet.hidden or sheet.hidden_rows or sheet.hidden_columns or sheet.formulas:
            self._read += [(cell.row, cell.column) for cell in cells]

    def of(self, activity: str | None, anchor: Cell) -> Accounts:
        if activity not in self.accounts:
            self.accounts[activity] = Accounts(activity, anchor)
        return self.accounts[activity]

    def report(self, rule: str, row: int, column: int, /, **fields: object) -> None:
        self.findings.append(finding(rule, self.sheet.cell(row, column), **fields))

    def number(self, row: int, column: int) -> Decimal | NotANumber | None:
        """In the sheet's own unit."""
        number = number_in(self.sheet.value(row, column), self.mark)
        if number and isinstance(number, Decimal):
            self._read.append((row, column))
        return number

    def refuse(self, problem: NotANumber, row: int, column: int, name: Text | str, year: int) -> None:
        readings = " / ".join(map(plain, problem.readings))
        self.report(problem.kind, row, column, name=name, year=year, text=quoted(problem.shown), readings=readings)

    def take(self, accounts: Accounts, code: str, year: int, row: int, column: int, sign: int = 1) -> None:
        cell, key = self.sheet.cell(row, column), (code, year)
        unit = code_unit(code)
        number = self.number(row, column) if unit is Unit.AMOUNT else self.in_unit(row, column, unit)
        if number is None:
            accounts.blanks[key] = cell
        elif isinstance(number, NotANumber):
            self.refuse(number, row, column, code_name(code), year)
            accounts.faulty.add(key)
        else:
            accounts.amounts[key] = Amount(sign * number * (self.scale if unit is Unit.AMOUNT else 1), (cell,))

    def in_unit(self, row: int, column: int, unit: Unit) -> Decimal | NotANumber | None:
        value = self.sheet.value(row, column)
        try:
            return None if is_blank(value) else parse_value(value, unit, "")
        except WaccError:
            return NotANumber("text-cell", text_of(value))

    def finish(self) -> None:
        """What a reviewer of the sheet would not see, once for each kind."""
        sheet = self.sheet
        for accounts in self.accounts.values():
            scaled = (a.value / self.scale for (c, _), a in accounts.amounts.items() if not c.startswith(CLAIM))
            places = max((len(plain(value).partition(".")[2]) for value in scaled), default=0)
            accounts.rounding_step = self.scale.scaleb(-places)
        hidden = [
            at for at in self._read if sheet.hidden or at[0] in sheet.hidden_rows or at[1] in sheet.hidden_columns
        ]
        linked = [at for at in self._read if _EXTERNAL.search(sheet.formulas.get(at, ""))] if sheet.formulas else []
        for rule, positions in (("hidden-amounts", hidden), ("external-link", linked)):
            if cells := [sheet.cell(*at) for at in positions]:
                self.findings.append(finding(rule, cells[0], cells[1:], count=len(cells)))
