import os
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from excel_bridge.engine.messages import speaking
from excel_bridge.excel import entry, link
from excel_bridge.excel.addin_list import EXCEL_OPTIONS
from excel_bridge.excel.installation import Machine, diagnose, install, uninstall
from excel_bridge.excel.user_registry import Registry


def problems(machine):
    needs_python = ("Python computes", "The function server")
    return [found.check for found in diagnose(machine) if not found.ok and not found.check.startswith(needs_python)]


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(params=["win32", "darwin"])
def machine(request, tmp_path, monkeypatch):
    machine = Machine(request.param, tmp_path / "home", tmp_path / "Program Files/python.exe", Registry())
    monkeypatch.delenv("APPDATA", raising=False)
    # Only xlwings' wheels for Windows and macOS hold these files.
    monkeypatch.setattr("excel_bridge.excel.machine.XLWINGS_FOLDER", tmp_path)
    for name in machine.helpers():
        (tmp_path / name).write_bytes(b"helper")
    return machine


def test_install_doctor_uninstall_within_the_home_folder(machine):
    assert problems(machine)
    written = install(machine)
    assert problems(machine) == [] and set(written) == files_in(machine.home)
    assert not machine.interpreter.parent.exists()
    assert install(machine) == [machine.addin]
    assert set(uninstall(machine)) == set(written) and uninstall(machine) == []
    assert not files_in(machine.home) and not machine.registry.values(link.KEY) and problems(machine)


def test_doctor_accepts_an_installation_in_another_language(machine):
    with speaking("nl"):
        install(machine)
    assert problems(machine) == []


def test_doctor_sees_another_python_a_damaged_add_in_and_an_outdated_helper(machine):
    install(machine)
    other = replace(machine, interpreter=machine.interpreter.with_name("other.exe"))
    assert problems(other) == ["The add-in starts this Python"]
    name, (copy,) = machine.helpers().popitem()
    for path in (machine.addin, copy):
        path.write_bytes(b"damaged")
    assert problems(machine) == ["The add-in has this release's functions and macros", f"{name} is in place"]
    install(machine)
    assert problems(machine) == []


@pytest.mark.parametrize("machine", ["win32"], indirect=True)
def test_the_stores_python_lists_the_add_in_and_other_add_ins_keep_their_order(machine, monkeypatch):
    install(machine)
    real = os.path.realpath
    private = "AppData/Local/Packages/PythonSoftwareFoundation.Python.3.12_qbz5n2kfra8p0/LocalCache"
    monkeypatch.setattr(os.path, "realpath", lambda path, **more: real(path, **more).replace("AppData", private))
    assert problems(machine) == ["Excel finds the add-in when it starts"]
    machine.registry.put(EXCEL_OPTIONS, "OPEN", '/R "SOLVER.XLAM"')
    for _ in range(2):
        install(machine)
    assert problems(machine) == [] and not machine.addin.exists()
    assert machine.registry.values(EXCEL_OPTIONS) == {"OPEN": '/R "SOLVER.XLAM"', "OPEN1": f'"{machine.listed_addin}"'}
    machine.registry.put(EXCEL_OPTIONS, "OPEN2", '"later.xlam"')
    uninstall(machine)
    assert machine.registry.values(EXCEL_OPTIONS) == {"OPEN": '/R "SOLVER.XLAM"', "OPEN1": '"later.xlam"'}


def test_doctor_reports_why_python_last_stopped(machine, monkeypatch):
    install(machine)
    monkeypatch.setattr(Path, "home", lambda: machine.home)
    monkeypatch.setattr(link, "FUNCTIONS_MODULE", "no_such_module")
    monkeypatch.setenv("WACC_LANG", "en")
    monkeypatch.chdir(machine.folder)
    with pytest.raises(ImportError):
        entry.serve("", "en")
    assert Path.cwd() == machine.home and "no_such_module" in list(diagnose(machine))[-1].remedy


def test_doctor_starts_python_and_takes_no_code_from_its_folder(tmp_path):
    (tmp_path / "decimal.py").write_text("raise SystemExit(3)")
    assert next(diagnose(Machine("win32", tmp_path, Path(sys.executable)))).ok
    assert not next(diagnose(Machine("win32", tmp_path, tmp_path / "absent"))).ok


def test_a_system_without_excel_is_told_what_to_use(tmp_path):
    with pytest.raises(ValueError, match="wacc libreoffice install"):
        install(Machine("linux", tmp_path))
