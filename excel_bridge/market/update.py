"""An update in the making: the files that were given, the inputs taken from them, and the record of both."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from excel_bridge.decisions.decision import Decision
from excel_bridge.engine.arithmetic import round_half_away
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.numbers import from_float, plain
from excel_bridge.market.reading import SeriesFile
from excel_bridge.market.series import Series, WindowMean, window_mean

Window = tuple[date, date]
# What to look for when a file holds several series and the user names none.
_USUAL = {"belgium": ("10Y F", "Belgium", "10Y"), "germany": ("Germany",), "netherlands": ("Netherlands",)}
_PLACES = 4
_DAYS_TO_LOOK_BACK = 4


def calendar_years(first: int, last: int | None = None) -> Window:
    return date(first, 1, 1), date(last or first, 12, 31)


@dataclass
class Update:
    decision: Decision
    year: int
    files: Mapping[str, SeriesFile]  # by role, such as belgium or swap
    chosen: Mapping[str, str]  # a role's series, where the user named it
    overrides: Mapping[str, object]
    inputs: dict[str, dict[int, str]] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    records: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    used: set[str] = field(default_factory=set)

    @property
    def years(self) -> list[int]:
        """The tariff year and those after it."""
        return [year for year in self.decision.years if year >= self.year]

    def has(self, *roles: str) -> bool:
        """Files that only work together must all be given."""
        absent = [role for role in roles if role not in self.files]
        if absent and len(absent) < len(roles):
            raise WaccError(
                f"This update needs {' and '.join(f'--{role}' for role in roles)} together. Add --{absent[0]} FILE."
            )
        self.used.update(roles)
        return not absent

    def series(self, role: str, maturity: int | None = None) -> Series:
        file, key = self.files[role], f"{role}-{maturity}y" if maturity else role
        usual = (f"{maturity}Y F", f"{maturity}Y") if maturity else _USUAL.get(role, ())
        text = self.chosen.get(key) or next((text for text in usual if len(file.matches(text)) == 1), None)
        return file.rates(file.choose(text or (usual[-1] if maturity else None), f"--series {key}=TEXT"))

    def covers(self, role: str, window: Window, maturity: int | None = None) -> bool:
        series = self.series(role, maturity)
        series.between(*window)
        try:
            series.covering(*window)
        except WaccError:
            return False
        return True

    def mean(self, role: str, window: Window, maturity: int | None = None) -> Decimal:
        series = self.series(role, maturity)
        return self.record(role, series.name, window_mean(series, *window))

    def spot(self, role: str, day: date, maturity: int) -> Decimal:
        """On a day without trading, the last value before it."""
        series = self.series(role, maturity)
        recent = series.between(day - timedelta(_DAYS_TO_LOOK_BACK), day)
        if recent.empty or series.frequency != "daily":
            raise WaccError(
                f"{series.origin} has no daily value of {series.name} on {day} or just before. Supply that day."
            )
        found = recent.index[-1].date()
        notice = [f"It has no value on {day}; that of {found} is used."] * (found != day)
        return self.record(
            role, series.name, WindowMean(from_float(recent.iloc[-1]), 1, day, day, found, found, 1, notice)
        )

    def record(self, role: str, series: str, found: WindowMean) -> Decimal:
        book = self.files[role].book
        entry = {"role": role, "file": book.path.name, "sha256": book.checksum, "series": series}
        entry |= {"from": found.start.isoformat(), "to": found.end.isoformat()}
        self.records.append(entry | {"count": found.count, "mean": f"{round_half_away(found.mean * 100, 5)}%"})
        self.warnings += [f"{book.path.name}: {warning}" for warning in found.warnings]
        return found.mean

    def set_rate(self, name: str, value: Decimal, years: Iterable[int], *roles: str, places: int = _PLACES) -> None:
        """Every regulator here prints its market inputs to 0.01%."""
        rounded = round_half_away(value, places).scaleb(2)
        self.set(name, f"{rounded:f}%" if places == _PLACES else f"{plain(rounded)}%", years, *roles)

    def set(self, name: str, text: str, years: Iterable[int], *roles: str) -> None:
        self.inputs.setdefault(name, {}).update(dict.fromkeys(years, text))
        self.sources[name] = ", ".join(dict.fromkeys(self.files[role].name for role in roles)) or "wacc update"
