"""The buttons that work on a submission."""

from dataclasses import replace
from pathlib import Path

from excel_bridge.api.annexes import run_annex
from excel_bridge.api.checking import run_validation
from excel_bridge.api.job import Job
from excel_bridge.api.starters import write_template
from excel_bridge.decisions.loading import load_decision
from excel_bridge.decisions.years import ALL
from excel_bridge.dossier.reading import Dossier, is_dossier
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import current_language, tr
from excel_bridge.excel import asking
from excel_bridge.excel.desktop import Desktop
from excel_bridge.excel.dossier_macros import open_job, run_dossier
from excel_bridge.excel.new_sheet import findings_sheet
from excel_bridge.file_formats.output import distinct, safe_stem
from excel_bridge.submissions.validation import Report, check_submission
from excel_bridge.texts import word


def _job_on(excel: Desktop, copy: Path) -> Job:
    return Job(files=copy, folder=excel.location.parent if excel.location else None, language=current_language())


def _show(excel: Desktop, report: Report) -> None:
    if report.findings:
        excel.add_sheet(findings_sheet(report, current_language(), excel.sheet_names))
    excel.tell(
        tr("Errors: {errors}. Warnings: {warnings}.", errors=report.count("error"), warnings=report.count("warning"))
    )


def validate_workbook(excel: Desktop) -> None:
    """For a dossier: the files that it lists."""
    if is_dossier(excel.sheet_names):
        job, dossier = open_job(excel)
        _validate(excel, job, Path(str(job.output)), dossier)
        return
    with asking.as_on_screen(excel) as copy:
        _show(excel, check_submission([copy], _job_on(excel, copy).request()).report)


def _validate(excel: Desktop, job: Job, home: Path, dossier: Dossier | None = None) -> None:
    folder = home / distinct([*(entry.name for entry in home.glob("wacc-findings*")), "wacc-findings"])[-1]

    def progress(done: int, files: int) -> None:
        excel.show_progress(tr("{done} of {files} submissions", done=done, files=files))

    reports, written = run_validation(replace(job, output=folder), progress, dossier)
    if not written:
        raise WaccError(reports[0].findings[0].message(current_language()))
    asking.show(excel, written[0])
    valid = sum(report.valid for report in reports)
    excel.tell(
        tr("{valid} of {count} valid. The reports are in {folder}.", valid=valid, count=len(reports), folder=folder)
    )


def _validate_path(excel: Desktop, path: Path) -> None:
    compares = excel.confirm(tr("Also compare with the blank model that was filled in?"))
    blank = asking.ask_file(excel, tr("Choose the blank model")) if compares else None
    _validate(
        excel, Job(files=path, against=blank, language=current_language()), path if path.is_dir() else path.parent
    )


def validate_file(excel: Desktop) -> None:
    _validate_path(excel, asking.ask_file(excel, tr("Choose a submission")))


def validate_folder(excel: Desktop) -> None:
    _validate_path(excel, asking.ask_file(excel, tr("Choose any file in the folder to check")).parent)


def generate_annex(excel: Desktop) -> None:
    if is_dossier(excel.sheet_names):
        run_dossier(excel)
        return
    with asking.as_on_screen(excel) as copy:
        job = _job_on(excel, copy)
        checked = check_submission([copy], job.request())
        if not checked.report.valid:
            _show(excel, checked.report)
            return
        decision = checked.result.decision if checked.result else load_decision(asking.ask_decision(excel))
        whole = len(decision.years) > 1 and excel.confirm(tr("Put all tariff years in the annex?"))
        job = replace(job, decision=decision, year=ALL if whole else asking.ask_year(excel, decision))
        output = asking.ask_output(excel, tr("Save the annex"), f"{safe_stem(copy.stem)}-annex.xlsx")
        excel.show_progress(tr("Checking the amounts and writing the annex"))
        annex = run_annex(replace(job, output=output, force=True))
    asking.show(excel, annex.path)
    if warnings := annex.report.count("warning"):
        excel.tell(
            tr(
                "Warnings: {warnings}. Reservations: {reservations}. Read them in the annex before you sign. "
                "Rates of your own go in a dossier.",
                warnings=warnings,
                reservations=len(annex.reservations),
            )
        )


def new_submission(excel: Desktop) -> None:
    decision = asking.ask_decision(excel)
    output = asking.ask_output(excel, tr("Save the blank submission"), f"{word('submission').now().lower()}.xlsx")
    asking.show(excel, write_template(decision, output, language=current_language(), force=True))
