"""Finding what is wrong with the set-up, by doing what Excel will do."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pyopenvba import ExcelFile

from excel_bridge.decisions.published import published_figures
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import LANGUAGES, speaking, tr
from excel_bridge.excel import link, vba
from excel_bridge.excel.addin_list import is_our_entry, listed_addins
from excel_bridge.excel.machine import Machine, helper_source, is_private

_START_SECONDS = 120  # as long as Excel waits; a first start compiles pandas
_COMPUTE = (
    "import sys; from excel_bridge.excel import entry; entry.spare_other_excels(); "
    "from excel_bridge.excel import functions, macros; functions.WACC_RATE(sys.argv[1])"
)
_THROUGH_SERVER = "import sys; from excel_bridge.excel.function_server import try_once; try_once(*sys.argv[1:])"


class Diagnosis(NamedTuple):
    check: str
    ok: bool
    remedy: str


def diagnose(machine: Machine) -> Iterator[Diagnosis]:
    decision = next(line["decision"] for line in published_figures() if line["figure"] == "wacc")
    earlier = _last_error(machine)
    problem = _failure(machine, _COMPUTE, [decision])
    yield Diagnosis(tr("Python computes a WACC from outside this folder"), not problem, _install_again(problem))
    try:
        setup = [*_addin(machine), *_connection(machine)]
    except WaccError as error:
        yield Diagnosis(tr("This system runs Excel"), ok=False, remedy=str(error))
        return
    yield from setup
    if sys.platform == machine.platform == "win32" and all(own.ok for own in setup):
        recorded = machine.registry.values(link.KEY)
        if problem := _failure(machine, _THROUGH_SERVER, [recorded["Folder"], recorded["Python"], decision]):
            problem, earlier = _last_error(machine) or problem, ""
        yield Diagnosis(tr("The function server starts and answers"), not problem, _install_again(problem))
    if earlier:
        remedy = tr("It stopped with: {problem} Restart Excel and try again.", problem=earlier)
        yield Diagnosis(tr("Python's last run from Excel ended well"), ok=False, remedy=remedy)


def _install_again(problem: str) -> str:
    return tr("{problem} Install wacc-excel-bridge again, then run `wacc excel install`.", problem=problem)


def _last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2].rstrip(".") + "."


def _last_error(machine: Machine) -> str:
    try:
        return _last_line((machine.folder / link.ERROR_LOG).read_text(encoding="utf-8", errors="replace"))
    except OSError:
        return ""


def _failure(machine: Machine, code: str, arguments: Sequence[str]) -> str:
    """Empty if the code runs, with the flags that Excel gives Python."""
    command = [str(machine.interpreter), *link.FLAGS, "-c", code, *arguments]
    # A file, since a pipe would keep us waiting for as long as a server that hangs holds it open.
    with tempfile.TemporaryFile() as said:
        try:
            done = subprocess.run(
                command, cwd=machine.home, input=b"", stdout=said, stderr=said, timeout=_START_SECONDS
            )
        except subprocess.TimeoutExpired:
            return tr("Python gave no answer within {seconds} seconds.", seconds=_START_SECONDS)
        except OSError:
            return tr("{python} cannot be started.", python=machine.interpreter)
        said.seek(0)
        return _last_line(said.read().decode(errors="replace")) if done.returncode else ""


def _addin(machine: Machine) -> Iterator[Diagnosis]:
    again = tr("Close Excel and run `wacc excel install`.")
    addin = machine.listed_addin if machine.listed_addin.is_file() else machine.addin
    yield Diagnosis(tr("The add-in is at {addin}", addin=addin), addin.is_file(), again)
    if not addin.is_file():
        return
    if addin == machine.listed_addin:
        is_loaded = any(is_our_entry(machine, entry) for entry in listed_addins(machine.registry).values())
    else:
        is_loaded = not is_private(addin)
    yield Diagnosis(tr("Excel finds the add-in when it starts"), is_loaded, again)
    try:
        with ExcelFile(addin) as file:
            modules = file.vba_modules()
    except Exception:
        modules = {}
    current = any(_is_built_in(language, modules) for language in LANGUAGES)
    yield Diagnosis(tr("The add-in has this release's functions and macros"), current, again)


def _is_built_in(language: str, modules: dict[str, str]) -> bool:
    """The function wizard's help is in the language of the installation."""
    with speaking(language):
        return all(source in modules.get(name, "") for name, source in vba.our_modules(is_addin=True).items())


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _connection(machine: Machine) -> Iterator[Diagnosis]:
    again = tr("Close Excel and run `wacc excel install`.")
    if machine.platform == "win32":
        recorded = machine.registry.values(link.KEY)
        is_ours = (recorded.get("Python"), recorded.get("Folder")) == (machine.python_for_excel(), str(machine.folder))
    else:
        launcher = machine.folder / link.MAC_LAUNCHER
        is_ours = _holds(launcher, machine.launcher()) and os.access(launcher, os.X_OK)
    yield Diagnosis(tr("The add-in starts this Python"), is_ours, again)
    for name, (place,) in machine.helpers().items():
        try:
            in_place, remedy = _holds(place, helper_source(name).read_bytes()), again
        except WaccError as error:
            in_place, remedy = False, str(error)
        yield Diagnosis(tr("{name} is in place", name=name), in_place, remedy)
    if machine.platform == "win32":  # Windows fills in %NAME%, and xlwings' DLL $(NAME)
        unsafe = [sign for sign in ("%", "$(") if sign in str(machine.interpreter)]
        remedy = tr("Its path holds {unsafe}. Install into a folder without that.", unsafe=" ".join(unsafe))
        yield Diagnosis(tr("xlwings can start Python from this path"), not unsafe, remedy)
