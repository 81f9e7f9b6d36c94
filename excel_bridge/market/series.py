"""A dated series, and the part of it inside a window."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import later, tr
from excel_bridge.engine.numbers import from_float
from excel_bridge.file_formats.faults import Fault, Where
from excel_bridge.file_formats.grid import Cell
from excel_bridge.market.spacing import EDGE_DAYS, GAP_DAYS, daily_warnings, is_shifted, mixed_frequency
from excel_bridge.market.wording import number

_LEAST_COVERAGE = 0.5
_NOT_DAILY = {
    "weekly": later("The data is weekly; the rules take daily values."),
    "monthly": later("The data is monthly; the rules take daily values."),
    "less than monthly": later("The data is less than monthly; the rules take daily values."),
}


class NotCovered(WaccError):
    """A series is sound, but does not span the window."""


@dataclass(frozen=True)
class Series:
    name: str
    origin: str  # the file or range, for messages
    values: pd.Series  # by date, in order, without blanks
    problems: dict[date, Fault] = field(default_factory=dict)  # they only matter inside a window
    cells: dict[date, Where] = field(default_factory=dict)  # where each value stands
    divisor: int = 1  # 100 for what was written as a percentage
    is_rate: bool = False
    skipped: dict[date, str] = field(default_factory=dict)  # the days with a mark for 'no value', such as #N/A

    @classmethod
    def of(cls, name: str, origin: str, entries: Iterable[tuple[date, float | str, Where]]) -> "Series":
        """Each entry is a date, a value or what is wrong with it, and its cell or its place in a range."""
        seen: dict[date, float] = {}
        cells: dict[date, Where] = {}
        problems = {}
        for day, value, place in entries:
            where = place if isinstance(place, Cell) else f"{origin}, {place}"
            if isinstance(value, str):
                problems[day] = Fault(where, value)
            elif day not in seen:
                seen[day], cells[day] = value, where
            elif seen[day] != value:
                first = own.place(origin) if isinstance(own := cells[day], Cell) else own.removeprefix(f"{origin}, ")
                text = later("There are two different values for {day}, here and in {first}. Keep one.")
                problems[day] = Fault(where, tr(text, day=day, first=first))
        values = pd.Series(list(seen.values()), pd.DatetimeIndex(list(seen)), dtype=float)
        return cls(name, origin, values.sort_index(), problems, cells)

    @cached_property
    def _step(self) -> float:
        """The usual number of days from one value to the next."""
        days = self.values.index.to_numpy("datetime64[D]")
        return float(np.median(np.diff(days).astype(int))) if len(days) > 1 else 1

    @property
    def frequency(self) -> str:
        step = self._step
        return "daily" if step < 5 else "weekly" if step < 20 else "monthly" if step < 45 else "less than monthly"

    @property
    def months_a_value(self) -> int:
        return 1 if self._step < 45 else 3 if self._step < 135 else 6 if self._step < 270 else 12

    @cached_property
    def _is_shifted(self) -> bool:
        return is_shifted(self.values)

    def skipped_between(self, start: date, end: date) -> list[str]:
        """The marks on weekdays that have no value."""
        days = (day for day in self.skipped if start <= day <= end and day not in self.cells)
        return [self.skipped[day] for day in days if day.weekday() < 5 or self.frequency != "daily"]

    def skipped_warning(self, start: date, end: date) -> list[str]:
        """A dot, a colon or a dash is how statistical offices write a holiday, and needs no warning."""
        marks = [mark for mark in self.skipped_between(start, end) if any(map(str.isalpha, mark))]
        text = later("Days left out for a mark such as '{mark}' in place of a value: {count}.")
        return [tr(text, mark=mark, count=len(marks)) for mark in marks[:1]]

    def between(self, start: date, end: date) -> pd.Series:
        if start > end:
            raise WaccError(
                tr("The window starts on {start}, after its end on {end}. Swap the dates.", start=start, end=end)
            )
        if self._is_shifted:
            raise WaccError(
                tr(
                    "{source}: the weeks of {series} do not run from Monday to Friday, so its dates are a day off, "
                    "as time stamps in UTC make them. Download it with the market's own dates.",
                    source=self.origin,
                    series=self.name,
                )
            )
        for day, problem in self.problems.items():
            if start <= day <= end:
                raise problem if isinstance(problem, Fault) else Fault(None, problem)  # text, from a script
        return self.values.loc[pd.Timestamp(start) : pd.Timestamp(end)]

    def covering(self, start: date, end: date) -> pd.Series:
        """The values in a window, which the series must span."""
        inside, days = self.between(start, end), self.values.index.to_numpy("datetime64[D]")
        if len(inside):
            slack = {"daily": EDGE_DAYS, "weekly": 5}.get(self.frequency)
            if slack is None:
                months, length = (
                    np.array([days[0], days[-1], start, end], dtype="datetime64[M]").astype(int),
                    self.months_a_value,
                )
                if months[2] % length or (months[3] + 1) % length:
                    raise WaccError(
                        tr(
                            "{source}: {series} has one value for {months} month(s), which {start} to {end} "
                            "cuts through. "
                            "Take whole periods, or supply monthly or daily data.",
                            source=self.origin,
                            series=self.name,
                            months=length,
                            start=start,
                            end=end,
                        )
                    )
                if months[0] // length <= months[2] // length and months[1] // length >= months[3] // length:
                    return inside
            elif (
                np.busday_count(start, days[0]) <= slack
                and np.busday_count(days[-1] + 1, np.datetime64(end) + 1) <= slack
            ):
                return inside
        text = (
            later(
                "{source} does not cover {start} to {end}: {series} has values from {first} to {last}. "
                "Supply data for the whole window."
            )
            if len(days)
            else later(
                "{source} does not cover {start} to {end}: {series} has no values. Supply data for the whole window."
            )
        )
        span = {"first": days[0], "last": days[-1]} if len(days) else {}
        raise NotCovered(tr(text, source=self.origin, start=start, end=end, series=self.name, **span))


@dataclass(frozen=True)
class WindowMean:
    mean: Decimal
    count: int
    start: date
    end: date
    first: date
    last: date
    coverage: float  # of the weekdays, weeks or months in the window
    warnings: list[str]
    skipped: int = 0  # days with a mark in place of a value

    def to_json(self) -> dict[str, Any]:
        dates = {"from": self.start, "to": self.end, "first": self.first, "last": self.last}
        counts = {"mean": float(self.mean), "count": self.count, "coverage": self.coverage, "warnings": self.warnings}
        return counts | {"skipped": self.skipped} | {key: day.isoformat() for key, day in dates.items()}


def window_mean(series: Series, start: date, end: date) -> WindowMean:
    """The plain mean of every row in the window, both ends included. It is exact, so that it rounds as it should."""
    inside, frequency = series.covering(start, end), series.frequency
    days = inside.index.to_numpy("datetime64[D]")
    if sparse := mixed_frequency(inside):
        raise WaccError(
            tr(
                "{source}: {series} has daily values, but only one a week or a month from {first} to {last}. "
                "A mean would give that stretch too little weight. Supply one frequency for the whole window.",
                source=series.origin,
                series=series.name,
                first=sparse[0],
                last=sparse[1],
            )
        )
    weekdays = max(1, int(np.busday_count(start, np.datetime64(end) + 1)))
    if frequency == "daily":
        coverage = float(np.is_busday(days).sum() / weekdays)
    else:
        months = ((end.year - start.year) * 12 + end.month - start.month + 1) // series.months_a_value
        coverage = min(1.0, len(days) / (max(1, weekdays // 5) if frequency == "weekly" else months))
    if coverage < _LEAST_COVERAGE and weekdays > 2 * GAP_DAYS:
        raise WaccError(
            tr(
                "{source} covers only {coverage} of {start} to {end}: {count} values from {first} to {last}. "
                "Supply data for the whole window.",
                source=series.origin,
                coverage=number(coverage, ".0%"),
                start=start,
                end=end,
                count=len(days),
                first=days[0],
                last=days[-1],
            )
        )
    mean = sum(map(from_float, inside.tolist()), Decimal(0)) / len(inside)
    warnings = daily_warnings(inside, start, end) if frequency == "daily" else [tr(_NOT_DAILY[frequency])]
    if frequency != "daily" and coverage < 1:
        warnings.append(
            tr("There is a gap: only {coverage} of the window has a value.", coverage=number(coverage, ".0%"))
        )
    warnings += series.skipped_warning(start, end)
    skipped = len(series.skipped_between(start, end))
    return WindowMean(mean, len(inside), start, end, days[0].item(), days[-1].item(), coverage, warnings, skipped)
