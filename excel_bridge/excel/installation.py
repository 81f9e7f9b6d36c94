"""Putting the add-in where Excel loads it, and recording which Python serves this user."""

import tempfile
from contextlib import suppress
from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.excel import link
from excel_bridge.excel.addin_list import list_addin
from excel_bridge.excel.building import build_addin
from excel_bridge.excel.doctor import Diagnosis as Diagnosis
from excel_bridge.excel.doctor import diagnose as diagnose
from excel_bridge.excel.machine import Machine as Machine
from excel_bridge.excel.machine import helper_source, is_private
from excel_bridge.file_formats.output import write_all


def _excel_sees_files_in(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=folder, prefix="~$") as trial:
            return not is_private(Path(trial.name))
    except OSError:
        return False


def _remove(paths: list[Path]) -> list[Path]:
    present = [path for path in paths if path.is_file()]
    for path in present:
        try:
            if is_private(path):
                path.unlink()  # it may hide a real one
            path.unlink(missing_ok=True)
        except OSError:
            raise WaccError(tr("{addin} cannot be removed. Close Excel and try again.", addin=path)) from None
    return present


def install(machine: Machine) -> list[Path]:
    """Within the user's own rights. These files are ours, so older ones are replaced."""
    on_windows = machine.platform == "win32"
    addin, spare = machine.addin, machine.listed_addin
    if on_windows and not _excel_sees_files_in(addin.parent):
        addin, spare = spare, addin
    helpers = {places[0]: helper_source(name).read_bytes() for name, places in machine.helpers().items()}
    launcher = machine.folder / link.MAC_LAUNCHER
    if not on_windows:
        helpers[launcher] = machine.launcher()
    changed = {path: data for path, data in helpers.items() if not path.is_file() or path.read_bytes() != data}
    _remove([spare, machine.folder / link.ERROR_LOG])  # Excel cannot open two workbooks of one name
    written = write_all({addin: build_addin()} | changed, force=True)
    if on_windows:
        machine.registry.put(link.KEY, "Python", machine.python_for_excel())
        machine.registry.put(link.KEY, "Folder", str(machine.folder))
        list_addin(machine, wanted=addin == machine.listed_addin)
    else:
        launcher.chmod(0o755)
    return written


def uninstall(machine: Machine) -> list[Path]:
    helpers = [places[0] for places in machine.helpers().values()]
    own = [machine.folder / name for name in (link.MAC_LAUNCHER, link.ERROR_LOG)]
    removed = _remove([machine.addin, machine.listed_addin, *helpers, *own])
    list_addin(machine, wanted=False)
    machine.registry.remove(link.KEY)
    with suppress(OSError):
        machine.folder.rmdir()
    return removed
