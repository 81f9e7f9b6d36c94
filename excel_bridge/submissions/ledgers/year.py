"""One year of a ledger: its accounts, and the amounts that they give."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from excel_bridge.engine.text import Text
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.accounts import Accounts, Amount, Cells
from excel_bridge.submissions.findings import quoted, shown
from excel_bridge.submissions.ledgers.balances import Balances, Group
from excel_bridge.submissions.ledgers.chart import OFF_BALANCE, REVENUE, Place, Places
from excel_bridge.submissions.ledgers.closing import Closing
from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.explaining import row_numbers
from excel_bridge.submissions.ledgers.measures import Measure
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.rollup import Rubrics
from excel_bridge.submissions.ledgers.runs import same
from excel_bridge.submissions.ledgers.table import Table, in_euros
from excel_bridge.submissions.ledgers.totals import Sifter
from excel_bridge.submissions.ledgers.vectors import Ints, each, having, take, total, where, without
from excel_bridge.submissions.notes import note

CARRIED_OVER = ("20", "21", "22", "23", "24", "25", "26", "27", "22/27", "28", "29")  # no appropriation changes these


@dataclass(frozen=True)
class Ledger:
    """What the years of one table share."""

    table: Table
    places: Places
    content: Content
    revenue: str | None  # what a mapping says holds the year's revenue


class Year:
    def __init__(self, ledger: Ledger, closing: Closing, lines: Ints, year: int, period: Period) -> None:
        self.ledger, self.table, self.closing = ledger, ledger.table, closing
        self.lines, self.year, self.period = lines, year, period
        self.measure, self.values = closing.measure, closing.measure.values
        self.places = ledger.places
        self.sifting = Sifter(self.table, self.places, self.values, lines).sift()
        self._set_class_0_aside()
        self.balances = Balances(self.table, self.places, self.values, self.sifting.leaves)
        self.heading = self.table.sheet.cell(*self.measure.columns[-1 if self.measure.parts else 0].heading.at)

    def _set_class_0_aside(self) -> None:
        """Off-balance accounts that lost their first zero are too short, and cancel out."""
        table, leaves = self.table, self.sifting.leaves
        short = where(leaves, lambda length: (length > 0) & (length < table.usual_length), table.numbering.lengths)
        short = self.places.where(short, lambda place: not place.lines)
        fits = table.padded_to or all(len(table.accounts[line]) >= max(table.usual_length - 2, 3) for line in short)
        if fits and 1 < len(short) <= len(leaves) / 4 and same(total(self.values, short), 0):
            self.places = self.places.with_(dict.fromkeys(short, Place(OFF_BALANCE)))

    def cell(self, line: int, measure: Measure | None = None) -> Cell:
        return self.table.cell(line, (measure or self.measure).column_of(line))

    def blank_lines(self) -> Ints:
        """The accounts that have nothing where their balance belongs. Packages often print zero so."""
        table = self.table
        lines = where(
            self.lines, lambda value, is_stem: (value == 0) & (is_stem == 0), self.values, table.numbering.is_stem
        )
        lines = without(having(lines, table.numbering.lengths), {*table.totals, *(own - 1 for own in table.inherited)})
        for column in self.measure.columns:
            texts = table.sheet.texts(column.index, take(table.rows, lines))
            lines = [line for line, text in zip(lines, texts, strict=True) if not text]
        return lines

    def notes(self) -> Iterator[Text]:
        table, sifting, balances = self.table, self.sifting, self.balances
        if sifting.totals:
            yield note("totals", year=self.year or "?", rows=row_numbers(table, sifting.totals))
        if split := total(each(lambda count: count > 1, balances.line_counts)):
            yield note("split", count=split)
        if aside := self.places.where(sifting.leaves, lambda place: not place.counts):
            yield note("off_balance", rows=row_numbers(table, aside))
        for account in balances.accounts(lambda own: own.place.is_technical and not own.place.is_mapped):
            name = account.number or quoted(table.words_on(account.line))
            yield note("technical", account=name, value=shown(in_euros(-account.amount)))
        if mapped := self.places.where(sifting.leaves, lambda place: place.lines):
            yield note("mapped", rows=row_numbers(table, mapped))
        yield note("zero", year=self.year or "?", count=len(balances))
        if blanks := self.blank_lines():
            yield note("blank", year=self.year or "?", rows=row_numbers(table, blanks))
        result = -balances.sum(lambda own: own.place.is_result)
        yield note("result", value=shown(in_euros(result))) if balances.has_result else note("closed")

    def put_in(self, accounts: Accounts) -> Cells:
        """Gives the cells that the amounts came from."""
        balances, year, closing = self.balances, self.year, self.closing
        moved = closing.movement if self.ledger.revenue == "movements" else None
        rubrics = Rubrics(balances, moved.values if moved else None)
        for code, steps in rubrics.amounts.items():
            accounts.amounts[code, year] = Amount(in_euros(steps), Cells(partial(self._cells, rubrics.groups[code])))
        accounts.unreported.update((code, year) for code in rubrics.unsplit)
        if not balances.has_result:
            accounts.closed_ledgers[year] = self.table.anchor
            accounts.unreported.update((code, year) for code in (*REVENUE, "70/76A"))
        if (
            (opening := closing.opening)
            and any(opening.values)
            and not opening.faulty
            and not self.ledger.content.has_result(opening)
        ):
            leaves = Sifter(self.table, self.places, opening.values, self.lines, self.sifting.leaves).sift().leaves
            opened = Rubrics(Balances(self.table, self.places, opening.values, leaves)).amounts
            heading = self.table.sheet.cell(*opening.columns[0].heading.at)
            accounts.openings.update(
                {
                    (code, year): Amount(in_euros(opened.get(code, 0)), [heading])
                    for code in CARRIED_OVER
                    if code in opened or code in rubrics.amounts
                }
            )
        return Cells(partial(self._cells, [balances.groups]))

    def _cells(self, parts: list[list[Group]]) -> Iterator[Cell]:
        file, name, rows = self.table.sheet.file, self.table.sheet.name, self.table.rows
        for lines in map(self.balances.lines_of, filter(None, parts)):
            yield from (
                Cell(file, name, rows[line], own.index)
                for line in lines
                for own in self.measure.columns
                if own.steps[line]
            )
