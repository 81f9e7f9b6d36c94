"""The list of macros, in the order of the work, and how one is started by its name."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import later, tr
from excel_bridge.excel.asking import Cancelled
from excel_bridge.excel.decision_macros import insert_build_up, update_parameters
from excel_bridge.excel.desktop import Desktop
from excel_bridge.excel.dossier_macros import add_files, fill_model, new_dossier, run_dossier
from excel_bridge.excel.submission_macros import (
    generate_annex,
    new_submission,
    validate_file,
    validate_folder,
    validate_workbook,
)


class Macro(NamedTuple):
    work: Callable[[Desktop], None]
    label: str
    tip: str
    icon: str
    group: str = ""  # on the ribbon; without one it has no button there

    @property
    def name(self) -> str:
        return self.work.__name__

    @property
    def vba_name(self) -> str:
        return "Wacc" + self.name.title().replace("_", "")


GROUPS = {
    "dossier": later("Dossier"),
    "validating": later("Validating"),
    "models": later("Submissions"),
    "formulas": later("Formulas"),
}
WHY = later("Why this error?"), later("Say why the selected cell's WACC function failed.")
MACROS = (
    Macro(new_dossier, later("New dossier"), later("Start a workbook that holds a whole job."), "FileNew", "dossier"),
    Macro(
        add_files,
        later("Add files"),
        later("List ledgers, filings and downloads in the dossier, each with its role."),
        "FileOpen",
        "dossier",
    ),
    Macro(
        run_dossier,
        later("Run"),
        later("Update, read, validate, and write the annex. Unsaved changes count."),
        "MacroPlay",
        "dossier",
    ),
    Macro(
        validate_workbook,
        later("Validate"),
        later("Check the open workbook, with its unsaved changes."),
        "AcceptInvitation",
        "validating",
    ),
    Macro(
        validate_file,
        later("Validate a file"),
        later("Check another file and write reports beside it."),
        "ReviewAcceptChange",
        "validating",
    ),
    Macro(
        validate_folder,
        later("Validate a folder"),
        later("Check every submission in a folder."),
        "FileFind",
        "validating",
    ),
    Macro(
        fill_model,
        later("Fill a model"),
        later("Put the dossier's amounts and figures into a reporting model."),
        "ExportExcel",
        "models",
    ),
    Macro(
        new_submission,
        later("New submission"),
        later("Write a blank submission and open it."),
        "TableInsertExcel",
        "models",
    ),
    Macro(
        generate_annex,
        later("Generate annex"),
        later("Validate the open workbook and write its annex."),
        "FileSaveAsExcelXlsx",
        "models",
    ),
    Macro(
        insert_build_up,
        later("Insert build-up"),
        later("Add a sheet with a decision's WACC as live formulas."),
        "FunctionWizard",
        "formulas",
    ),
    Macro(
        update_parameters, later("Update parameters"), later("Make a decision file from downloaded yields."), "Refresh"
    ),
)


def perform(name: str, excel: Desktop) -> None:
    try:
        next(macro for macro in MACROS if macro.name == name).work(excel)
    except Cancelled:
        pass
    except WaccError as error:
        excel.tell(str(error))
    except Exception as error:  # xlwings would show a traceback
        excel.tell(
            tr(
                "That did not work. If the workbook is protected or a cell is being edited, end that first. "
                "For a report to us: {error}",
                error=error,
            )
        )
    finally:
        with suppress(Exception):
            excel.show_progress(None)


def run(name: str, from_addin: bool) -> None:
    """Called through our VBA."""
    perform(name, Desktop(from_addin))
