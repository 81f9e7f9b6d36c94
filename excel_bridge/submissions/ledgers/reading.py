"""A sheet's ledgers to accounts, with findings and an account of the reading."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from excel_bridge.file_formats.grid import Sheet, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.submissions.accounts import UNKNOWN_YEAR
from excel_bridge.submissions.findings import finding, quoted
from excel_bridge.submissions.ledgers.account_column import accounts_in
from excel_bridge.submissions.ledgers.books import Books, Splitter
from excel_bridge.submissions.ledgers.chart import places_of
from excel_bridge.submissions.ledgers.chosen import chosen_closing
from excel_bridge.submissions.ledgers.closing import Closing, ClosingChooser
from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.coverage import covered_by
from excel_bridge.submissions.ledgers.dating import Dating
from excel_bridge.submissions.ledgers.explaining import closing_notes, layout_notes
from excel_bridge.submissions.ledgers.lines import read_lines
from excel_bridge.submissions.ledgers.locating import is_ledger, key_columns, locate
from excel_bridge.submissions.ledgers.measures import Unclear
from excel_bridge.submissions.ledgers.overrule import Overrule
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.proof import Proof
from excel_bridge.submissions.ledgers.sections import activity_in_titles, sections_of
from excel_bridge.submissions.ledgers.signs import SignReader
from excel_bridge.submissions.ledgers.table import Table
from excel_bridge.submissions.ledgers.titles import period_of_sheet, stated_periods, title_lines
from excel_bridge.submissions.ledgers.vectors import counts_by, select
from excel_bridge.submissions.ledgers.wishes import Wishes
from excel_bridge.submissions.ledgers.words import FOREIGN_CURRENCY, OPENING_TITLE, Role
from excel_bridge.submissions.ledgers.year import Ledger, Year
from excel_bridge.submissions.notes import note
from excel_bridge.submissions.readers.collector import Collector

_MOST_KEYS_TRIED = 3


def find_ledgers(sheet: Sheet, overrule: Overrule) -> Iterator[Layout]:
    """The layouts that may be the sheet's ledger, the likeliest first."""
    for key in key_columns(sheet)[:_MOST_KEYS_TRIED] if overrule.account is None else [overrule.account]:
        if (layout := locate(sheet, key)) and (overrule.account is not None or is_ledger(sheet, layout)):
            yield layout


def read_ledger(sheet: Sheet, layout: Layout, wishes: Wishes, scale: Decimal, activity: str | None) -> list[Collector]:
    """A collector for each ledger on the sheet. `activity` is the one that the sheet's name gives."""
    accounts = accounts_in(sheet.column(layout.key, range(len(sheet.rows))))
    tables = [
        read_lines(sheet, own, accounts, scale, wishes.overrule.columns) for own in sections_of(sheet, layout, accounts)
    ]
    stated = period_of_sheet(sheet, title_lines(sheet, layout))
    return [_Reader(table, wishes, scale).read(activity, stated, is_alone=len(tables) == 1) for table in tables]


class _Reader:
    def __init__(self, table: Table, wishes: Wishes, scale: Decimal) -> None:
        self._table, sheet, layout = table, table.sheet, table.layout
        self._sheet, self._layout, self._wishes, self._overrule = sheet, layout, wishes, wishes.overrule
        self._places = places_of(self._table, wishes.accounts)
        self._titles = title_lines(sheet, layout)
        self._splitter = Splitter(self._table, period_of_sheet(sheet, self._titles).year)
        self._collector = Collector(sheet, scale, ())

    def read(self, activity: str | None, stated: Period, *, is_alone: bool) -> Collector:
        table, collector = self._table, self._collector
        titled = activity_in_titles(self._sheet, self._layout)
        self._activity = self._overrule.activity or (activity or titled if is_alone else titled or activity)
        own = period_of_sheet(self._sheet, self._titles)
        self._stated = own if own.year or is_alone else own._replace(year=stated.year)
        collector.is_whole_ledger = {"1", "2", "4"} <= {head[:1] for head in table.numbering.heads.distinct}
        books = self._splitter.split()
        collector.findings += self._splitter.findings
        ledger = Ledger(table, self._places, Content(table, self._places), self._overrule.revenue)
        signs = SignReader(table, self._places, books[0].lines if books else [])
        measures = [] if self._overrule.columns else signs.measures(table.amounts)
        self._dating = Dating(measures, stated_periods(self._titles), self._stated, self._overrule.year)
        try:
            if self._overrule.columns:
                closings = [chosen_closing(table, self._overrule, signs)]
            else:
                closings = ClosingChooser(ledger.content, self._stated).choose(measures)
            self._check_not_opening(closings)
        except Unclear as unclear:
            self._refuse(unclear, books)
            return collector
        collector.notes += layout_notes(table, closings)
        has_years = len(books) > 1 and self._splitter.years  # the year before then has lines of its own
        for own_books, closing in product(books, closings):
            if not (closing.years_back and has_years):
                self._read_year(ledger, own_books, closing, closings)
        self._check_currency(closings)
        collector.finish()
        return collector

    def _check_not_opening(self, closings: list[Closing]) -> None:
        """An opening balance sheet looks just like a closed ledger, but is a year older."""
        measure, stated = closings[0].measure, stated_periods(self._titles)
        if closings[0].is_chosen:
            if Role.OPENING in measure.roles and not measure.parts:
                self._collector.report("ledger-column-doubtful", *measure.columns[0].heading.at, columns=measure.name)
        elif not (closings[0].opening or Role.CLOSING in measure.roles):
            names = [
                self._sheet.name,
                self._sheet.file,
                *(text_of(value) for _, values in self._titles for value in values),
            ]
            only_starts = any(own.is_start for own in stated) and not any(
                own.last for own in (*stated, measure.period) if own.weight
            )
            if only_starts or any(map(OPENING_TITLE.match, names)):
                raise Unclear("ledger-no-closing", [measure])

    def _refuse(self, unclear: Unclear, books: list[Books]) -> None:
        cells = [self._sheet.cell(*own.columns[0].heading.at) for own in unclear.measures] or [self._table.anchor]
        names = "; ".join(own.name for own in unclear.measures[:4])
        self._collector.findings.append(finding(unclear.rule, cells[0], cells[1:], columns=names))
        self._collector.notes += layout_notes(self._table, [])
        for own in books:
            year = own.year or self._dating.source(None).year or UNKNOWN_YEAR
            self._spoil(own.activity or self._activity, year)

    def _spoil(self, activity: str | None, year: int) -> None:
        accounts = self._collector.of(activity, self._table.anchor)
        accounts.columns.setdefault(year, accounts.anchor)
        accounts.spoilt_years.add(year)
        accounts.faulty.update((code, year) for code in ("20/58", *self._wishes.accounts.items))

    def _read_year(self, ledger: Ledger, books: Books, closing: Closing, closings: list[Closing]) -> None:
        collector = self._collector
        year = books.year or self._dating.source(closing).year or UNKNOWN_YEAR
        year -= closing.years_back if year else 0
        lines, months = self._splitter.year_end(books.lines, closing.measure.values, self._places)
        period = Period() if self._overrule.period else months or covered_by(closing, self._stated, closings)
        if not any(closing.measure.values[line] or line in closing.measure.faulty for line in lines) or (
            closing.years_back and not year
        ):
            return
        read = Year(ledger, closing, lines, year, period)
        proof = Proof(read)
        errors, activity = proof.errors(), books.activity or closing.measure.activity or self._activity
        collector.notes += closing_notes(closing, year or "?")
        if books.year and self._splitter.years:
            collector.notes.append(note("year_column", year=year, column=quoted(self._splitter.years.heading.text)))
        elif year:
            collector.notes.append(self._dating.note(self._sheet, closing, year))
        collector.findings += [found for found in errors if found not in collector.findings]
        if errors or self._splitter.findings:
            self._spoil(activity, year)
            return
        accounts = collector.of(activity, self._table.anchor)
        accounts.columns[year] = accounts.anchor
        accounts.closed_years.add(year)
        accounts.ledger_years.add(year)
        if closing.years_back or (closing.measure.period.year or year) < max(
            own.measure.period.year or self._stated.year or 0 for own in closings
        ):
            accounts.comparative_years.add(year)
        collector.saw(read.put_in(accounts))
        collector.findings += proof.warnings()
        collector.notes += [*read.notes(), *[note("grand_total")] * proof.totals.has_grand_total]
        used = select(range(len(places := self._places.distinct)), counts_by(self._places.codes, len(places)))
        collector.mapping_lines.update(line for code in used for line in places[code].lines)

    def _check_currency(self, closings: list[Closing]) -> None:
        table = self._table
        headings = [(own.heading.at, own.heading.text) for closing in closings for own in closing.measure.columns]
        titles = [(at, " ".join(map(text_of, values))) for at, values in self._titles]
        columns = [((table.rows[0], own.index), " ".join(own.coded.distinct)) for own in table.labelled(Role.CURRENCY)]
        texts = [*headings, *titles, *columns]
        if any(re.search(r"(?i)€|\beuros?\b|\beur\b", text) for _, text in texts):
            self._collector.names_euros = True
            texts = headings
        for at, text in texts:
            if found := FOREIGN_CURRENCY.search(text):
                self._collector.report("unit-unknown", *at, text=found[0])
                self._collector.doubt_all()
                return
