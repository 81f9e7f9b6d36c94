"""What the headings over a ledger's columns propose."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Position, Sheet
from excel_bridge.file_formats.tables import Layout
from excel_bridge.file_formats.tiers import Tiers
from excel_bridge.submissions.ledgers.dates import moment_of, plain_line
from excel_bridge.submissions.ledgers.locating import gist
from excel_bridge.submissions.ledgers.periods import Period, Weight, period_of_heading, periods_in
from excel_bridge.submissions.ledgers.words import SIDE_WORDS, SIDES, Role, roles_in
from excel_bridge.submissions.readers.names import activity_of, year_of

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
