"""Yearly consumer prices, from Statbel's file or any dated series."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from excel_bridge.market.reading import SeriesFile
from excel_bridge.market.series import window_mean

_MONTHS = 12


def yearly_index(path: Path) -> dict[int, Decimal]:
    """The mean of each complete year. Statbel gives a series for each base year; the one with most years is used."""
    file = SeriesFile(path)
    statbel = [file.levels(name) for name in file.matches("MS_CPI_IDX")]
    series = (
        max(reversed(statbel), key=lambda own: own.values.size)
        if statbel
        else file.levels(file.choose(None, "a file of one series"))
    )
    months = series.values.groupby(series.values.index.year).apply(lambda year: year.index.month.nunique())
    return {
        int(year): window_mean(series, date(year, 1, 1), date(year, 12, 31)).mean
        for year in months[months == _MONTHS].index
    }
