"""Brattle's trade-off between averaging windows: a longer one is steadier, and lags more."""

from datetime import date, timedelta
from typing import NamedTuple

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import later, tr
from excel_bridge.market.series import Series

WINDOWS = {
    later("1 week"): 7,
    later("3 months"): 91,
    later("6 months"): 182,
    later("1 year"): 365,
    later("2 years"): 730,
    later("3 years"): 1095,
}


class TradeOff(NamedTuple):
    window: str
    volatility: float  # the standard deviation of the estimate
    error: float  # its mean distance from the day's own yield
    relative_error: float  # that distance over the mean size of the yield


def window_trade_off(series: Series, start: date, end: date) -> list[TradeOff]:
    """Brattle II.B.2. A window for which the series does not reach back far enough is left out."""
    spot, found = series.covering(start, end), []
    for label, days in WINDOWS.items():
        if len(spot) > 1 and series.values.index[0].date() <= start - timedelta(days - 4):
            estimate = series.between(start - timedelta(days), end).rolling(f"{days}D").mean().loc[spot.index]
            error = float((estimate - spot).abs().mean())
            found.append(TradeOff(label, float(estimate.std()), error, error / (float(spot.abs().mean()) or 1)))
    if not found:
        raise WaccError(
            tr(
                "{source} has no values before {start} to average over. Start the window later.",
                source=series.origin,
                start=start,
            )
        )
    return found
