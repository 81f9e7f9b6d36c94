"""Annual accounts as the National Bank's Central Balance Sheet Office exports them: a key and a value a line."""

import re
from decimal import Decimal

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Sheet, is_blank, text_of
from excel_bridge.file_formats.tables import tables_headed
from excel_bridge.submissions.accounts import Accounts, Stated, code_name
from excel_bridge.submissions.findings import finding, quoted
from excel_bridge.submissions.notes import note
from excel_bridge.submissions.readers.collector import Collector
from excel_bridge.submissions.readers.names import Year, code_of, year_of

_END_DATE = "accounting period end date"
_KEY_ROWS = 40  # further down, such a key is part of another table
_STATED = {"entity name": "operator", "entity number": "enterprise_number", "currency": "unit"}
_FULL_MODELS, _SHORT_MODELS = re.compile(r"m(02|05|82)\b"), re.compile(r"m(01|04|07|08|81|87)\b")
_GROSS_MARGIN = "9900"  # the abridged and micro models give it in place of the operating income
_INSIDE_GROSS_MARGIN = ("70", "71", "72", "73", "74", "70/76A")
_NOTE_CODE = re.compile(r"[0-9]{4,}[A-Z]?")  # staff numbers and the like; only the 99xx results are amounts we use


def filing_keys(sheet: Sheet) -> dict[str, tuple[int, int]]:
    """Where each heading's value stands; empty if the sheet is no filing."""
    for found in tables_headed(sheet, lambda text: folded(text) in (_END_DATE, "entity number"), _KEY_ROWS):
        return {folded(text_of(sheet.value(row, found.key))): (row, found.key + 1) for row in range(len(sheet.rows))}
    return {}


def read_filing(sheet: Sheet, keys: dict[str, tuple[int, int]]) -> tuple[Collector, dict[str, Stated]]:
    closing = year_of(sheet.value(*keys[_END_DATE])) if _END_DATE in keys else None
    if closing is None:
        raise WaccError(
            tr("{file} has no readable 'Accounting period end date'. Download the filing again.", file=sheet.file)
        )
    year, (date_row, column) = closing.year, keys[_END_DATE]
    codes = {row: code for row in range(len(sheet.rows)) if (code := code_of(sheet.value(row, column - 1)))}
    codes = {row: code for row, code in codes.items() if code.startswith("990") or not _NOTE_CODE.fullmatch(code)}
    if not {"20/58", "10/49"} & set(codes.values()):
        raise WaccError(
            tr("{file} holds no balance sheet and seems cut off. Download the filing again.", file=sheet.file)
        )
    collector = Collector(sheet, Decimal(1), (sheet.value(row, column) for row in codes))
    accounts = collector.of(None, sheet.cell(date_row, column))
    accounts.columns[year] = accounts.anchor
    for row, code in codes.items():
        earlier = accounts.rows.setdefault(code, sheet.cell(row, column - 1))
        if not is_blank(sheet.value(row, column + 1)):
            collector.report("extra-field", row, column + 1, name=code_name(code))
            accounts.faulty.add((code, year))
        elif earlier.row == row:
            collector.take(accounts, code, year, row, column)
        elif sheet.value(earlier.row, column) != sheet.value(row, column):  # the notes repeat some rubrics
            collector.report("code-repeated", row, column - 1, name=code_name(code), first=earlier.address)
            accounts.faulty.add((code, year))
    describe_year(collector, accounts, closing, text_of(sheet.value(*keys.get("model code", (-1, 0)))))
    stated = {
        key: Stated(text_of(sheet.value(*keys[heading])), sheet.cell(*keys[heading]))
        for heading, key in _STATED.items()
        if heading in keys
    }
    return collector, stated


def describe_year(collector: Collector, accounts: Accounts, closing: Year, model: str) -> None:
    """An absent code is zero, unless the model has no place for it."""
    year, cell = closing.year, accounts.columns[closing.year]
    accounts.closed_years.add(year)
    collector.notes.append(note("filing", year=year, model=quoted(model) or "?", cell=cell.address))
    if _FULL_MODELS.match(model):
        accounts.full_filings.add(year)
    elif _SHORT_MODELS.match(model) or (_GROSS_MARGIN, year) in accounts.amounts:
        codes = [*_INSIDE_GROSS_MARGIN, *["212"] * bool(accounts.sound("21", year))]
        absent = [code for code in codes if (code, year) not in accounts.amounts]
        accounts.unreported.update((code, year) for code in absent)
        collector.notes.append(note("abridged", year=year, codes=", ".join(absent)))
    if closing.ends_elsewhere:
        collector.findings.append(finding("broken-year", cell, year=year))
