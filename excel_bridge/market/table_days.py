"""The day of each row of a table. A row of values without a sound date is an error."""

from datetime import date
from decimal import Decimal

from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.cell_numbers import number_in
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Book, is_blank, text_of
from excel_bridge.market.dates import refuse_mixed_dates, settled_order, written_date, written_year
from excel_bridge.market.table import DatedTable
from excel_bridge.market.values import bare


def date_order(book: Book, table: DatedTable, given: str | None) -> str | None:
    """None where each date's spelling settles it."""
    open_dates = [written for written in table.dates.values() if written.order is None]
    if not open_dates:
        return None
    if len(open_dates) < len(table.dates) and book.kind != "csv":
        refuse_mixed_dates(book.path.name)
    return given or settled_order(open_dates, book.path.name, tr("Add --date-order dmy or --date-order mdy."))


def days_of(table: DatedTable, order: str | None) -> dict[int, date]:
    first, last, days = min(table.dates), max(table.dates), {}
    # The rows just outside the dates may be data with a mistyped date; settings further up are not.
    for row in range(first - (first - 1 not in (table.header_row, -1)), last + 2):
        try:
            days[row] = table.dates[row].resolve(order)
        except (KeyError, ValueError):
            if row in table.dates or _is_data(table, row, is_inside=first < row < last):
                written = text_of(table.sheet.value(row, table.date_column))
                problem = tr("'{text}' is not a date. Correct or remove the row.", text=written)
                raise Fault(table.sheet.cell(row, table.date_column), problem) from None
    return days


def _is_data(table: DatedTable, row: int, is_inside: bool) -> bool:
    """A footer or a total has words where the date would be, or no numbers. A year among its months is a total."""
    label = table.sheet.value(row, table.date_column)
    if written_year(label) or written_date(label):
        return False
    values = (number_in(bare(table.sheet.value(row, column)), ".") for column, _ in table.series.values())
    is_dateless = text_of(label)[:1].isdigit() or (
        is_inside and (is_blank(label) or text_of(label).startswith("#") or any(map(str.isdigit, text_of(label))))
    )
    return is_dateless and any(isinstance(value, Decimal) and value for value in values)
