"""What the headings of a submission or an asset register say: their words and their years."""

from dataclasses import dataclass

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Sheet, is_blank, text_of
from excel_bridge.file_formats.tables import Layout, tables_headed
from excel_bridge.file_formats.tiers import Tiers
from excel_bridge.submissions.readers.names import Year, year_of

CODE_WORDS = {"code", "codes", "rubric", "rubriek", "rubrique", "mar", "pcmn", "rubriekcode"}
ACCOUNT_WORDS = {"account", "rekening", "rekeningnummer", "rekeningnr", "grootboekrekening", "compte", "gl"}
YEAR_WORDS = {"year", "jaar", "boekjaar", "annee", "exercice"}
ACTIVITY_WORDS = {"activity", "activiteit", "activite"}
DEBIT_WORDS, CREDIT_WORDS = {"debit", "debet", "debiteur"}, {"credit", "crediteur"}
BALANCE_WORDS = {"balance", "saldo", "eindsaldo", "solde", "amount", "bedrag", "montant", "value", "waarde", "valeur"}
_NAME_WORDS = {"name", "naam", "nom", "description", "omschrijving", "libelle", "intitule"}
_LONGEST_KEY_HEADING = 3


@dataclass(frozen=True)
class Heading:
    column: int
    row: int
    words: frozenset[str]
    year: Year | None


@dataclass(frozen=True)
class Header:
    top: int
    bottom: int
    key: Heading  # the column of codes, accounts or categories
    others: list[Heading]

    @property
    def years(self) -> list[Heading]:
        return [heading for heading in self.others if heading.year]

    def having(self, words: set[str]) -> list[Heading]:
        return [heading for heading in self.others if heading.words & words]

    def label_column(self, words: set[str]) -> int | None:
        """The column that gives each row a year or an activity."""
        return next((heading.column for heading in self.having(words) if not heading.year), None)


def _words(*values: object) -> frozenset[str]:
    return frozenset(word for value in values for word in folded(text_of(value)).split())


def find_header(sheet: Sheet, key_words: set[str], value_words: set[str]) -> Header | None:
    """The first row with a key column and, in it or a row next to it, columns of years or amounts."""

    def is_key(text: str) -> bool:
        words = set(folded(text).split())
        return bool(words & key_words) and len(words) <= _LONGEST_KEY_HEADING and not words & _NAME_WORDS

    for layout in tables_headed(sheet, is_key):
        row = layout.heading_row
        key = Heading(layout.key, row, _words(sheet.value(row, layout.key)), None)
        layout = layout.with_tier(row + 1) if _continues(layout) else layout
        if (header := _header(layout, key)).years:
            return header
        # Years above the key's row head columns; a year above the key or its description belongs to a title.
        taller = _header(layout.with_tier(row - 1), key)
        is_title = not is_blank(sheet.value(row - 1, key.column)) or any(h.words & _NAME_WORDS for h in taller.years)
        if taller.years and not is_title:
            return taller
        if header.having(value_words):
            return header
    return None


def codes_by_years(sheet: Sheet) -> Header | None:
    """Of a table with a column of codes or accounts, and columns of years."""
    found = find_header(sheet, CODE_WORDS | ACCOUNT_WORDS, DEBIT_WORDS | BALANCE_WORDS)
    return found if found and found.years else None


def _continues(layout: Layout) -> bool:
    """Whether the next row is a second row of headings."""
    below = dict(layout.sheet.in_row(layout.body.start))
    has_sides = _words(*below.values()) & (DEBIT_WORDS | CREDIT_WORDS)
    has_the_years = any(map(year_of, below.values())) and len(layout.columns(year_of)) < 2
    return layout.key not in below and bool(has_sides or has_the_years)


def _header(layout: Layout, key: Heading) -> Header:
    width = max(len(layout.sheet.rows[row]) for row in layout.tiers if row >= 0)
    tiers, others = Tiers(layout.sheet, range(width)), []
    for column, texts in enumerate(zip(*map(tiers.shown, layout.tiers), strict=True)):
        years = {row: year for row, text in zip(layout.tiers, texts, strict=True) if (year := year_of(text))}
        row = max(years, default=layout.heading_row)
        if column != key.column and (words := _words(*texts)):
            others.append(Heading(column, row, words, years.get(row)))
    return Header(layout.tiers[0], layout.heading_row, key, others)


def years_in(layout: Layout) -> list[Heading]:
    """Where a row is known to hold years, whatever words stand with them."""
    return [Heading(column, layout.heading_row, frozenset(), year) for year, column in layout.columns(year_of)]
