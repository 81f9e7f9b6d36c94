"""The VBA at work in an interpreter. tests/windows runs it against the real DLL."""

import json
import os
import re
import subprocess
import sys
from datetime import datetime

import pytest

from excel_bridge.cell_functions.catalogue import FUNCTIONS
from excel_bridge.engine.errors import WaccError
from excel_bridge.excel import link, vba
from excel_bridge.excel.building import XLWINGS_FOLDER
from excel_bridge.excel.machine import Machine
from tests.support.cases import VREG
from tests.support.vba_host import Excel
from tests.support.xlwings_path import server

PYTHON = "C:\\Users\\Zoë Ł\\python.exe"
DUTCH, FRENCH = 2067, 2060  # as spoken in Belgium


class Windows:
    def __init__(self, installed=True, starts=True):
        values = {"Python": PYTHON, "Folder": "C:\\own"} if installed else {}
        self.read = {f"HKEY_CURRENT_USER\\{link.KEY}\\{name}": value for name, value in values.items()}.__getitem__
        self.starts, self.commands, self.arguments = starts, [], None

    def load(self, path):
        return int(path == "C:\\own\\wacc-xlwings64.dll")

    def run(self, command):
        self.commands.append(command)
        return int(not self.starts)

    def activate(self, library, command):
        if self.run(command):
            raise OSError("Python process exited")
        return self.call

    def call(self, module, name, arguments):
        self.arguments = arguments
        try:
            return server().CallUDF(module, name, arguments)
        except WaccError as error:
            raise OSError(f"Traceback\nexcel_bridge.engine.errors.WaccError: {error}\n") from None


def test_a_formula_starts_the_users_own_python_in_excels_language():
    excel = Excel(Windows(), DUTCH)
    assert excel.formula("WACC_RATE", VREG, 2026) == 0.053
    (command,) = excel.system.commands
    assert command == link.server_command(PYTHON, "nl") and command.startswith(f'"{PYTHON}" -E -P ')


def test_a_whole_column_is_trimmed_and_a_refusal_is_a_real_error_with_its_reason():
    excel = Excel(Windows())
    assert excel.formula("WACC_STAIRCASE", excel.range([[0.01], [0.0201]], height=1_048_576)) == 0.0151
    assert excel.system.arguments[0] == ((0.01,), (0.0201,))
    assert excel.formula("WACC_RATE", "nothing") == "#VALUE!" and excel.why().startswith("Unknown decision 'nothing'")


def test_a_failed_start_is_tried_once_for_all_cells_and_again_later():
    excel = Excel(Windows(starts=False), FRENCH)
    excel.vba.freeze(datetime(2026, 1, 5, 9, 0))
    assert [excel.formula("WACC_RATE", VREG) for _ in range(20)] == ["#VALUE!"] * 20
    assert len(excel.system.commands) == 1 and re.fullmatch("Python n'a pas démarré.* wacc excel doctor", excel.why())
    excel.system.starts = True
    excel.vba.freeze(datetime(2026, 1, 5, 9, 1))
    assert excel.formula("WACC_RATE", VREG) == 0.052


def test_a_colleague_without_an_installation_is_told_what_to_do():
    excel = Excel(Windows(installed=False), is_addin=False)
    assert excel.formula("WACC_RATE", VREG) == "#VALUE!" and excel.why().endswith("wacc excel install")
    assert excel.click("WaccNewSubmission") == [excel.why()] and excel.system.commands == []


def test_a_decision_file_is_found_beside_the_workbook(tmp_path, monkeypatch):
    folder = tmp_path / "Library/CloudStorage/OneDrive-Acme/Tarieven 2026"
    folder.mkdir(parents=True)
    (folder / "model.xlsx").touch()
    (folder / "own.toml").write_text(f'format = 1\nextends = "{VREG}"\n[inputs]\nwacc = 0.071\n')
    monkeypatch.setenv("HOME", str(tmp_path))
    online = "https://acme-my.sharepoint.com/personal/zoe/Documents/Tarieven 2026/model.xlsx"
    for workbook in [str(folder / "model.xlsx"), *[online] * (sys.platform != "win32")]:
        assert Excel(Windows(), workbook=workbook).formula("WACC_RATE", "own.toml") == 0.071
    assert Excel(Windows()).formula("WACC_RATE", str(folder / "own.toml")) == 0.071
    for workbook, remedy in (("Book1", "Save this workbook"), (online.replace("2026", "2027"), "Synchronise")):
        excel = Excel(Windows(), workbook=workbook)
        assert excel.formula("WACC_RATE", "own.toml") == "#VALUE!" and remedy in excel.why()


@pytest.mark.parametrize("is_mac", [False, True])
def test_a_formula_can_call_nothing_but_the_wacc_functions(is_mac):
    excel = Excel(system=None, is_mac=is_mac)  # any step outside VBA would raise
    routines = [own for name in vba.MODULES for own in excel.vba.module(name).parsed.procedures]
    others = [routine.name for routine in routines if not routine.name.startswith("WACC_")]
    assert {"WaccSaveCopy", "WaccTell", "WaccValidateWorkbook"} <= set(others)
    sources = "".join(vba.our_modules(is_addin=True)[name] for name in vba.MODULES)
    assert not re.search(r"\b(Declare|Property)\b", sources)
    for name in others:
        parameters = re.search(rf"(?:Sub|Function) {name}\(([^)]*)", sources)[1]
        arguments = [excel.book if "As Object" in own else "1" for own in parameters.split(",") if own]
        assert not excel.formula(name, *arguments)
    assert excel.vba.dialogs == excel.application.changes == []


def test_a_button_starts_python_for_the_active_workbook_and_reports_a_failure():
    excel = Excel(Windows(), DUTCH, workbook="C:\\Indieningen\\Zoë & co.xlsx")
    assert excel.click("WaccValidateWorkbook") == []
    start = link.command(PYTHON, link.macro_code("validate_workbook", from_addin=True, language="nl"))
    assert excel.system.commands == [f'{start} "--wb=Zoë & co.xlsx" --from_xl=1 --hwnd=4711']
    excel.system.starts = False
    assert excel.click("WaccValidateWorkbook")[0].endswith("wacc excel doctor")
    unsafe = Excel(Windows(), workbook="%PATH%.xlsx")
    assert unsafe.click("WaccValidateWorkbook")[0].endswith(" %") and unsafe.system.commands == []


def test_help_is_registered_while_the_add_in_is_not_hidden():
    excel = Excel(system=None)
    excel.objects["wacchelp"].vba_get("Register")
    assert set(excel.described) == {f"'wacc.xlam'!{name}" for name in [*FUNCTIONS, "WACC_WHY"]}
    assert excel.own.members["isaddin"] is True and excel.own.members["saved"] is True


class Mac:
    """Builds the shell line as xlwings' AppleScript does, and runs it in the foreground."""

    def __init__(self, home):
        self.home = home

    def apple_script(self, file, handler, parameters):
        assert (file, handler) == (link.MAC_SCRIPT, "VbaHandler")
        path, python, code, book, app, _ = parameters.split("|")
        line = f'{python} -B -c "prepare_sys_path(\'{path}\');{code} " "--wb={book}" "--from_xl=1" "--app={app}"'
        done = subprocess.run(["sh", "-c", line], env={**os.environ, "HOME": str(self.home)}, capture_output=True)
        return "1" if done.returncode else ""


@pytest.mark.skipif(sys.platform == "win32", reason="It needs a POSIX shell")
def test_on_a_mac_the_launcher_starts_a_python_whose_path_has_spaces(tmp_path):
    for script in XLWINGS_FOLDER.glob("*.applescript"):
        assert "{PYTHONPATH, PythonInterpreter, PythonCommand, WorkbookName, ApplicationFullName, LOG_FILE}" in (
            script.read_text(encoding="utf-8", errors="replace")
        )
    home = tmp_path / "Zoë's home"
    python = home / "Library/Application Support/pipx/python"
    excel = Excel(Mac(home), is_mac=True, workbook="/Users/zoe/Zoë & co.xlsx")
    assert excel.click("WaccValidateWorkbook")[0].endswith("wacc excel install")
    record = f"import json, sys; json.dump(sys.argv[1:], open({str(tmp_path / 'given')!r}, 'w'))"
    launcher = home / link.FOLDER / link.MAC_LAUNCHER
    for path, content in (
        (python, f'#!/bin/sh\nexec "{sys.executable}" -c "{record}" "$@"\n'.encode()),
        (launcher, Machine("darwin", home, python).launcher()),
    ):
        path.parent.mkdir(parents=True)
        path.write_bytes(content)
        path.chmod(0o755)
    assert excel.click("WaccValidateWorkbook") == []
    given = json.loads((tmp_path / "given").read_text())
    assert given[:2] == ["-E", "-P"] and "--wb=Zoë & co.xlsx" in given
    assert "run_macro('validate_workbook', True, 'en')" in given[4]
