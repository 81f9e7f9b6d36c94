"""Market data in ranges of dates and values.

pandas is imported on first use, so that the other functions start fast and run without it.
"""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import asdict
from datetime import date, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, TypeVar, cast

from excel_bridge.decisions import arguments as k
from excel_bridge.decisions.arguments import Argument
from excel_bridge.engine import cells
from excel_bridge.engine.cells import Grid
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.engine.units import Unit, day_number, to_date
from excel_bridge.market.wording import number

if TYPE_CHECKING:
    from excel_bridge.market.jumps import Mended
    from excel_bridge.market.series import Series

T = TypeVar("T")
# Made-up weekdays, yields and prices for the examples.
_DAYS = [day for n in range(780) if (day := date(2021, 12, 1) + timedelta(n)).weekday() < 5]
_YIELDS = [round(0.025 + 0.004 * math.sin(n / 40) + 0.0003 * math.sin(n), 4) for n in range(len(_DAYS))]
_INDEX = [round(400 * (1 + 0.05 * math.sin(n / 30) + 0.01 * math.sin(n * n)), 2) for n in range(len(_DAYS))]
_SHARE = [round(50 * (level / 400) ** 0.6 * (1 + 0.005 * math.cos(n**3)), 2) for n, level in enumerate(_INDEX)]


def _range(help: str, example: object) -> Argument:
    return Argument(help, example, read=cells.line, is_range=True)


Dates = Annotated[list[object], _range("A row or column of dates.", _DAYS)]
Yields = Annotated[list[object], _range("The values beside those dates. Blanks are passed over.", _YIELDS)]
Prices = Annotated[list[object], _range("The share's prices beside those dates.", _SHARE)]
IndexDates = Annotated[list[object], _range("The index's dates.", _DAYS)]
IndexLevels = Annotated[list[object], _range("The index's levels beside those dates.", _INDEX)]
FirstDay = Annotated[Decimal, k.day("The window's first day.", "2023-01-01")]
LastDay = Annotated[Decimal, k.day("The window's last day.", "2023-12-31")]
Dimson = Annotated[Decimal, Argument("0 for plain OLS. Default: Dimson's beta where significant.", 1, Unit.SWITCH)]
Weekly = Annotated[Decimal, Argument("1 for weekly returns. Default: daily.", 0, Unit.SWITCH)]


def _choice(raw: object, name: str) -> str:
    if (choice := cells.text(raw, name).lower()) not in ("keep", "remove"):
        raise unknown(name, raw, ("keep", "remove"))
    return choice


Jumps = Annotated[
    str | None,
    Argument("keep or remove: what to do with a split or a change of unit. Default: refuse it.", "keep", read=_choice),
]


def _series(name: str, dates: list[object], values: list[object]) -> "Series":
    from excel_bridge.market.ranges import series_in

    return series_in(name, *cells.aligned({tr("the dates of {name}", name=name): dates, name: values}).values())


def _yields(name: str, dates: list[object], values: list[object]) -> "Series":
    from excel_bridge.market.strays import with_strays_marked

    return with_strays_marked(_series(name, dates, values))


def _decided(found: "Sequence[Mended]", read: "Sequence[Series]", jumps: str | None, result: Callable[..., T]) -> T:
    """One cell cannot carry a warning, so a jump is an error until the user has decided."""
    named = [jump for own in found for jump in own.jumps]
    if not named or jumps == "keep":
        return result(*read)
    without = result(*(own.series for own in found))
    if jumps is None:
        sentences = [str(named[0])]
        if isinstance(without, float | Decimal):
            kept, mended = (number(cast(float, own), ".6g") for own in (result(*read), without))
            sentences.append(tr("The result is {kept} with it and {without} without.", kept=kept, without=mended))
        raise WaccError(" ".join([*sentences, tr('Give jumps as "keep" or "remove".')]))
    return without


def mean(dates: Dates, values: Yields, first_day: FirstDay, last_day: LastDay, jumps: Jumps = None) -> Decimal:
    """The mean over a window, in the values' own unit. A window that the dates do not cover is refused."""
    from excel_bridge.market.jumps import unit_jumps
    from excel_bridge.market.series import window_mean

    series, window = _yields("values", dates, values), (to_date(first_day), to_date(last_day))
    return _decided([unit_jumps(series, *window)], [series], jumps, lambda own: window_mean(own, *window).mean)


def mean_table(dates: Dates, values: Yields, first_day: FirstDay, last_day: LastDay) -> Grid:
    """That mean with its count, its coverage, and any warning about jumps, gaps, weekends or stale values."""
    from excel_bridge.market.outcomes import mean_outcome

    outcome = mean_outcome(_yields("values", dates, values), to_date(first_day), to_date(last_day))
    found = outcome.found
    rows: Grid = [["mean", found.mean], ["count", found.count], ["coverage", found.coverage]]
    rows += [["mean_without_jumps", outcome.without] for _ in outcome.jumps[:1]]
    return rows + [["warning", str(warning)] for warning in (*outcome.jumps, *found.warnings)]


def debt_premium(
    dates: Dates,
    values: Yields,
    benchmark_dates: Annotated[list[object], _range("The benchmark's dates.", _DAYS)],
    benchmark: Annotated[list[object], _range("Its yields, in the same unit.", [round(y - 0.009, 4) for y in _YIELDS])],
    first_day: FirstDay,
    last_day: LastDay,
    jumps: Jumps = None,
) -> Decimal:
    """A bond's mean yield above its benchmark, on the days that both have."""
    from excel_bridge.market.jumps import unit_jumps
    from excel_bridge.market.spreads import refuse_two_units, spread

    both = _yields("values", dates, values), _yields("benchmark", benchmark_dates, benchmark)
    window = to_date(first_day), to_date(last_day)
    checked = [unit_jumps(own, *window) for own in both]
    premium = _decided(checked, both, jumps, lambda *own: spread(own[0], own[1], *window).mean)
    if jumps != "keep" or not any(own.jumps for own in checked):
        refuse_two_units(checked[0].series, checked[1].series, *window)
    return premium


def windows(dates: Dates, values: Yields, first_day: FirstDay, last_day: LastDay, jumps: Jumps = None) -> Grid:
    """Brattle's trade-off: for each averaging window, its volatility and its error against the day's own yield."""
    from excel_bridge.market.jumps import unit_jumps
    from excel_bridge.market.trade_off import WINDOWS, TradeOff, window_trade_off

    series, start, end = _yields("values", dates, values), to_date(first_day), to_date(last_day)
    checked = unit_jumps(series, start - timedelta(max(WINDOWS.values())), end)
    found = _decided([checked], [series], jumps, lambda own: window_trade_off(own, start, end))
    return [list(TradeOff._fields), *map(list, found)]


def _beta(
    share: "Series", index: "Series", window: tuple[date, date], weekly: Decimal, dimson: Decimal
) -> dict[str, float]:
    from excel_bridge.market.beta import estimate_beta

    found = estimate_beta(share, index, *window, bool(weekly))
    return {"beta": found.beta if dimson else found.ols} | asdict(found)


def beta_table(
    dates: Dates,
    prices: Prices,
    index_dates: IndexDates,
    index_levels: IndexLevels,
    first_day: FirstDay,
    last_day: LastDay,
    weekly: Weekly = Decimal(0),
    dimson: Dimson = Decimal(1),
) -> Grid:
    """A share's beta with OLS, Dimson and its test, Durbin-Watson and Breusch-Pagan, and without any split."""
    from excel_bridge.market.alignment import shift_warning
    from excel_bridge.market.jumps import price_jumps

    both = _series("prices", dates, prices), _series("index_levels", index_dates, index_levels)
    window = to_date(first_day), to_date(last_day)
    rows: Grid = [[name, value] for name, value in _beta(*both, window, weekly, dimson).items()]
    share, index = (price_jumps(own, *window) for own in both)
    if jumps := share.jumps + index.jumps:
        rows.append(["beta_without_jumps", _beta(share.series, index.series, window, weekly, dimson)["beta"]])
    return rows + [["warning", str(own)] for own in (*jumps, shift_warning(*both, *window)) if own]


def beta(
    dates: Dates,
    prices: Prices,
    index_dates: IndexDates,
    index_levels: IndexLevels,
    first_day: FirstDay,
    last_day: LastDay,
    weekly: Weekly = Decimal(0),
    dimson: Dimson = Decimal(1),
    jumps: Jumps = None,
) -> object:
    """A share's equity beta: Dimson's where its correction is significant at 5%, otherwise OLS."""
    from excel_bridge.market.alignment import shift_warning
    from excel_bridge.market.jumps import price_jumps

    both = _series("prices", dates, prices), _series("index_levels", index_dates, index_levels)
    window = to_date(first_day), to_date(last_day)
    if jumps != "keep" and (shifted := shift_warning(*both, *window)):
        raise WaccError(f"{shifted} " + tr('If they are right, give jumps as "keep".'))
    checked = [price_jumps(own, *window) for own in both]
    return _decided(checked, both, jumps, lambda share, index: _beta(share, index, window, weekly, dimson)["beta"])


def rolling_beta(
    dates: Dates,
    prices: Prices,
    index_dates: IndexDates,
    index_levels: IndexLevels,
    years: Annotated[int, k.whole("The window in years. Default: 2.", 2, 1, 30)] = 2,
    jumps: Jumps = None,
) -> Grid:
    """For each date, the daily OLS beta of the years that end on it."""
    from excel_bridge.market.beta import rolling_betas
    from excel_bridge.market.jumps import price_jumps

    both = _series("prices", dates, prices), _series("index_levels", index_dates, index_levels)
    always = date(1900, 1, 1), date(2200, 1, 1)
    checked = [price_jumps(own, *always) for own in both]
    found = _decided(checked, both, jumps, lambda share, index: rolling_betas(share, index, always[1], years))
    if found.empty:
        raise WaccError(tr("The prices span less than {years} years. Give more, or shorten the window.", years=years))
    return [[day_number(day.date()), value] for day, value in found.items()]


def peer_beta(
    betas: Annotated[
        list[Decimal], Argument("The peers' betas.", [0.66, 0.25, 0.79, 0.27, 0.12, 0.4, 0.4], Unit.BETA, is_range=True)
    ],
    statistic: Annotated[str, Argument("median (default) or mean.", "median", read=cells.text)] = "median",
    seed: Annotated[int, k.whole("The bootstrap's seed. Default: 0.", 0, 0, 10**9)] = 0,
) -> Grid:
    """The peers' median or mean beta, with its 95% bootstrap interval."""
    from excel_bridge.market.beta import bootstrap

    kind = statistic.lower()
    if kind not in ("median", "mean"):
        raise unknown(tr("statistic"), statistic, ("median", "mean"))
    low, high = bootstrap([float(value) for value in betas], kind, seed)
    return [[kind, getattr(statistics, kind)(betas)], ["low", low], ["high", high]]
