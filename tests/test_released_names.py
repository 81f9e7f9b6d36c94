"""Every module of release 1.0 still imports, with its functions and classes."""

import io
import json
import subprocess
import sys
from decimal import Decimal
from importlib import import_module

import pytest
from openpyxl import load_workbook

from excel_bridge import calculate, rate
from excel_bridge.annex.sector import Entry, build_sector
from tests.support.office import named
from tests.support.paths import DATA, EXAMPLE

RELEASED = {name: names for name, *names in map(str.split, (DATA / "names-1.0.txt").read_text().splitlines())}


def test_released_functions_and_classes_are_where_they_were():
    lost = [f"{home}.{name}" for home in RELEASED for name in RELEASED[home] if not hasattr(import_module(home), name)]
    assert lost == [] and all(map(import_module, RELEASED))


def test_each_module_can_be_imported_from_its_folder():
    """In a new Python, where no earlier import has put it there."""
    lines = ("from {} import {}".format(*name.rsplit(".", 1)) for name in RELEASED if "." in name)
    ran = subprocess.run([sys.executable, "-c", "\n".join(lines)], text=True, capture_output=True)
    assert ran.returncode == 0, ran.stderr


def test_a_former_path_gives_the_same_module_and_no_copy():
    from excel_bridge.files.grid import Cell
    from excel_bridge.hosts import lambdas

    assert Cell is import_module("excel_bridge.file_formats.grid").Cell
    assert lambdas is import_module("excel_bridge.excel.lambdas")
    with pytest.raises(ModuleNotFoundError):
        import_module("excel_bridge.files.nothing")


def test_every_released_module_is_found_from_its_folder_in_a_new_python():
    lines = (
        f"from {home.rpartition('.')[0]} import {home.rpartition('.')[2]} as m" for home in RELEASED if "." in home
    )
    checks = (f"assert all(hasattr(m, n) for n in {names})" for home, names in RELEASED.items() if "." in home)
    code = "\n".join(map("; ".join, zip(lines, checks, strict=True)))
    ran = subprocess.run([sys.executable], input=code, text=True, capture_output=True)
    assert (ran.returncode, ran.stderr) == (0, "")


def test_an_installed_extension_still_starts_its_worker():
    command = [sys.executable, "-m", "excel_bridge.hosts.pipe"]
    ran = subprocess.run(command, input='["WACC_RATE", "vreg-2025-2028"]\n', text=True, capture_output=True, check=True)
    assert json.loads(ran.stdout) == {"value": 0.052}


def test_a_sector_can_still_be_built_from_results_alone():
    result = calculate(EXAMPLE)
    place = result.calculation.model.figures["electricity_capital_cost_2023"].place
    entries = [Entry(name, f"{name}.xlsx", [(place, Decimal(amount))]) for name, amount in (("A", 100), ("B", 23))]
    data, _ = build_sector(entries, rate(result.decision, result.year), {}, "en", None)
    assert named(load_workbook(io.BytesIO(data), data_only=True), "sector_electricity_capital_cost_2023").value == 123
