"""Telling a trial balance from a table of rubrics, where both have a column of codes and columns of years."""

from decimal import Decimal

from excel_bridge.decisions.labels import code_labels
from excel_bridge.file_formats.grid import Sheet, sample_of
from excel_bridge.submissions.ledgers.cells import account_in
from excel_bridge.submissions.readers import header as headings
from excel_bridge.submissions.readers.collector import Collector
from excel_bridge.submissions.readers.header import Header
from excel_bridge.submissions.readers.names import code_of


def is_trial_balance(sheet: Sheet, header: Header) -> bool:
    if header.having(headings.DEBIT_WORDS) and header.having(headings.CREDIT_WORDS):
        return True
    keys = [sheet.value(row, header.key.column) for row in sample_of(range(header.bottom + 1, len(sheet.rows)))]
    numbers = [account.number for account in map(account_in, keys) if account]
    codes = [code for code in map(code_of, keys) if code]
    # Only a submission has codes such as 22/27; the notes of a filing have four digits.
    named = sum(not code.isdigit() and (code in code_labels() or not code[0].isdigit()) for code in codes)
    if named:
        return sum(len(number) > 4 for number in numbers) > named
    is_long = 3 * sum(len(number) > 2 and number != "212" for number in numbers) > len(numbers)
    return bool(numbers) and (is_long or bool(header.key.words & headings.ACCOUNT_WORDS))


def read_trial_balance(sheet: Sheet, header: Header, activity: str | None, scale: Decimal) -> Collector:
    """The first ledger under this header."""
    from excel_bridge.submissions.ledgers.locating import locate
    from excel_bridge.submissions.ledgers.reading import read_ledger
    from excel_bridge.submissions.ledgers.wishes import Wishes

    if layout := locate(sheet, header.key.column):
        return read_ledger(sheet, layout, Wishes(), scale, activity)[0]
    collector = Collector(sheet, scale, ())
    collector.report("nothing-read", header.key.row, header.key.column)
    return collector
