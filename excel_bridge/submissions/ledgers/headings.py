"""What the headings over a column, and the titles over a ledger, propose."""

import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Position, Sheet, text_of
from excel_bridge.file_formats.tiers import Tiers
from excel_bridge.submissions.ledgers.cells import account_in
from excel_bridge.submissions.ledgers.dates import moment_of, plain_line
from excel_bridge.submissions.ledgers.locating import Layout, gist, is_number
from excel_bridge.submissions.ledgers.periods import INTERIM, Period, Weight, period_of_heading, periods_in, settle
from excel_bridge.submissions.ledgers.words import SIDE_WORDS, SIDES, Role, roles_in
from excel_bridge.submissions.readers.names import activity_of, year_of

_SEARCHED_TITLES, _FOOTER_ROWS = 200, 4
_NUMBERED = re.compile(r"(?i)\b(?:m|hsl)(0?[1-9]|1[0-6])\b")  # a month, or SAP's period in local currency


class Heading(NamedTuple):
    text: str
    roles: frozenset[Role]
    period: Period
    activity: str | None
    at: Position

    @property
    def without_side(self) -> str:
        return " ".join(re.sub(SIDE_WORDS, " ", folded(self.text)).split())


def headings_of(sheet: Sheet, layout: Layout, width: int) -> list[Heading]:
    tiers = Tiers(sheet, range(width), gist)
    for row in reversed(layout.tiers):
        texts = [text.removesuffix(" 00:00:00") for text in tiers.shown(row)]
        tiers.rows[row] = tiers.spread("" if tiers.rows and _is_print_date(text) else text for text in texts)
    # Alone, M2 and M3 are square and cubic metres.
    is_series = {1, 2} <= {int(n) for texts in tiers.rows.values() for n in _NUMBERED.findall(" ".join(texts))}
    return [_heading(own, (layout.heading_row, n), is_series=is_series) for n, own in enumerate(tiers.by_column())]


def _is_print_date(text: str) -> bool:
    return {own.weight for own in periods_in(plain_line([text]))} == {Weight.PRINTED}


def _heading(texts: Sequence[str], at: Position, *, is_series: bool) -> Heading:
    text = " ".join(texts)
    roles = frozenset[Role]().union(*map(roles_in, texts))
    if roles >= SIDES:  # 'Debit and credit' over a column Debit
        roles = roles - SIDES | roles_in(texts[-1]) & SIDES
    roles |= roles_in(text) & {Role.LAST_YEAR, Role.EARLIER}
    line = " | ".join(texts)
    period = period_of_heading(plain_line([_NUMBERED.sub(r"P\1", line) if is_series else line]))
    for own in texts:
        if own.isdigit() and len(own) < 4 and (moment := moment_of(own)) and period.last is None:
            period = period._replace(first=moment.first, last=moment.last)
        elif period.year is None and re.fullmatch("[0-9]{5}", own) and (day := year_of(own)):
            period = period._replace(year=day.year)  # a date that lost its format
    if period.last == 0 and period.months is None:  # period 0
        roles, period = roles | {Role.OPENING}, Period(period.year)
    if period.is_start and period.first == 1:
        roles = roles - {Role.CLOSING} | {Role.OPENING}
    return Heading(text, roles, period._replace(text=text, at=at), activity_of(text), at)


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
