"""The tests that a year of a ledger must pass."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.findings import Finding, finding, quoted
from excel_bridge.submissions.ledgers.chart import REVENUE, SUSPENSE
from excel_bridge.submissions.ledgers.doubling import is_counted_twice, second_ledger
from excel_bridge.submissions.ledgers.explaining import row_numbers
from excel_bridge.submissions.ledgers.measures import Measure
from excel_bridge.submissions.ledgers.runs import same
from excel_bridge.submissions.ledgers.soundness import Soundness
from excel_bridge.submissions.ledgers.table import in_euros
from excel_bridge.submissions.ledgers.total_checks import TotalChecks
from excel_bridge.submissions.ledgers.vectors import among, total, without
from excel_bridge.submissions.ledgers.words import Role
from excel_bridge.submissions.ledgers.year import Year
from excel_bridge.submissions.notes import note

_MOST_FINDINGS = 20  # of one kind
_SUM_RULES = ("trial-balance-differs", "ledger-total-differs", "ledger-row-unread")


class Proof:
    def __init__(self, year: Year) -> None:
        self._year, self._table, self._closing = year, year.table, year.closing
        self._measure, self._values = year.measure, year.values
        self._sifting, self._balances = year.sifting, year.balances
        self.totals = TotalChecks(year)

    def errors(self) -> list[Finding]:
        """The first cause only, as it makes all later tests meaningless."""
        of_cells = (self._bad_cells, self._twice_mapped, self._bad_rows)
        of_kind = (self._other_books, self._wrong_period, self._not_balances)
        of_sums = (self.totals.findings, self._unbalanced, self._doubled, self._unplaced, self._earlier_results)
        for test in (*of_cells, *of_kind, *of_sums):
            if found := list(islice(test(), _MOST_FINDINGS)):
                return [self._with_blanks(found[0]), *found[1:]]
        return []

    def _with_blanks(self, found: Finding) -> Finding:
        """An amount that was wiped out shows only in a sum, far from its own cell."""
        if found.rule not in _SUM_RULES or not 0 < len(lines := self._year.blank_lines()) <= _MOST_FINDINGS:
            return found
        cells = [self._year.cell(line) for line in lines]
        advice = note("blank_first", cells=", ".join(cell.address for cell in cells))
        return replace(found, related=[*found.related, *cells], advice=advice)

    def _bad_cells(self) -> Iterator[Finding]:
        table = self._table
        for column in self._measure.columns:
            for line in among(column.problems, self._year.lines):
                if line not in table.totals:
                    problem = column.problems[line]
                    readings = " / ".join(map(str, problem.readings))
                    name = table.accounts[line] or quoted(table.words_on(line))
                    yield self._finding(
                        problem.kind, table.cell(line, column), name=name, text=quoted(problem.shown), readings=readings
                    )

    def _twice_mapped(self) -> Iterator[Finding]:
        for account in self._balances.accounts(lambda own: len(own.place.lines) > 1):
            first, second = (f"{own.written} → {', '.join(own.targets)}" for own in account.place.lines[:2])
            cell = self._table.cell(account.line, self._table.key)
            yield finding("account-mapped-twice", cell, text=account.number, first=first, second=second)

    def _bad_rows(self) -> Iterator[Finding]:
        for identity in (own for own in self._closing.identities if own.failures):
            counted = without(self._year.lines, [*self._sifting.totals, *self._sifting.unexplained])
            for line in among(identity.failures, counted):
                expected = in_euros(identity.opening.values[line] + identity.movement.values[line])
                related = [self._year.cell(line, own) for own in identity[:2]]
                fields = {
                    "text": self._table.accounts[line],
                    "value": in_euros(self._values[line]),
                    "expected": expected,
                }
                yield self._finding("ledger-row-differs", self._year.cell(line), related, **fields)

    def _other_books(self) -> Iterator[Finding]:
        if (line := second_ledger(self._balances)) is not None:
            rule = "ledger-counted-twice" if is_counted_twice(self._balances) else "ledger-several"
            yield self._finding(rule, self._table.cell(line, self._table.key))

    def _wrong_period(self) -> Iterator[Finding]:
        period = self._year.period
        runs_on = Role.CUMULATIVE in self._measure.roles or self._revenue_differs()
        if period.ends_early or (period.months or 0) > 12 or (period.starts_late and not runs_on):
            cell = self._table.sheet.cell(*period.at) if period.at else self._table.anchor
            yield self._finding("ledger-part-year", cell, text=quoted(period.text))

    def _not_balances(self) -> Iterator[Finding]:
        balances, closing, measure = self._balances, self._closing, self._measure
        is_opened = bool(closing.opening and any(closing.opening.values)) and bool(closing.identities or measure.parts)
        is_named = measure.roles & {Role.BALANCE, Role.CLOSING, Role.CUMULATIVE}
        is_gross = self._year.ledger.content.is_gross(measure) and not is_named
        if not self._sifting.adds_to_zero and not same(total(balances.amounts), 0):
            return
        soundness = Soundness(balances)
        foreign = soundness.foreign_accounts(is_reversed=measure.signs == "reversed")
        are_movements = not is_opened and not closing.is_chosen and soundness.are_movements(is_gross)
        if foreign and (not are_movements or soundness.is_plainly_foreign):
            cells = [self._table.cell(account.line, self._table.key) for account in foreign[:_MOST_FINDINGS]]
            numbers = ", ".join(account.number for account in foreign[:5])
            yield finding("ledger-chart-unknown", cells[0], cells[1:], text=numbers, count=len(foreign))
        elif are_movements:
            yield finding("ledger-movements-only", self._year.heading, columns=measure.name)
        elif not balances.has_balance_sheet:
            yield self._finding("ledger-incomplete", self._table.anchor)

    def _unbalanced(self) -> Iterator[Finding]:
        if not self._sifting.adds_to_zero:
            yield self._finding("trial-balance-differs", self._table.anchor, difference=in_euros(self._sifting.net))

    def _doubled(self) -> Iterator[Finding]:
        if self._sifting.is_doubtful or is_counted_twice(self._balances):
            yield self._finding("ledger-counted-twice", self._table.anchor)

    def _unplaced(self) -> Iterator[Finding]:
        for account in self._balances.accounts(lambda own: own.place.rubric is None and own.amount):
            yield finding("account-unknown", self._year.cell(account.line), text=account.number)

    def _revenue(self, measure: Measure) -> int:
        lines = self._year.places.where(self._sifting.leaves, lambda place: place.rubric in REVENUE)
        return -total(measure.values, lines)

    def _revenue_differs(self) -> bool:
        movement = self._closing.movement
        return (
            bool(movement)
            and self._balances.has_result
            and not same(self._revenue(self._measure), self._revenue(movement or self._measure))
        )

    def _earlier_results(self) -> Iterator[Finding]:
        """Classes 6 and 7 that were never closed hold several years; the movements of one month do not show that."""
        movement, period = self._closing.movement, self._year.period
        if not movement or self._year.ledger.revenue or self._closing.is_chosen or not self._balances.has_result:
            return
        value, moved = self._revenue(self._measure), self._revenue(movement)
        spans_years = len({part.period.year for part in movement.parts if not part.period.last} - {None}) > 1
        is_partial = period.starts_late or movement.period.starts_late or (movement.period.first or 1) > 1
        is_whole = 12 in (period.months, movement.period.months) and Role.PERIOD not in movement.roles
        if spans_years or (
            self._revenue_differs() and not is_partial and value > moved > 0 and (is_whole or moved > 0.3 * value)
        ):
            fields = {"value": in_euros(value), "expected": in_euros(moved)}
            yield self._finding("ledger-revenue-unclear", self._year.heading, **fields)

    def warnings(self) -> Iterator[Finding]:
        table, balances = self._table, self._balances
        for number, _, amount, line in balances.accounts(lambda own: own.place.rubric == SUSPENSE and own.amount):
            rubric, cell = "490/1" if amount > 0 else "492/3", self._year.cell(line)
            yield self._finding("suspense-account", cell, text=number, value=in_euros(abs(amount)), rubric=rubric)
        if cells := [self._year.cell(line) for line in self._sifting.unexplained]:
            yield self._finding(
                "ledger-total-unchecked",
                cells[0],
                cells[1:_MOST_FINDINGS],
                rows=row_numbers(table, self._sifting.unexplained),
            )
        if self._year.period.is_broken_year:
            yield self._finding(
                "broken-year", table.sheet.cell(*self._year.period.at) if self._year.period.at else self._year.heading
            )

    def _finding(self, rule: str, cell: Cell, related: Sequence[Cell] = (), /, **fields: object) -> Finding:
        return finding(rule, cell, related, year=self._year.year, **fields)
