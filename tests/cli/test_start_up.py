"""A command loads only what it needs, and the rest still comes when it is needed."""

import subprocess
import sys
from datetime import date

from openpyxl import load_workbook

from tests.support.office import named
from tests.support.paths import EXAMPLE
from tests.support.submissions import example, saved

CODE = "import atexit, sys; from excel_bridge.cli import main; atexit.register(lambda: print(*sys.modules)); main()"
HEAVY = {"numpy", "pandas", "jinja2", "PIL", "stdnum", "excel_bridge.submissions.ledgers.reading"}


def loaded(*arguments):
    ran = subprocess.run([sys.executable, "-c", CODE, *map(str, arguments)], capture_output=True, text=True, check=True)
    return set(ran.stdout.splitlines()[-1].split())


def test_what_rate_validate_and_annex_do_without(tmp_path):
    assert loaded("rate", "vreg-2025-2028") & {*HEAVY, "openpyxl"} == set()
    assert loaded("validate", EXAMPLE) & {*HEAVY, "openpyxl"} == set()
    assert loaded("annex", EXAMPLE, "-o", tmp_path / "a.xlsx") & {*HEAVY, "openpyxl.reader.excel"} == set()


def test_an_annex_from_a_workbook_that_needs_openpyxls_reader(tmp_path):
    workbook = example()
    workbook.iso_dates = True
    workbook.create_sheet("Notes")["A1"] = date(2024, 3, 1)
    assert "openpyxl.reader.excel" in loaded("annex", saved(workbook, tmp_path), "-o", tmp_path / "a.xlsx")
    assert named(load_workbook(tmp_path / "a.xlsx", data_only=True), "wacc").value == 0.052
