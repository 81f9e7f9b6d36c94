"""Files as the first release wrote or documented them."""

import shutil

import pytest

from excel_bridge import audit, rate, validate
from tests.support.paths import DATA
from tests.support.submissions import example, saved

STORED = DATA / "format-1"


@pytest.mark.parametrize(
    ("file", "year", "figure", "value"),
    [
        ("response.toml", 2028, "risk_free", 0.032),
        ("update.toml", 2025, "risk_free", 0.0287),  # 75% of 3.00% and 25% of 2.46%
        ("other.toml", 2027, "wacc", round((1 + (0.028 + 0.67 * 0.05 + 0.039) / 2) / 1.02 - 1, 4)),
    ],
)
def test_decision_files(file, year, figure, value):
    assert float(rate(STORED / file, year)[figure]) == value


def test_an_audit_file():
    assert [check.verdict for check in audit(STORED / "draft.toml")][:3] == ["within-rounding", "exact", "inconsistent"]


def test_a_mapping_and_settings(tmp_path):
    workbook = example()
    workbook["Identification"].delete_rows(3)
    report = validate(saved(workbook, tmp_path), mapping=STORED / "mapping.toml", settings=STORED / "settings.toml")
    assert (report.valid, report.operator) == (True, workbook["Identification"]["B1"].value)


def test_a_submission_and_templates(wacc, tmp_path):
    shutil.copy(STORED / "submission.xlsx", tmp_path)
    templates = "--template", STORED / "house.xlsx", "--sector-template", STORED / "sector.xlsx"
    written = wacc("annex", ".", *templates, "-o", "out", "--json").json
    assert written["sectors"] and round(written["annexes"][0]["figures"]["electricity_rab_2023"], 2) == 1_409_687_873.36


def test_a_later_format_is_refused(tmp_path):
    (tmp_path / "later.toml").write_text('format = 2\nextends = "vreg-2025-2028"')
    with pytest.raises(ValueError, match="format"):
        rate(tmp_path / "later.toml")
