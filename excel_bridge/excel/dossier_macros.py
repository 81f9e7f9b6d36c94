"""The buttons that work on a dossier."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from excel_bridge.api import dossiers
from excel_bridge.api.dossier_job import job_of
from excel_bridge.api.filling import run_fill
from excel_bridge.api.job import Job
from excel_bridge.api.starters import write_dossier
from excel_bridge.dossier import additions
from excel_bridge.dossier.faults import FaultyDossier
from excel_bridge.dossier.files import ACCOUNTS
from excel_bridge.dossier.needs import refuse_unreadable
from excel_bridge.dossier.options import errors_in_dossier_terms, in_dossier_terms
from excel_bridge.dossier.reading import Dossier, is_dossier, language_of
from excel_bridge.dossier.words import said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import current_language, speaking, tr
from excel_bridge.excel import asking
from excel_bridge.excel.desktop import Desktop
from excel_bridge.excel.new_sheet import findings_sheet
from excel_bridge.file_formats.reading import read_book


def _folder(excel: Desktop) -> Path:
    if not is_dossier(excel.sheet_names):
        raise WaccError(tr("{file} is no dossier. Open one, or choose New dossier.", file=excel.name))
    if not excel.location:
        raise WaccError(
            tr("Save the dossier in a folder on this computer first, such as a synchronised OneDrive folder.")
        )
    return excel.location.parent


@contextmanager
def _faults_shown(excel: Desktop) -> Iterator[None]:
    try:
        yield
    except FaultyDossier as refusal:
        excel.add_sheet(findings_sheet(refusal.faults, refusal.language, excel.sheet_names))
        count = refusal.faults.count("error")
        raise WaccError(tr("Cells to correct: {count}. The new sheet has a link to each.", count=count)) from None


@contextmanager
def open_dossier(excel: Desktop) -> Iterator[Dossier]:
    """As it is on screen. Its faults go to a new sheet."""
    folder = _folder(excel)
    with asking.as_on_screen(excel) as copy, _faults_shown(excel):
        yield Dossier(read_book(copy), folder)


def open_job(excel: Desktop) -> tuple[Job, Dossier]:
    with open_dossier(excel) as dossier:
        job, _ = job_of(dossier)
        refuse_unreadable(dossier, [file for file in dossier.all_files if file.role not in ACCOUNTS])
    return job, dossier


def new_dossier(excel: Desktop) -> None:
    decision = asking.ask_decision(excel)
    output = asking.ask_output(excel, tr("Save the dossier in the folder of your files"), "dossier.xlsx")
    asking.show(excel, write_dossier(decision, output, language=current_language(), force=True))


def add_files(excel: Desktop) -> None:
    with open_dossier(excel) as dossier:
        chosen = [asking.on_this_computer(own) for own in asking.answered(excel.ask_files(tr("Choose files to add")))]
        excel.show_progress(tr("Looking at the files"))
        with speaking(language_of(dossier.book)):
            new = additions.new_files(dossier, chosen)
            files = additions.file_rows(dossier, new)
            ledgers = [own.path for own in dossier.files("ledger")] + [own.path for own in new if own.role == "ledger"]
            accounts, count = additions.account_rows(dossier, ledgers)
    excel.write(files)
    lines = [f"{file.path.name}: {said('roles', file.role) if file.role else tr('choose its role')}" for file in new]
    excel.tell("\n".join([tr("Rows added: {count}. Check each role and activity.", count=len(new)), "", *lines[:15]]))
    question = tr(
        "Ledger accounts that may need a decision: {count}. Add them to the sheet {sheet}?",
        count=count,
        sheet=accounts.sheet,
    )
    if count and excel.confirm(question):
        excel.write(accounts)


def run_dossier(excel: Desktop) -> None:
    folder = _folder(excel)
    with asking.as_on_screen(excel) as copy, _faults_shown(excel):
        run = dossiers.run_dossier(copy, folder=folder, steps=excel.show_progress)
    asking.show(excel, run.result)
    errors, warnings = (sum(report.count(severity) for report in run.reports) for severity in ("error", "warning"))
    counts = tr("Errors: {errors}. Warnings: {warnings}.", errors=errors, warnings=warnings)
    if errors:
        outcome = tr("A submission with errors gets no annex. Correct them, and choose Run again.")
    else:
        outcome = tr("Read the warnings before you sign.") if warnings else tr("The annex is ready.")
    place = tr("The findings and the record are in {folder}", folder=run.folder)
    excel.tell("\n".join([counts, outcome, *run.written.all_notes, place]))


def fill_model(excel: Desktop) -> None:
    job, _ = open_job(excel)
    model = Path(job.model) if job.model else asking.ask_file(excel, tr("Choose the reporting model"))
    output = asking.ask_output(excel, tr("Save the filled model"), dossiers.filled_name(model))
    excel.show_progress(tr("Filling the model"))
    with errors_in_dossier_terms():
        filled = run_fill(replace(job, model=model, output=output, force=True))
    asking.show(excel, filled.path)
    counts = tr(
        "Cells written: {written}. Without a value: {missing}.",
        written=len(filled.written),
        missing=len(filled.missing),
    )
    cells = ", ".join(str(own.cell) for own in filled.missing[:20])
    excel.tell("\n".join([counts, cells, *map(in_dossier_terms, filled.notes)]).strip())
