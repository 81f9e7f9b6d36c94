"""Commands that put the functions into Excel and LibreOffice."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from click.exceptions import Exit

from excel_bridge.cli import declare
from excel_bridge.cli.console import say, say_json
from excel_bridge.cli.options import Force, Json, Language
from excel_bridge.engine.messages import later, tr

app = declare.Commands()
excel = declare.Commands(help="The Excel add-in and the ready workbooks.")
libreoffice = declare.Commands(help="The LibreOffice Calc extension.")
app.members["excel"] = excel
app.members["libreoffice"] = libreoffice
Folder = Annotated[Path, declare.Option("--output", "-o", help="The folder to write to.")]
_WROTE = later("Wrote {path}")


def _done(line: str, paths: Sequence[Path], as_json: bool, then: str = "") -> None:
    if as_json:
        say_json({"paths": list(map(str, paths))})
    else:
        say("\n".join([*(tr(line, path=path) for path in paths), then]).strip())


@excel.before_each
def _before_excel_commands() -> None:
    from excel_bridge.excel.entry import spare_other_excels

    with suppress(ImportError):  # a broken xlwings is for the command to report
        spare_other_excels()


@excel.command("build")
def build_excel(output: Folder, as_json: Json = False, force: Force = False, language: Language = "en") -> None:
    """Write wacc.xlam, wacc-model.xlsm and wacc-lambda.xlsx."""
    from excel_bridge.excel.building import build_addin, build_model
    from excel_bridge.excel.lambdas import build_lambda_workbook
    from excel_bridge.file_formats.output import write_all

    files = {"wacc.xlam": build_addin(), "wacc-model.xlsm": build_model(), "wacc-lambda.xlsx": build_lambda_workbook()}
    written = write_all({output / name: data for name, data in files.items()}, force)
    _done(_WROTE, written, as_json, tr("Whoever opens wacc-model.xlsm must have run `wacc excel install` once."))


@excel.command("install")
def install_excel(as_json: Json = False, language: Language = "en") -> None:
    """Put the add-in where Excel loads it, and let it and the model workbook start this Python."""
    from excel_bridge.excel.installation import Machine, install

    _done(_WROTE, install(Machine()), as_json, tr("Start Excel: it has a tab WACC."))


@excel.command("uninstall")
def uninstall_excel(as_json: Json = False, language: Language = "en") -> None:
    """Remove the add-in, and all else that `install` wrote."""
    from excel_bridge.excel.installation import Machine, uninstall

    removed = uninstall(Machine())
    _done(later("Removed {path}"), removed, as_json, "" if removed else tr("The add-in was not installed."))


@excel.command()
def doctor(as_json: Json = False, language: Language = "en") -> None:
    """Say what is wrong with the set-up. Exit status 1 if anything is."""
    from excel_bridge.excel.doctor import diagnose
    from excel_bridge.excel.machine import Machine

    found = list(diagnose(Machine()))
    if as_json:
        say_json(
            {"checks": [{"check": own.check, "ok": own.ok, "remedy": None if own.ok else own.remedy} for own in found]}
        )
    else:
        for own in found:
            problem = tr("PROBLEM  Not true: {check}. {remedy}", check=own.check, remedy=own.remedy)
            say(tr("ok       {check}", check=own.check) if own.ok else problem)
    raise Exit(int(not all(own.ok for own in found)))


@libreoffice.command("build")
def build_libreoffice(output: Folder, as_json: Json = False, force: Force = False, language: Language = "en") -> None:
    """Write wacc.oxt, bound to this Python."""
    from excel_bridge.file_formats.output import write_whole
    from excel_bridge.libreoffice.extension import build_extension

    _done(_WROTE, [write_whole(output / "wacc.oxt", build_extension(), force)], as_json)


@libreoffice.command("install")
def install_libreoffice(as_json: Json = False, language: Language = "en") -> None:
    """Build the extension and add it to LibreOffice."""
    from excel_bridge.libreoffice.extension import install_extension

    install_extension()
    _done("", [], as_json, tr("Installed. Close LibreOffice, and start Calc from its icon or the menu."))


@libreoffice.command("uninstall")
def uninstall_libreoffice(as_json: Json = False, language: Language = "en") -> None:
    """Remove the extension."""
    from excel_bridge.libreoffice.extension import uninstall_extension

    uninstall_extension()
    _done("", [], as_json, tr("The extension is removed."))
