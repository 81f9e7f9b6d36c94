"""Dates as data providers and spreadsheets write them."""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple, NoReturn

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import text_of
from excel_bridge.file_formats.months import MONTHS, full_year

_TIME = re.compile(r"[T ]+[0-9]{1,2}:[0-9]{2}.*$")
_YEAR_FIRST = re.compile(
    r"([12][0-9]{3})(?:[-/.]|[- ]?MM?)([0-9]{1,2})(?:[-/.D]([0-9]{1,2}))?|((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])"
)
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
_MONTH_FIRST = re.compile(r"(0?[1-9]|1[0-2])[-/]([12][0-9]{3})")
_QUARTER = re.compile(
    r"(?i)([12][0-9]{3})[- ]?(?:(?:q|k|t|kw0?)([1-4])|([1-4])e kwartaal)|[qkt]([1-4])[- /]([12][0-9]{3})"
)
_WHOLE_YEAR = re.compile(r"((?:19|20)[0-9]{2})(?:JJ00)?")
_BARE_MONTH = re.compile(r"((?:19|20)[0-9]{2})[. ]?(0[1-9]|1[0-2])|(0?[1-9]|1[0-2])[. ]((?:19|20)[0-9]{2})")
_WEEKDAY = re.compile(r"^[^\W\d]{2,9}[.,]? +(?=[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9])")
_WEEKDAYS = {*"mo tu we th fr sa su ma di wo do vr za zo lu me je ve mi so".split()}  # noqa: SIM905
_LONGEST_DATE = 40


class Written(NamedTuple):
    """A date whose day and month may still have to be told apart."""

    year: int
    first: int
    second: int
    order: str | None  # dmy or mdy where the spelling settles it
    months: int = 0  # 3 for a quarter and 12 for a year

    def resolve(self, order: str | None) -> date:
        day, month = (self.second, self.first) if (self.order or order) == "mdy" else (self.first, self.second)
        return date(self.year, month, day)


def written_date(value: object) -> Written | None:
    """A month without a day is its first day."""
    if isinstance(value, date | datetime):
        return Written(value.year, value.day, value.month, "dmy")
    if value is None or (isinstance(value, float) and not value.is_integer()) or len(text_of(value)) > _LONGEST_DATE:
        return None
    text = _TIME.sub("", text_of(value)).rstrip("* ")  # CBS marks a provisional period with stars
    text = _WEEKDAY.sub("", text) if folded(text[:2]) in _WEEKDAYS else text
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = found.groups()[:3] if found[1] else found.groups()[3:]
        is_decimal = not day and "." in text
        is_number = bool(found[4]) and not (0 < int(month) < 13 and 0 < int(day) < 32)
        return None if is_decimal or is_number else Written(int(year), int(day or 1), int(month), "dmy")
    if found := _YEAR_LAST.fullmatch(text):
        return Written(full_year(found[4]), int(found[1]), int(found[3]), "dmy" if found[2] == "." else None)
    if found := _MONTH_FIRST.fullmatch(text):
        return Written(int(found[2]), 1, int(found[1]), "dmy")
    if found := _QUARTER.fullmatch(text):
        return Written(int(found[1] or found[5]), 1, 3 * int(found[2] or found[3] or found[4]) - 2, "dmy", 3)
    return _with_month_name(text) if re.search(r"[^\W\d]{3}", text) else None


def written_year(value: object) -> Written | None:
    """A bare year, which only its place can tell from a number."""
    found = _WHOLE_YEAR.fullmatch(text_of(value).rstrip("* "))
    return Written(int(found[1]), 1, 1, "dmy", 12) if found else None


def written_month(value: object) -> Written | None:
    """202301 or 01.2023, which only its place can tell from a number."""
    found = _BARE_MONTH.fullmatch(text_of(value).rstrip("* "))
    return Written(int(found[1] or found[4]), 1, int(found[2] or found[3]), "dmy") if found else None


def _with_month_name(text: str) -> Written | None:
    words = [word for word in re.findall("[a-z]+", folded(text)) if word not in ("st", "nd", "rd", "th", "er")]
    numbers, month = re.findall("[0-9]+", text), words and MONTHS.get(words[-1])
    if not month or len(words) > 2 or not 1 <= len(numbers) <= 2 or (len(words) > len(numbers)):
        return None
    year = max(numbers[::-1], key=len)
    if len(year) not in (2, 4) or (len(numbers) == 1 and len(year) == 2 and not re.search(r"\D[-/']\d", text)):
        return None
    numbers.reverse()
    numbers.remove(year)
    return Written(full_year(year), int(numbers[0]) if numbers else 1, month, "dmy")


def proven_orders(dates: Iterable[Written]) -> set[str]:
    """A number above 12 can only be a day."""
    open_dates = [written for written in dates if written.order is None]
    return {order for d in open_dates for order, day in (("dmy", d.first), ("mdy", d.second)) if day > 12}


def order_by_spacing(dates: Collection[Written]) -> str | None:
    """The first of each month is evenly spaced; read the other way it is twelve days and a gap of a year."""
    even = []
    for order in ("dmy", "mdy") if len(set(dates)) > 13 else ():
        days = sorted({written.resolve(order) for written in dates})
        gaps = sorted((later - earlier).days for earlier, later in pairwise(days))
        even += [order] * (gaps[-1] <= 2 * gaps[0])
    return even[0] if len(even) == 1 else None


def refuse_mixed_dates(origin: str) -> NoReturn:
    raise WaccError(
        tr(
            "{source} mixes dates with text that looks like dates, so Excel may have swapped days and months. "
            "Use the dates of the download itself.",
            source=origin,
        )
    )


def settled_order(dates: Collection[Written], origin: str, remedy: str) -> str | None:
    """None if no date leaves a doubt."""
    open_dates = [written for written in dates if written.order is None]
    proven = proven_orders(open_dates)
    if len(proven) > 1:
        raise WaccError(tr("{source} has both day-first and month-first dates. Correct them.", source=origin))
    if proven or not open_dates:
        return next(iter(proven), None)
    with suppress(ValueError):  # a day 0, which is reported at its cell
        if order := order_by_spacing(open_dates):
            return order
    raise WaccError(tr("{source} has dates whose day and month can be swapped. {remedy}", source=origin, remedy=remedy))
