"""Run by .ci/windows. These tests write to the user's registry, so they refuse to run outside Wine."""

import ctypes
import json
import subprocess
import sys

import pytest

from excel_bridge.excel import link
from excel_bridge.excel.addin_list import EXCEL_OPTIONS
from excel_bridge.excel.user_registry import UserRegistry


@pytest.fixture(autouse=True)
def user(tmp_path, monkeypatch):
    """A new user, with a space and an accent in their name, who stands in a folder of submissions."""
    if sys.platform != "win32" or not hasattr(ctypes.windll.ntdll, "wine_get_version"):
        pytest.exit("These tests run under Wine only: use .ci/windows", returncode=1)
    home = tmp_path / "Zoë Van Hée"
    (home / "Indieningen 2026").mkdir(parents=True)
    monkeypatch.setenv("USERPROFILE", str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData/Roaming"))
    monkeypatch.chdir(home / "Indieningen 2026")
    for key in (link.KEY, EXCEL_OPTIONS):
        UserRegistry().remove(key)
    return home


@pytest.fixture
def run(tmp_path):
    """The command line in a process of its own. It gives the JSON document."""

    def command(*arguments, status=0):
        line = [sys.executable, "-P", "-m", "excel_bridge", *map(str, arguments), "--json"]
        out, err = tmp_path / "out.txt", tmp_path / "err.txt"
        # Files, since workers that outlive a time-out would hold a pipe open.
        with out.open("wb") as stdout, err.open("wb") as stderr:
            done = subprocess.run(line, input=b"", stdout=stdout, stderr=stderr, timeout=240)
        assert done.returncode == status, (out.read_bytes(), err.read_bytes())
        return json.loads(out.read_bytes())

    return command
