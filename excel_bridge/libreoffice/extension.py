"""Building and installing the LibreOffice Calc extension."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from excel_bridge.annex.office import office_environment, require_libreoffice
from excel_bridge.cell_functions.catalogue import FUNCTIONS
from excel_bridge.cell_functions.languages import described
from excel_bridge.cell_functions.registry import Function
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import LANGUAGES, tr
from excel_bridge.resources import TEMPLATES, render
from excel_bridge.version import __version__
from excel_bridge.workbook_writing.saving import packed

IDENTIFIER = "org.waccexcelbridge"
SERVICE = f"{IDENTIFIER}.Wacc"
_SECONDS = 300
_PARTS = {
    "XWacc.idl": "XWacc.idl.j2",
    "CalcAddIns.xcu": "CalcAddIns.xcu.j2",
    "wacc.components": "components.xml.j2",
    "description.xml": "description.xml.j2",
    "META-INF/manifest.xml": "manifest.xml.j2",
}


def method_name(function: str) -> str:
    """UNO names take no underscores."""
    return "wacc" + function.removeprefix("WACC_").title().replace("_", "")


def _in_each_language(function: Function) -> dict[str, Function]:
    """Calc picks the language of its own menus."""
    return {language: described(function, language) for language in LANGUAGES}


def build_extension(interpreter: str = sys.executable) -> bytes:
    functions = [
        vars(function) | {"method": method_name(name), "spoken": _in_each_language(function)}
        for name, function in FUNCTIONS.items()
    ]
    values = {"functions": functions, "service": SERVICE, "identifier": IDENTIFIER, "version": __version__}
    settings = {"interpreter": interpreter, "service": SERVICE, "functions": {method_name(n): n for n in FUNCTIONS}}
    parts = {name: render(f"libreoffice/{template}", None, **values).encode() for name, template in _PARTS.items()}
    parts["addin.py"] = (TEMPLATES / "libreoffice" / "addin.py").read_bytes()
    return packed(parts | {"settings.json": json.dumps(settings).encode()})


def _unopkg(action: str, *arguments: str) -> None:
    folder = require_libreoffice(tr("The extension")).resolve().parent
    program = folder / ("unopkg.com" if sys.platform == "win32" else "unopkg")
    for_all_users = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []  # unopkg demands it of root
    try:
        done = subprocess.run(
            [str(program), action, *for_all_users, *arguments],
            capture_output=True,
            timeout=_SECONDS,
            input=b"",
            env=office_environment(),
        )
    except (OSError, subprocess.SubprocessError):
        raise WaccError(
            tr("LibreOffice's installer did not start or did not finish. Use Tools > Extensions in LibreOffice.")
        ) from None
    if done.returncode:
        if os.environ.get("WACC_DEBUG"):
            sys.stderr.write((done.stdout + done.stderr).decode(errors="replace"))
        raise WaccError(
            tr("LibreOffice could not add the extension. Close LibreOffice and try again.")
            if action == "add"
            else tr("LibreOffice could not remove the extension. If it is installed, close LibreOffice and try again.")
        )


def install_extension() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "wacc.oxt").write_bytes(build_extension())
        _unopkg("add", "--force", str(Path(scratch, "wacc.oxt")))


def uninstall_extension() -> None:
    _unopkg("remove", IDENTIFIER)
