"""Finding LibreOffice on this computer."""

import os
import shutil
from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr


def find_libreoffice() -> Path | None:
    usual = [Path(os.environ.get("PROGRAMFILES", "C:/Program Files")) / "LibreOffice/program/soffice.exe"]
    usual.append(Path("/Applications/LibreOffice.app/Contents/MacOS/soffice"))
    on_path = [Path(found) for name in ("soffice", "libreoffice") if (found := shutil.which(name))]
    return next((path for path in on_path + usual if path.is_file()), None)


def office_environment() -> dict[str, str]:
    """On Linux, LibreOffice's Python extensions break when another Python comes first on the PATH."""
    return {**os.environ, "PATH": os.defpath + os.pathsep + os.environ.get("PATH", "")}


def require_libreoffice(purpose: str) -> Path:
    if program := find_libreoffice():
        return program
    raise WaccError(
        tr("{purpose} needs LibreOffice, which was not found. Install it from libreoffice.org.", purpose=purpose)
    )
