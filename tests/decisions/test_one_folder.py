"""A regulator is added as one folder, to a copy of the package in which nothing else changes."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from tests.support.office import all_cells
from tests.support.paths import DATA, ROOT
from tests.support.series import write_series

ID = "atlantis-2030-2031"


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    copy = tmp_path_factory.mktemp("copy")
    for folder in ("excel_bridge", "templates", "tools"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copytree(DATA / "fictional-regulator", copy / "excel_bridge/decisions/atlantis")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(copy)}
        ran = subprocess.run([sys.executable, *arguments], cwd=copy, env=environment, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stdout + ran.stderr
        return json.loads(ran.stdout or "null")

    run.folder = copy
    return run


def wacc(python, *arguments):
    return python("-m", "excel_bridge", *arguments, "--json")


def test_its_rate_audit_and_blank_submission(python):
    assert ID in [own["id"] for own in wacc(python, "decisions")["decisions"]]
    assert wacc(python, "rate", ID)["figures"]["wacc"] == 0.05
    assert [check["verdict"] for check in wacc(python, "audit", ID)["checks"]] == ["exact"]
    wacc(python, "template", ID, "--lang", "nl", "-o", "blank.xlsx")
    rows = list(load_workbook(python.folder / "blank.xlsx")["Aardgas"].values)
    assert [row[:2] for row in rows[1:3]] == [("reefs", "Riffen"), ("flotsam", "Wrakgoed")]


def test_its_validation_update_and_annex(python):
    python("-c", f"from tools.examples import example_submission as make; make('{ID}').save('own.xlsx')")
    assert wacc(python, "validate", "own.xlsx")["files"][0]["findings"] == []
    findings = wacc(python, "validate", "own.xlsx", "--year", "2031")["files"][0]["findings"]
    assert [(found["rule"], found["cell"]) for found in findings] == [("reefs-shrink", "E2")] * 2

    write_series(python.folder / "pearls.csv", "2030-01-01", "2030-12-31", rate=4.0)
    wacc(python, "update", ID, "--year", "2031", "--pearls", "pearls.csv", "--unit", "percent", "-o", "u.toml")
    (annex,) = wacc(python, "annex", "own.xlsx", "--decision", "u.toml", "--sensitivity", "-o", "annex.xlsx")["annexes"]
    assert (annex["status"], annex["reservations"][0]["rule"]) == ("updated", "reefs-shrink")
    assert annex["figures"]["gas_tide_return"] == pytest.approx((1200 - 200) * 0.06)
    workbook = load_workbook(python.folder / "annex.xlsx")
    assert "Rate on tides" in [cell.value for cell in workbook["Summary"]["A"]]
    assert "pearls.csv, 2030-01-01 to 2030-12-31, 261 values" in [cell.value for cell in all_cells(workbook)]


def test_its_worksheet_function(python):
    assert python("-c", "from excel_bridge.excel.functions import WACC_TIDE_RATE as own; print(own('5%'))") == 0.025


def test_no_code_outside_the_folders_names_a_regulator():
    """Apart from examples and defaults in prompts."""
    package, names = (
        ROOT / "excel_bridge",
        re.compile(r"""(?<!")["'](vreg|brugel|acm)|decisions\.(vreg|brugel|acm)""", re.I),
    )
    layers = ("annex", "api", "analysis", "engine", "market", "reports", "submissions")
    files = [*(path for layer in layers for path in (package / layer).rglob("*.py")), *package.glob("decisions/*.py")]
    assert [path.name for path in files if names.search(path.read_text("utf-8"))] == []
