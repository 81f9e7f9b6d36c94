import random
import re

import pytest

from tests.support.series import write_series

YEAR = "--from", "2023-01-01", "--to", "2023-12-31"


@pytest.mark.parametrize(
    ("file", "options", "percent", "count"),
    [
        ("bundesbank_10y_daily.csv", YEAR, "2.46325", 255),
        ("bundesbank_10y_daily.csv", ("--from", "2015-02-01", "--to", "2016-01-31"), "0.5419", None),
        ("nbb_olo_10y_2023.csv", YEAR, "3.11337", 249),
        (
            "ecb_long_term_monthly.csv",
            ("--from", "2013-01-01", "--to", "2022-12-31", "--series", "Belgium"),
            "0.87208",
            120,
        ),
        ("eurostat_long_term_daily.xlsx", (*YEAR, "--series", "Belgium"), "3.09506", 249),
        ("investing_de_10y_daily.csv", YEAR, "2.44879", 289),
    ],
)
def test_known_results(wacc, reference, file, options, percent, count):
    found = wacc("market", "mean", reference / "yields" / file, *options, "--json").json
    assert f"{found['mean'] * 100:.{len(percent) - 2}f}" == percent and count in (None, found["count"])
    warned = " ".join(found["warnings"])
    assert ("monthly" in warned, "weekend" in warned) == ("monthly" in file, "investing" in file)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_the_german_export(wacc, reference, tmp_path, encoding):
    text = (reference / "yields/bundesbank_10y_daily.csv").read_text("utf-8-sig").replace(",", ";")
    german = re.sub(r"(\d)\.(\d+);", r"\1,\2;", text).replace("No value available", "Kein Wert verfügbar")
    (tmp_path / "de.csv").write_text(german, encoding)
    found = wacc("market", "mean", "de.csv", *YEAR, "--json").json
    assert (round(found["mean"], 7), found["found"]["decimal_mark"]) == (0.0246325, ",")


def test_mixed_maturities_in_no_order(wacc, reference, tmp_path):
    head, *rows = (reference / "yields/nbb_olo_10y_2023.csv").read_text().splitlines()
    rows += [re.sub(r",\d\.\d+,A", ",9.9,A", r.replace("10Y,F", kind)) for r in rows for kind in ("1Y,F", "10Y,R")]
    random.Random(1).shuffle(rows)
    (tmp_path / "all.csv").write_text("\n".join([head, *rows]))
    assert "--series" in wacc("market", "mean", "all.csv", *YEAR).err
    assert round(wacc("market", "mean", "all.csv", *YEAR, "--series", "10Y F", "--json").json["mean"], 7) == 0.0311337
    assert "yield_belgium = 3.11%" in wacc("update", "vreg-2025-2028", "--belgium", "all.csv").out


@pytest.mark.parametrize(
    ("rows", "asked", "option", "mean"),
    [
        ("02/01/2023,2.5\n03/01/2023,-0.5\n04/01/2023,1.0", "--date-order", "dmy", 0.01),
        ("2023-01-02,0.02\n2023-01-03,0.03\n2023-01-04,0.04", "--unit", "fraction", 0.03),
        ("2023-01-02,0.02\n2023-01-03,0.03\n2023-01-04,0.04", "--unit", "percent", 0.0003),
    ],
)
def test_a_doubt_is_a_question(wacc, tmp_path, rows, asked, option, mean):
    (tmp_path / "a.csv").write_text("date,value\n" + rows)
    command = "market", "mean", "a.csv", "--from", "2023-01-02", "--to", "2023-01-04"
    ran = wacc(*command)
    assert ran.status == 2 and asked in ran.err
    assert wacc(*command, asked, option, "--json").json["mean"] == pytest.approx(mean)


def test_a_window_that_is_not_covered_names_the_dates(wacc, tmp_path):
    ran = wacc("market", "mean", write_series(tmp_path / "a.csv", "2023-01-02", "2023-09-29", rate=2.5), *YEAR)
    assert ran.status == 2 and "2023-01-02 to 2023-09-29" in ran.err


def test_gaps_and_stale_runs_warn_and_conflicts_fail(wacc, tmp_path):
    path = write_series(
        tmp_path / "a.csv", "2023-01-02", "2023-12-29", rate=lambda day: None if day.month == 5 else 2.5
    )
    ran = wacc("market", "mean", path, *YEAR)
    assert ran.status == 0 and "gap" in ran.err and "stale" in ran.err
    path.write_text(path.read_text() + "2023-03-01,2.5\n")
    assert wacc("market", "mean", path, *YEAR).status == 0
    path.write_text(path.read_text() + "2023-03-01,2.6\n")
    assert "two different values for 2023-03-01" in wacc("market", "mean", path, *YEAR).err


def test_the_premium_of_a_bond_sample(wacc, tmp_path):
    bonds = write_series(
        tmp_path / "b.csv", "2023-01-02", "2023-12-29", A=4.0, B=4.5, late=lambda d: 9 if d.month > 9 else None
    )
    state = write_series(tmp_path / "s.csv", "2023-01-02", "2023-12-29", state=3.0)
    found = wacc("market", "premium", bonds, state, *YEAR, "--json").json
    assert (found["premium"], list(found["left_out"])) == (pytest.approx(0.0125), ["late"])


def test_a_longer_window_lags_a_trend_by_half_its_length(wacc, tmp_path):
    path = write_series(
        tmp_path / "a.csv", "2019-01-01", "2023-12-29", rate=lambda day: (day.toordinal() - 737000) / 1000
    )
    errors = {own["window"]: own["error"] for own in wacc("market", "windows", path, *YEAR, "--json").json["windows"]}
    assert (errors["1 year"], errors["2 years"]) == pytest.approx((182e-5, 365e-5), rel=0.01)


def test_basis_points_are_not_taken_for_percent(wacc, tmp_path):
    path = write_series(tmp_path / "a.csv", "2023-01-02", "2023-12-29", **{"spread (bp)": 25})
    assert wacc("market", "mean", path, *YEAR, "--json").json["mean"] == 0.0025
