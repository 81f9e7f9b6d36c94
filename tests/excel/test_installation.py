import sys
from pathlib import Path

import pytest

from excel_bridge.excel import installation
from excel_bridge.excel.installation import Machine, diagnose, install, uninstall


def problems(machine):
    return [found.check for found in diagnose(machine) if not found.ok and "Python computes" not in found.check]


@pytest.fixture(params=["win32", "darwin"])
def machine(request, tmp_path, monkeypatch):
    machine = Machine(request.param, tmp_path / "home", tmp_path / "venv/Scripts/python.exe")
    monkeypatch.delenv("APPDATA", raising=False)
    # Only xlwings' wheels for Windows and macOS hold these files.
    monkeypatch.setattr(installation, "XLWINGS_FOLDER", tmp_path)
    for name in machine.helpers():
        (tmp_path / name).write_bytes(b"helper")
    return machine


def test_install_doctor_uninstall(machine):
    assert problems(machine)
    written = install(machine)
    assert problems(machine) == [] and len(written) == 1 + len(machine.helpers())
    assert install(machine) == uninstall(machine) == [machine.addin]
    assert uninstall(machine) == [] and len(problems(machine)) == 1


def test_doctor_sees_an_add_in_for_another_python_or_a_damaged_one(machine):
    install(machine)
    other = Machine(machine.platform, machine.home, machine.interpreter.with_name("other.exe"))
    assert problems(other) == ["The add-in starts this Python"]
    machine.addin.write_bytes(b"damaged")
    assert len(problems(machine)) == 3


def test_doctor_starts_python(tmp_path):
    assert next(diagnose(Machine("win32", tmp_path, Path(sys.executable)))).ok
    assert not next(diagnose(Machine("win32", tmp_path, tmp_path / "absent"))).ok


def test_a_system_without_excel_is_told_what_to_use(tmp_path):
    with pytest.raises(ValueError, match="wacc libreoffice install"):
        install(Machine("linux", tmp_path))
