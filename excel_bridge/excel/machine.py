"""Where the add-in and its helpers stand on a user's computer."""

import os
import shlex
import site
import sys
from dataclasses import dataclass, field
from importlib.metadata import distribution
from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.excel import link
from excel_bridge.excel.building import XLWINGS_FOLDER
from excel_bridge.excel.desktop import ADDIN
from excel_bridge.excel.user_registry import Registry, UserRegistry

_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"
_PRIVATE_COPIES = "LocalCache"
_LONGEST_PATH = 32768


@dataclass(frozen=True)
class Machine:
    platform: str = sys.platform
    home: Path = field(default_factory=Path.home)
    interpreter: Path = Path(sys.executable)
    registry: Registry = field(default_factory=UserRegistry)

    @property
    def folder(self) -> Path:
        return self.home / link.FOLDER

    @property
    def addin(self) -> Path:
        """In Excel's start-up folder."""
        if self.platform == "win32":
            return Path(os.environ.get("APPDATA") or self.home / "AppData/Roaming") / "Microsoft/Excel/XLSTART" / ADDIN
        if self.platform == "darwin":
            return self.home / _MAC_STARTUP / ADDIN
        raise WaccError(
            tr("Excel runs on Windows and macOS only. Here, use `wacc libreoffice install` or `wacc excel build`.")
        )

    @property
    def listed_addin(self) -> Path:
        """Where the add-in stands if we cannot write to the start-up folder. Excel's list of add-ins then names it."""
        return self.folder / ADDIN

    def helpers(self) -> dict[str, list[Path]]:
        """xlwings' files by name, each with the place of our copy."""
        version = distribution("xlwings").version
        if self.platform == "darwin":
            return {f"xlwings-{version}.applescript": [self.home / _MAC_SCRIPTS / link.MAC_SCRIPT]}
        return {f"xlwings{bits}-{version}.dll": [self.folder / link.library(bits)] for bits in (32, 64)}

    def launcher(self) -> bytes:
        """On macOS, which has no registry, this script records the Python."""
        return f'#!/bin/sh\nexec {shlex.join([str(self.interpreter), *link.FLAGS])} "$@"\n'.encode()

    def python_for_excel(self) -> str:
        """On Windows. xlwings' DLL takes a path in the system's code page, so beyond that the short name must do."""
        path = os.path.realpath(self.interpreter) if is_private(self.interpreter) else str(self.interpreter)
        if sys.platform == "win32" and path.encode("mbcs", "replace").decode("mbcs") != path:
            import ctypes

            short = ctypes.create_unicode_buffer(_LONGEST_PATH)
            return short.value if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)) else path
        return path


def is_private(path: Path) -> bool:
    """The Microsoft Store's Python keeps what it writes under AppData in a copy that only it can see."""
    return _PRIVATE_COPIES in Path(os.path.realpath(path)).parts and _PRIVATE_COPIES not in path.parts


def helper_source(name: str) -> Path:
    """Installers put the DLLs at the top of the environment, whose place the package's record may not tell."""
    package = distribution("xlwings")
    listed = [Path(str(file.locate())) for file in package.files or () if file.name == name]
    folders = (XLWINGS_FOLDER, XLWINGS_FOLDER.parent, Path(sys.prefix), Path(site.getuserbase()))
    for path in (*listed, *(folder / name for folder in folders)):
        if path.is_file():
            return path
    raise WaccError(tr("xlwings was installed without {name}. Install wacc-excel-bridge again.", name=name))
