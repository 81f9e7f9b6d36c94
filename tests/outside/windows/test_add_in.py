"""Our VBA in an interpreter, the real registry, xlwings' real DLL, and its COM server in a second Python."""

import os
import subprocess
import sys
import time
import venv
from contextlib import closing
from pathlib import Path

import pytest

from excel_bridge.cell_functions.catalogue import FUNCTIONS
from excel_bridge.excel import link
from excel_bridge.excel.addin_list import EXCEL_OPTIONS
from excel_bridge.excel.installation import Machine, diagnose, install, uninstall
from excel_bridge.excel.onedrive import SYNCHRONISED
from excel_bridge.excel.user_registry import UserRegistry
from tests.outside.windows.system import Windows
from tests.support.cases import BAD_CASES, CASES, VREG, differences
from tests.support.vba_host import Excel

PYTHON_FOLDER = Path(sys.executable).parent
DUTCH = 2067
WHEELS = "C:\\wheels"
INSTALLERS = {
    "pipx": [sys.executable, "-m", "pipx", "install", "--backend", "pip", "--skip-maintenance"],
    "uv": [PYTHON_FOLDER / "uv.exe", "tool", "install", "--offline", "--no-index", "--find-links", WHEELS],
}


@pytest.fixture
def windows():
    with closing(Windows()) as system:
        yield system


@pytest.fixture
def installed():
    install(Machine())


def problems(document):
    return {check["check"]: check["remedy"] for check in document["checks"] if not check["ok"]}


def environment(folder, startup):
    """A virtual environment that sees the installed packages. `startup` is a line of Python that it runs first."""
    venv.create(folder, system_site_packages=True)
    (folder / "Lib/site-packages/sitecustomize.py").write_text(startup)
    return folder / "Scripts/python.exe"


def test_the_table_of_cases(installed, windows):
    excel = Excel(windows)
    assert {case[0] for case in CASES} == set(FUNCTIONS)
    assert differences(CASES, [excel.formula(name, *arguments) for name, arguments, _ in CASES]) == []
    for name, arguments in BAD_CASES:
        assert excel.formula(name, *arguments) == "#VALUE!" and "Traceback" not in excel.why(), name
    assert list(windows.servers) == [link.server_command(sys.executable, "en")]


def test_a_folder_of_submissions_supplies_no_code(installed, windows, user, monkeypatch):
    marker = user / "code ran"
    for name in ("xlwings", "excel_bridge", "numpy", "decimal", "sitecustomize"):
        Path(f"{name}.py").write_text(f"open({str(marker)!r}, 'w').close()", "utf-8")
    monkeypatch.setenv("PYTHONPATH", ".")
    excel = Excel(windows)
    assert excel.formula("WACC_SIMULATION", VREG, 2025)[3][1] == 0.052
    # With no Excel to call back, a macro gets as far as looking for its window.
    assert excel.click("WaccNewSubmission")[0].endswith("wacc excel doctor")
    assert "Book.caller()" in (user / link.FOLDER / link.ERROR_LOG).read_text("utf-8")
    assert not marker.exists()


def test_a_decision_file_beside_a_workbook_on_sharepoint(installed, windows, user):
    folder, registry, key = user / "Acme/Financiën - Tarieven", UserRegistry(), SYNCHRONISED + "\\library"
    folder.mkdir(parents=True)
    (folder / "model é.xlsx").touch()
    (folder / "eigen é.toml").write_text(f'format = 1\nextends = "{VREG}"\n[inputs]\nwacc = 0.071\n')
    library = "https://acme.sharepoint.com/sites/Financien/Gedeelde documenten/"
    for name, value in (("UrlNamespace", library), ("MountPoint", str(folder)), ("LibraryType", "teamsite")):
        registry.put(key, name, value)
    for workbook in (library + "Tarieven/model é.xlsx", str(folder / "model é.xlsx")):
        assert Excel(windows, workbook=workbook).formula("WACC_RATE", "eigen é.toml") == 0.071
    dutch = Excel(windows, DUTCH)
    assert dutch.formula("WACC_RATE", "eigen é.toml") == "#VALUE!" and dutch.why().startswith("Sla deze werkmap")


def test_install_doctor_uninstall(run, user):
    before = sorted(PYTHON_FOLDER.iterdir())
    assert "Program Files" in sys.executable and problems(run("excel", "doctor", status=1))
    written = run("excel", "install")["paths"]
    assert all(Path(path).is_relative_to(user) for path in written) and sorted(PYTHON_FOLDER.iterdir()) == before
    assert UserRegistry().values(link.KEY) == {"Python": sys.executable, "Folder": str(user / link.FOLDER)}
    assert run("excel", "doctor")["checks"][-1]["check"] == "The function server starts and answers"
    assert sorted(run("excel", "uninstall")["paths"]) == sorted(written)
    assert UserRegistry().values(link.KEY) == {} and not [path for path in user.rglob("*") if path.is_file()]


def test_a_broken_server_fails_once_and_quickly_and_doctor_says_why(run, user, windows):
    python = environment(user / "broken", "import sys; sys.modules['win32com.server.policy'] = None")
    install(Machine(interpreter=python))
    excel, began = Excel(windows), time.monotonic()
    assert [excel.formula("WACC_RATE", VREG) for _ in range(10)] == ["#VALUE!"] * 10
    assert time.monotonic() - began < 100  # the DLL's own limit is two minutes for each cell
    assert windows.starts == 1 and excel.why().endswith("wacc excel doctor")
    found = {own.check: own for own in diagnose(Machine(interpreter=python))}
    assert "win32com.server.policy" in found["The function server starts and answers"].remedy


@pytest.mark.parametrize("folder", ["R&D (tools)", "Łukasz"])
def test_a_python_whose_path_has_signs_of_the_shell_or_of_another_code_page(user, windows, folder):
    install(Machine(interpreter=environment(user / folder, startup="")))
    assert Excel(windows).formula("WACC_RATE", VREG, 2026) == 0.053


@pytest.mark.parametrize("installer", INSTALLERS)
def test_a_colleague_who_installed_with_pipx_or_uv(user, windows, installer):
    tools = user / "tools"
    settings = {name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "UV_"))}
    settings |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": WHEELS, "PIP_COMPILE": "0", "UV_CACHE_DIR": str(user / "cache")}
    settings |= dict.fromkeys(("PIPX_HOME", "UV_TOOL_DIR"), str(tools))
    settings |= dict.fromkeys(("PIPX_BIN_DIR", "UV_TOOL_BIN_DIR"), str(user / "bin"))

    def succeeds(*command):
        done = subprocess.run(command, env=settings, input=b"", capture_output=True, timeout=400)
        assert done.returncode == 0, done

    succeeds(*INSTALLERS[installer], "--python", sys.executable, "wacc-excel-bridge")
    succeeds(next(tools.glob("**/Scripts/wacc.exe")), "excel", "install")
    assert Path(UserRegistry().values(link.KEY)["Python"]).is_relative_to(tools)
    assert Excel(windows, is_addin=False).formula("WACC_RATE", VREG, 2026) == 0.053


def test_where_appdata_is_redirected_the_registry_lists_the_add_in(monkeypatch):
    real, registry = os.path.realpath, UserRegistry()
    monkeypatch.setattr(os.path, "realpath", lambda path, **more: real(path, **more).replace("AppData", "LocalCache"))
    registry.put(EXCEL_OPTIONS, "OPEN", '/R "SOLVER.XLAM"')
    machine = Machine()
    assert install(machine)[0] == machine.listed_addin and all(own.ok for own in diagnose(machine))
    assert registry.values(EXCEL_OPTIONS) == {"OPEN": '/R "SOLVER.XLAM"', "OPEN1": f'"{machine.listed_addin}"'}
    uninstall(machine)
    assert registry.values(EXCEL_OPTIONS) == {"OPEN": '/R "SOLVER.XLAM"'}
