"""A range of dates and a range of values as a series, with the spellings that a download may have."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from excel_bridge.engine.messages import later, tr
from excel_bridge.engine.units import Unit, parse_value, to_date
from excel_bridge.file_formats.cell_numbers import NotANumber, number_in, table_mark
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import text_of
from excel_bridge.market.dates import (
    Written,
    refuse_mixed_dates,
    settled_order,
    written_date,
    written_month,
    written_year,
)
from excel_bridge.market.series import Series
from excel_bridge.market.values import bare, is_value

_MOST_HEADINGS = 3


def series_in(name: str, dates: Sequence[object], values: Sequence[object]) -> Series:
    source = tr("The range of {argument}", argument=name)
    written = [None if day is None else written_date(day) or written_year(day) or written_month(day) for day in dates]
    finest = min((own.months for own in written if own), default=0)
    if any(own and own.order is None for own in written) and any(isinstance(day, date | float | int) for day in dates):
        refuse_mixed_dates(source)
    remedy = tr("Make them real dates, or write them as 2023-01-31.")
    order = settled_order([own for own in written if own], source, remedy)
    mark = table_mark(bare(value, has_flags=True) for value in values)
    entries, skipped = [], {}
    for position, (day, own, value) in enumerate(zip(dates, written, values, strict=True), 1):
        is_heading = position < _MOST_HEADINGS and not own and not isinstance(day, float | int) and not is_value(value)
        if value is None or is_heading or (own and own.months != finest):
            continue
        place = tr("position {position}", position=position)
        if (number := _number(value, mark, f"{source}, {place}")) is not None:
            entries.append((_day(day, own, order, f"{source}, {place}"), number, place))
        elif own or isinstance(day, float | int):
            skipped[_day(day, own, order, f"{source}, {place}")] = str(value)
    return replace(Series.of(name, source, entries), skipped=skipped)


def _number(value: object, mark: str | None, place: str) -> float | None:
    is_percentage = isinstance(value, str) and value.endswith("%")
    number = number_in(bare(value, has_flags=True), mark)
    if isinstance(number, NotANumber):
        if not number.readings:
            raise Fault(place, tr("'{text}' is not a number. Correct or empty it.", text=number.shown))
        if not is_percentage:
            raise Fault(
                place, tr("'{text}' can be read in two ways. Enter a number, or empty the cell.", text=number.shown)
            )
        number = min(number.readings, key=abs)  # no yield is 2,715 percent
    return None if number is None else float(number / (100 if is_percentage else 1))


def _day(value: object, written: Written | None, order: str | None, place: str) -> date:
    if value is None:
        raise Fault(place, tr("This value has no date. Check that the dates and the values start on the same row."))
    try:
        return written.resolve(order) if written else to_date(parse_value(value, Unit.DATE, place))
    except ValueError:
        text = later(
            "'{text}' is not a date. Correct it, or check that the dates come first and start on the same row as the "
            "values."
        )
        raise Fault(place, tr(text, text=text_of(value))) from None
