"""Marks, spellings and slips in yields and price indices."""

import re
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from excel_bridge import WaccError
from excel_bridge.excel.functions import WACC_DEBT_PREMIUM, WACC_MEAN
from excel_bridge.market.price_index import yearly_index
from tests.market.layouts import MONTHS
from tests.support.submissions import book_of, saved

DAYS = pd.bdate_range("2023-01-02", "2023-12-29")
TRUE = pd.Series(3 + np.cumsum(np.random.default_rng(2).normal(0, 0.03, len(DAYS))), DAYS).round(3)
YEAR = "2023-01-01", "2023-12-31"
DUTCH = MONTHS[1].split()


def written(rows, name="a.csv"):
    Path(name).write_text("\n".join(";".join(map(str, row)) for row in rows), "utf-8")
    return Path(name)


@pytest.fixture
def mean(wacc):
    def run(values, *options, heads=("Date", "Yield (%)")):
        rows = [(day.date() if isinstance(day, pd.Timestamp) else day, *np.ravel(own)) for day, own in values.items()]
        return wacc("market", "mean", written([heads, *rows]), "--from", YEAR[0], "--to", YEAR[1], "--json", *options)

    return run


def with_cell(value):
    return dict(TRUE) | {DAYS[100]: value}


@pytest.mark.parametrize("mark", ["#N/A", "#N/B", "#NV", "@NA", "n.b.", "x"])
def test_a_mark_for_no_value_is_skipped_and_counted(mean, mark):
    found = mean(with_cell(mark)).json
    assert (found["mean"], found["skipped"]) == (pytest.approx(TRUE.drop(DAYS[100]).mean() / 100), 1)
    assert mark in found["warnings"][0]


@pytest.mark.parametrize("fault", ["#REF!", "#N/A Requesting Data...", 0, -99.99, 31.2, 0.31, 3120])
def test_an_error_or_a_stray_value_is_refused_at_its_cell(mean, fault):
    assert re.search(r"\.(csv, |xlsx, \w+!)B102: ", mean(with_cell(fault)).err)
    with pytest.raises(WaccError, match=r"position 101|error value"):
        WACC_MEAN(list(DAYS.date), list(with_cell(fault).values()), *YEAR)


def test_a_hundredfold_yield_is_no_matter_of_pence(mean):
    found = mean(with_cell(round(TRUE.iloc[100] * 100, 1))).json
    assert found["without_jumps"]["mean"] == pytest.approx(TRUE.mean() / 100) and "pence" not in str(found)


def test_three_decimals_under_a_percent_heading_and_without_their_mark(mean):
    assert mean(TRUE.map(lambda own: f"{own:.3f}".replace(".", ","))).json["mean"] == pytest.approx(TRUE.mean() / 100)
    assert "decimal mark" in mean((TRUE * 1000).round()).err


@pytest.mark.parametrize("form", ["${:,.3f}", "{:,.3f}p"])
def test_prices_with_their_currency(mean, form):
    found = mean((TRUE * 400).map(form.format), heads=("Date", "Close")).json
    assert found["mean"] == pytest.approx(TRUE.mean() * 400)


def test_monthly_and_daily_values_do_not_share_a_mean(mean):
    assert "weight" in mean(pd.concat([TRUE[:"2023-04"].resample("MS").mean(), TRUE["2023-05":]])).err


@pytest.mark.parametrize("form", ["2023{:02}", "{:02}.2023"])
def test_months_that_look_like_numbers(mean, form):
    assert mean({form.format(month): month for month in range(1, 13)}, heads=("Period", "Rente")).json["mean"] == 0.065


def test_a_country_code_is_no_part_of_a_word(mean):
    values = {day: (own, own + 1) for day, own in TRUE.items()}
    assert mean(values, "--series", "DE", heads=("Date", "Nederland", "Taux de Belgique")).status == 2
    for code, name in (("DE", "Duitsland"), ("NL", "Nederland")):
        assert mean(values, "--series", code, heads=("Date", "Nederland", "Duitsland")).json["found"]["series"] == name


def test_an_archive_is_to_be_unpacked(wacc):
    assert "Unpack" in wacc("market", "mean", written([["x"]], "a.tsv.gz"), "--from", YEAR[0], "--to", YEAR[1]).err


def test_ranges_with_swapped_dates_two_units_or_a_missing_date():
    days, values = list(DAYS.date), TRUE.tolist()
    swapped = [date(own.year, own.day, own.month) if own.day <= 12 else f"{own:%m/%d/%Y}" for own in days]
    with pytest.raises(WaccError, match="swapped days and months"):
        WACC_MEAN(swapped, values, *YEAR)
    with pytest.raises(WaccError, match="position 9: This value has no date"):
        WACC_MEAN([*days[:8], None, *days[9:]], values, *YEAR)
    with pytest.raises(WaccError, match="different units"):
        WACC_DEBT_PREMIUM(days, values, days, ((TRUE - 1) / 100).tolist(), *YEAR)
    near_zero = TRUE - TRUE.median() + 0.01
    assert WACC_DEBT_PREMIUM(days, values, days, near_zero.tolist(), *YEAR) == pytest.approx(TRUE.median() - 0.01)


GRID = [["Jaar", *DUTCH], *([year, *(100 + 12 * n + m for m in range(12))] for n, year in enumerate((2022, 2023)))]


@pytest.mark.parametrize(
    "rows",
    [
        [["Consumptieprijsindex"], *GRID],
        list(map(list, zip(*GRID, strict=True))),
        [[None, *(own for year in (2022, 2023) for own in (year, *[None] * 11))],
         ["Land", *DUTCH * 2], ["BE", *range(100, 124)]],
        [["Onderwerp", None, 2021, 2022, 2023], ["CPI", "2015 = 100", None, 105.5, 117.5]],
        [["Perioden", "CPI_1", "CPIAfgeleid_2"], ["2022JJ00", 105.5, 104], ["2023JJ00", 117.5, 116]],
    ],
    ids=["months across", "months down", "years above months", "years across", "open data"],
)  # fmt: skip
def test_layouts_of_a_price_index(tmp_path, rows):
    assert yearly_index(saved(book_of(Blad1=rows), tmp_path)) == {2022: 105.5, 2023: 117.5}


@pytest.mark.parametrize(
    ("rows", "refusal"),
    [
        ([["Year", "CPI (vorig jaar = 100)"], [2022, 103], [2023, 104]], "yearly changes"),
        (
            [["Year", "CPI"], *zip(range(2017, 2024), (102, 101.5, 101, 102, 110, 104, 103), strict=True)],
            "yearly changes",
        ),
        ([["Year", "CPI", "Basis"], [2022, 110, 2013], [2023, 106, 2020]], "more than one base"),
        ([["Period", "CPI"], ["2021-12", 110], ["2022-12", 120], ["2023-12", 125]], "one month of each year"),
    ],
)
def test_what_is_no_yearly_index(tmp_path, rows, refusal):
    with pytest.raises(WaccError, match=refusal):
        yearly_index(saved(book_of(Blad1=list(map(list, rows))), tmp_path))
