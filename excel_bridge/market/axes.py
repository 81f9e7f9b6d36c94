"""Where a sheet's dates run: each column of dates, with the columns of values that belong to it."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from excel_bridge.engine.text import folded
from excel_bridge.engine.units import DAY_NUMBERS, to_date
from excel_bridge.file_formats.cell_numbers import number_in
from excel_bridge.file_formats.grid import Sheet, sample_of, text_of
from excel_bridge.file_formats.months import month_named
from excel_bridge.file_formats.tables import Layout, cells_by_column, table_in
from excel_bridge.market.dates import Written, written_date, written_month, written_year
from excel_bridge.market.values import is_value

DATE_WORDS = {"date", "dates", "datum", "time period", "time", "timestamp", "day", "dag", "jour", "tag", "trade date",
              "exchange date", "observation date", "periode", "perioden", "period", "zeit",
              "month", "maand", "mois", "monat"}  # fmt: skip
_YEAR_WORDS = {"nm yr", "year", "jaar", "annee", "jahr"}
_MONTH_WORDS = {"nm mth", "month", "maand", "mois", "monat"}
_DAY_WORDS = {"day", "dag", "jour", "tag"}
_HEADING_ROWS, _SAMPLE_ROWS, _FIRST_COLUMNS = 60, 60, 6


class Axis(NamedTuple):
    layout: Layout  # still without headings; its key is the column of dates
    dates: dict[int, Written]  # by row
    is_alone: bool = True  # the only table on its sheet


def key_of(value: object) -> str:
    """A heading without the description that SDMX puts after a colon."""
    return folded(text_of(value).partition(":")[0])


def axes_of(sheet: Sheet, has_flags: bool) -> list[Axis]:
    found = list(_axes(sheet, has_flags))
    return [axis._replace(is_alone=len(found) == 1) for axis in found]


def _axes(sheet: Sheet, has_flags: bool) -> Iterator[Axis]:
    width = max(map(len, sheet.rows), default=0)
    headed: dict[int, dict[str, int]] = {column: {} for column in range(width)}
    for row, column, value in sheet.filled(range(_HEADING_ROWS)):
        if isinstance(value, str) and value[:1].isalpha():
            headed[column].setdefault(key_of(value), row)
    sample = cells_by_column(sheet, sample_of(range(len(sheet.rows)), _SAMPLE_ROWS))
    dated = {c: found for c, cells in sample.items() if (found := _dates_in(sheet, c, cells, headed[c]))}
    dated, parts = _from_parts(sheet, headed, dated)
    others = [column for column in range(width) if column not in dated and column not in parts]
    if any("obs value" in own for own in headed.values()):
        dated = {column: dates for column, dates in dated.items() if "time period" in headed[column]} or dated
    varied = {c: own for c, own in dated.items() if len(set(own.values())) > 1 or len(own) == 1} or dated
    if len(varied) < 2:
        yield from (block for column, dates in varied.items() for block in _blocks(sheet, column, dates, others))
        return
    first = min(min(own) for own in varied.values())
    numeric = [
        c
        for c in others
        if any(is_value(sheet.value(row, c), has_flags) for row in [first, *sample.get(c, ())] if row >= first)
    ]
    for group, columns in _groups(sorted(varied), others, numeric):
        # Of dates side by side, such as a day and its month, the one that is called a date counts.
        main = max(
            group, key=lambda c: (bool({"date", "datum"} & set(headed[c])), bool(DATE_WORDS & set(headed[c])), -c)
        )
        yield from _blocks(sheet, main, varied[main], columns)


def _dates_in(sheet: Sheet, column: int, filled: dict[int, object], headings: dict[str, int]) -> dict[int, Written]:
    heading = max((row for word, row in headings.items() if word in DATE_WORDS | _YEAR_WORDS), default=None)
    for read in (written_date, written_month, written_year, *[_serial] * (heading is not None)):
        after = -1 if heading is None or read is written_date else heading
        hits = [row for row, value in filled.items() if row > after and read(value)]
        if len(hits) < (2 if heading is None else 1):
            continue
        numbers = sum(is_value(value) for row, value in filled.items() if row not in hits)
        if numbers > len(hits) / (1 if read is written_date else 4):
            continue
        if heading is None and len(hits) < _SAMPLE_ROWS / 4 and 2 * len(hits) < sum(row >= hits[0] for row in filled):
            continue
        dates = {row: found for row in range(after + 1, len(sheet.rows)) if (found := read(sheet.value(row, column)))}
        if read is not written_date and heading is None and not _follow_on(list(dates.values()), column):
            continue
        if read is written_date and heading is not None and sum(row < heading for row in dates) < 3:
            # The day of printing may stand above the heading.
            dates = {row: own for row, own in dates.items() if row > heading} or dates
        # CBS lists each year after its months.
        finest = min(own.months for own in dates.values())
        return {row: own for row, own in dates.items() if own.months == finest}
    return {}


def _follow_on(periods: list[Written], column: int) -> bool:
    """Without a heading, only an unbroken run tells years or months from values."""
    steps = {abs(12 * (b.year - a.year) + b.second - a.second) for a, b in pairwise(periods)}
    return steps == {periods[0].months or 1} and (column == 0 or len(periods) > 2)


def _unheaded_parts(sheet: Sheet) -> tuple[int, int] | None:
    """A column of years before one of months' names."""
    rows = range(min(len(sheet.rows), _SAMPLE_ROWS))
    for column in range(1, _FIRST_COLUMNS):
        named = [row for row in rows if month_named(text_of(sheet.value(row, column)))]
        if len(named) > 2 and written_year(sheet.value(named[0], column - 1)):
            return column - 1, column
    return None


def _serial(value: object) -> Written | None:
    """Excel's day numbers, which only a heading can tell from values."""
    number = number_in(value, ".")
    if isinstance(number, Decimal) and int(number) in DAY_NUMBERS and number > 9999:
        day = to_date(number)
        return Written(day.year, day.day, day.month, "dmy")
    return None


def _from_parts(
    sheet: Sheet, headed: dict[int, dict[str, int]], dated: dict[int, dict[int, Written]]
) -> tuple[dict[int, dict[int, Written]], list[int]]:
    """Dates from a column of years, one of months and perhaps one of days; and the columns that they use up."""
    year, month, day = (
        next((c for c, own in headed.items() if words & set(own)), None)
        for words in (_YEAR_WORDS, _MONTH_WORDS, _DAY_WORDS)
    )
    if year is None or month is None:
        year, month = _unheaded_parts(sheet) or (year, month)
    parts = [column for column in (year, month, day) if column is not None and (column not in dated or column == year)]
    full = {column: dates for column, dates in dated.items() if not next(iter(dates.values())).months}
    if full or year is None or month is None:
        return (full, parts) if full else (dated, [])
    dates, current = {}, ""
    for row in range(len(sheet.rows)):
        current = text_of(sheet.value(row, year)) or current  # a year may stand on its first month alone
        number = text_of(sheet.value(row, month))
        pieces = [current, str(month_named(number) or number)]
        pieces += [] if day is None else [text_of(sheet.value(row, day))]
        if found := written_date("-".join(pieces)):
            dates[row] = found
    return ({year: dates}, parts) if dates else (dated, [])


def _groups(dated: list[int], others: list[int], numeric: list[int]) -> Iterator[tuple[list[int], list[int]]]:
    """Values follow their dates, unless the row starts with values and ends with dates."""
    step = -1 if numeric and numeric[0] < dated[0] and numeric[-1] < dated[-1] else 1
    groups: list[tuple[list[int], list[int]]] = [([], [])]
    for column in sorted([*dated, *others], reverse=step < 0):
        dates, columns = groups[-1]
        if column in dated and dates and any(own in numeric and (own - dates[0]) * step > 0 for own in columns):
            groups.append(([], []))
        groups[-1][column not in dated].append(column)
    for dates, columns in groups:
        yield dates, sorted(columns)


def _blocks(sheet: Sheet, key: int, dates: dict[int, Written], columns: list[int]) -> Iterator[Axis]:
    """Tables under each other. A page's repeated heading, or a remark between two days, starts no new one."""

    def words(rows: range) -> set[str]:
        cells = (sheet.value(row, column) for row in rows for column in (key, *columns))
        return {folded(value) for value in cells if isinstance(value, str) and value.strip()[:1].isalpha()}

    def block(own: list[int], top: int) -> Axis:
        return Axis(table_in(sheet, key, columns, range(own[0], own[-1] + 1), top), {row: dates[row] for row in own})

    rows = list(dates)
    top, start, known = 0, 0, words(range(rows[0]))
    for position, (last, row) in enumerate(pairwise(rows), 1):
        gap = range(last + 1, row)
        found = words(gap) if gap else known
        if found <= known or any(is_value(sheet.value(own, column)) for own in gap for column in columns):
            continue
        if found & DATE_WORDS or [dates[own] for own in rows[start:]].count(dates[row]) > 1:
            yield block(rows[start:position], top)
            top, start, known = last + 1, position, found
    yield block(rows[start:], top)
