"""Doing what a dossier says, into a folder of its own."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from excel_bridge.api.annexes import Annex, Written, run_annexes
from excel_bridge.api.dossier_job import job_of
from excel_bridge.api.filling import for_copies_of, run_fill
from excel_bridge.api.job import Job, PathLike
from excel_bridge.api.reports import FINDINGS, write_reports
from excel_bridge.dossier import needs
from excel_bridge.dossier.faults import FaultyDossier
from excel_bridge.dossier.files import ACCOUNTS
from excel_bridge.dossier.options import errors_in_dossier_terms, in_dossier_terms
from excel_bridge.dossier.reading import Dossier, language_of
from excel_bridge.dossier.record import write_record
from excel_bridge.dossier.run_findings import for_dossier
from excel_bridge.dossier.words import said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import speaking, tr
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.reading import read_book
from excel_bridge.submissions.readers.mapping import CellMap
from excel_bridge.submissions.validation import Report

Steps = Callable[[str], None]  # is told what the run is doing


@dataclass(frozen=True)
class Run:
    """What a run left in its folder."""

    folder: Path
    written: Written
    dossier: Report  # warnings and notes on the dossier itself
    language: str
    filled: Path | None = None  # the reporting model, if the dossier names one

    @property
    def annexes(self) -> list[Annex]:
        return self.written.annexes

    @property
    def reports(self) -> list[Report]:
        return self.written.reports + [self.dossier] * bool(self.dossier.findings)

    @property
    def valid(self) -> bool:
        return all(report.valid for report in self.reports)

    @property
    def result(self) -> Path:
        """What to look at first."""
        made = [*self.written.sectors, *(annex.path for annex in self.annexes)]
        return made[0] if made and self.valid else self.folder / FINDINGS

    def to_json(self) -> dict[str, Any]:
        return self.written.to_json(self.language) | {
            "files": [report.to_json(self.language) for report in self.reports],
            "notes": self.written.all_notes,
            "filled": self.filled and str(self.filled),
            "folder": str(self.folder),
            "written": [str(path) for path in sorted(self.folder.iterdir())],
        }


def run_dossier(
    dossier: PathLike, *, language: str | None = None, folder: Path | None = None, steps: Steps | None = None
) -> Run:
    """Into a new, dated folder. Raises FaultyDossier, which lists every fault, and then leaves no such folder.

    `language` wins over the dossier's own. `folder` is where the dossier really is, if a copy is read.
    """
    book, tell = read_book(dossier), steps or (lambda _: None)
    with speaking(language_code(language) if language else language_of(book)):
        tell(tr("Reading the dossier and the downloads"))
        read = Dossier(book, folder)
        job, rules = job_of(read)
        with _new_folder(Path(str(job.output))) as (output, started), errors_in_dossier_terms():
            job = replace(job, output=None if job.combine else output, home=output)
            submissions, run = job.submissions(), _carry_out(read, job, output, tell)
            tell(tr("Writing the findings and the record"))
            _write_findings(run, read.path, submissions)
            write_record(read, rules, [path for paths in submissions for path in paths], output, started)
            return run


@contextmanager
def _new_folder(output: Path) -> Iterator[tuple[Path, datetime]]:
    """It is removed again if the run breaks off, so that every folder holds a whole run."""
    started = datetime.now().astimezone()
    for number in count(1):
        folder = output / (f"{started:%Y-%m-%d_%H%M%S}" + f"-{number}" * (number > 1))
        try:
            folder.mkdir(parents=True)
            break
        except FileExistsError:
            continue
        except OSError:
            raise WaccError(tr("The folder {path} cannot be made. Choose another output.", path=folder)) from None
    try:
        yield folder, started
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def _carry_out(dossier: Dossier, job: Job, folder: Path, tell: Steps) -> Run:
    """Only once something fails are the files tried one by one, to name the row of each that cannot be read."""
    tell(tr("Checking the amounts and writing the annex"))
    others = [file for file in dossier.all_files if file.role not in ACCOUNTS]
    try:
        written, filled = _write_results(job, folder, tell)
    except WaccError:
        needs.refuse_unreadable(dossier, dossier.all_files, folder.parent)
        raise
    if not all(report.valid for report in written.reports):
        needs.refuse_unreadable(dossier, others if written.reports[0].readable else dossier.all_files, folder.parent)
    outcomes = [_for_dossier(outcome, dossier) for outcome in written.outcomes]
    written = written._replace(outcomes=outcomes, notes=list(map(in_dossier_terms, written.notes)))
    return Run(folder, written, dossier.faults.report, job.language, filled)


def _write_results(job: Job, folder: Path, tell: Steps) -> tuple[Written, Path | None]:
    """The annexes, and the filled model."""
    model = read_book(job.model) if job.model else None
    if model and isinstance(job.mapping, CellMap):
        job = replace(job, mapping=for_copies_of(model, job.mapping, job.submissions()[0]))
    written = run_annexes(job, lambda done, files: tell(tr("{done} of {files} submissions", done=done, files=files)))
    if not model or not written.reports[0].valid:
        return written, None
    tell(tr("Filling the model"))
    filled = run_fill(replace(job, output=folder / filled_name(model.path)), model)
    cells = ", ".join(str(own.cell) for own in filled.missing)
    missing = [tr("{file} has no value for these cells: {cells}", file=filled.path.name, cells=cells)] * bool(cells)
    return written._replace(notes=[*written.notes, *filled.notes, *missing]), filled.path


def _for_dossier(outcome: Annex | Report, dossier: Dossier) -> Annex | Report:
    if isinstance(outcome, Report):
        return for_dossier(outcome, dossier, {})
    report = for_dossier(outcome.report, dossier, {year: own.figures for year, own in outcome.years.items()})
    return replace(outcome, report=report, notes=list(map(in_dossier_terms, outcome.notes)))


def _write_findings(run: Run, dossier: Path, submissions: list[list[Path]]) -> None:
    """Any report may link to the dossier. Only a submission's file with something to correct is marked up."""

    def is_faulted(path: Path, report: Report) -> bool:
        files = {own.cell.file for own in report.findings if own.cell and own.severity != "info"}
        return path != dossier and path.name in files

    places = [[*paths, dossier] for paths in submissions] + [[dossier]] * bool(run.dossier.findings)
    write_reports(places, run.reports, run.folder, run.language, force=False, marks=is_faulted)


def filled_name(model: Path) -> str:
    return f"{model.stem}-{said('help', 'filled')}{model.suffix}"


def report_faults(refusal: FaultyDossier) -> Path | None:
    """The findings of a refused dossier, with links to its cells, where its results would have gone."""
    if refusal.output is None:
        return None
    with speaking(refusal.language), _new_folder(refusal.output) as (folder, _):
        report, language = refusal.faults, refusal.language
        return write_reports([[report.path]], [report], folder, language, force=False, marks=lambda *_: False)[0]
