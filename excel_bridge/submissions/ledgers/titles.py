"""The period that a ledger's titles, footer and names state."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from excel_bridge.file_formats.grid import Position, Sheet, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.submissions.ledgers.cells import account_in, is_number
from excel_bridge.submissions.ledgers.dates import plain_line
from excel_bridge.submissions.ledgers.periods import INTERIM, Period, periods_in
from excel_bridge.submissions.ledgers.settling import settle

_SEARCHED_TITLES, _FOOTER_ROWS = 200, 4


def title_lines(sheet: Sheet, layout: Layout) -> list[tuple[Position, list[object]]]:
    """The titles, what stands beside the headings of the amounts, and a footer that states a period."""
    lines = []
    for row in [*layout.titles[-_SEARCHED_TITLES:], *layout.tiers]:
        if cells := [(c, v) for c, v in sheet.in_row(row) if row not in layout.tiers or c < layout.numeric[0]]:
            lines.append(((row, cells[0][0]), [value for _, value in cells]))
    for row in layout.body[-_FOOTER_ROWS:]:
        values = [value for _, value in sheet.in_row(row)]
        if values and not any(map(is_number, values)) and not account_in(sheet.value(row, layout.key)):
            lines += [((row, 0), values)] * any(own.months for own in periods_in(plain_line(values)))
    return lines


def stated_periods(lines: Sequence[tuple[Position, list[object]]]) -> list[Period]:
    return [
        period._replace(text=" ".join(text_of(v).removesuffix(" 00:00:00") for v in values), at=at)
        for at, values in lines
        for period in periods_in(plain_line(values))
    ]


def period_of_sheet(sheet: Sheet, lines: Sequence[tuple[Position, list[object]]]) -> Period:
    """From the titles, else the sheet's name, else the file's name."""
    stem = PurePath(sheet.file).stem

    def named(name: str) -> list[Period]:
        return [period._replace(text=name) for period in periods_in(plain_line([name]))]

    # A day in a file's name is that of the export, unless it ends a year.
    undated = re.sub(r"(?:19|20)[0-9]{2}([-_.]?)(?!12\1?31)[01][0-9]\1[0-3][0-9](?:[-_ T]?[0-9]{4,6})?", " ", stem)
    undated = re.sub(r"(?<=20[0-9]{2})[-_.][0-9](?![0-9])", " ", undated)  # a copy's number is no month
    filed = [period._replace(text=sheet.file) for period in named(undated)]
    period = settle(stated_periods(lines), named(sheet.name) if sheet.name != stem else [], filed)
    for at, values in lines if period.last is None else ():
        if INTERIM.search(plain_line(values)):
            return period._replace(ends_month=False, text=text_of(values[0]), at=at)
    return period
