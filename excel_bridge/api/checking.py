"""Validating submissions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from excel_bridge.api.batch import Progress, run_all
from excel_bridge.api.job import Files, Job, PathLike, in_its_language
from excel_bridge.api.job import as_paths as as_paths
from excel_bridge.api.reports import write_reports as write_reports
from excel_bridge.decisions.result import DecisionLike, Overrides, Result
from excel_bridge.decisions.years import Years
from excel_bridge.engine.errors import WaccError, unusable
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import language_code
from excel_bridge.submissions.findings import finding
from excel_bridge.submissions.validation import Checked, Report, Request, check_submission

if TYPE_CHECKING:
    from excel_bridge.dossier.reading import Dossier
    from excel_bridge.reporting_models.contents import Contents


class InvalidSubmission(WaccError):
    """A submission with errors gets no figures and no annex. `report` holds the findings."""

    def __init__(self, report: Report) -> None:
        file = report.path.name
        first = report.findings[0].fault().worded(file)
        super().__init__(tr("{file} has errors, so it cannot be calculated. {first}", file=file, first=first))
        self.report = report


class Validated(NamedTuple):
    reports: list[Report]
    written: list[Path]


def make_request(
    decision: DecisionLike | None = None,
    year: Years = None,
    overrides: Overrides | None = None,
    *,
    mapping: PathLike | None = None,
    activity: str | None = None,
    previous: PathLike | None = None,
    settings: PathLike | None = None,
) -> Request:
    return Job(
        decision=decision,
        year=year,
        overrides=overrides,
        mapping=mapping,
        activity=activity,
        previous=previous,
        settings=settings,
    ).request()


def validate(
    submission: Files,
    decision: DecisionLike | None = None,
    year: Years = None,
    overrides: Overrides | None = None,
    *,
    mapping: PathLike | None = None,
    activity: str | None = None,
    previous: PathLike | None = None,
    settings: PathLike | None = None,
    against: PathLike | None = None,
) -> Report:
    """All findings on one submission, which may be several files. An unreadable file raises WaccError."""
    request = make_request(
        decision, year, overrides, mapping=mapping, activity=activity, previous=previous, settings=settings
    )
    return _check(as_paths(submission), request, blank_for(against, request))


def blank_for(path: PathLike | None, request: Request) -> "Contents | None":
    if not path:
        return None
    from excel_bridge.reporting_models.comparing import blank_model

    return blank_model(Path(path), request.mapping)


def _check(paths: Sequence[Path], request: Request, blank: "Contents | None") -> Report:
    if blank is None:
        return check_submission(paths, request).report
    from excel_bridge.reporting_models.checking import check_against

    return check_against(paths, request, blank)


def checked_against(paths: Sequence[Path], request: Request, blank: "Contents | None") -> Checked:
    if blank is None:
        return check_submission(paths, request)
    from excel_bridge.reporting_models.checking import compared

    report, checked = compared(paths, request, blank)
    if not report.valid:
        raise InvalidSubmission(report)
    return replace(checked, report=report) if checked else check_submission(paths, request)


def calculate(
    submission: Files, decision: DecisionLike | None = None, year: int | None = None, overrides: Overrides | None = None
) -> Result:
    """All figures for a submission, without writing an annex."""
    checked = check_submission(as_paths(submission), make_request(decision, year, overrides))
    if not checked.report.valid:
        raise InvalidSubmission(checked.report)
    return checked.calculated()[1]


def failed(paths: Sequence[Path], error: Exception) -> Report:
    if isinstance(error, OSError):
        error = unusable(error, paths[0])
    unexpected = tr("{file} could not be processed. Please report this: {error!r}", file=paths[0].name, error=error)
    problem = str(error) if isinstance(error, WaccError) else unexpected
    return Report(paths[0], [finding("file-unreadable", None, problem=problem)])


def _report(request: Request, blank: "Contents | None", paths: Sequence[Path]) -> Report:
    try:
        return _check(paths, request, blank)
    except Exception as error:  # one bad file must not stop the rest
        return failed(paths, error)


def validate_all(
    submissions: Sequence[Sequence[Path]],
    request: Request,
    workers: int | None = None,
    progress: Progress | None = None,
    against: PathLike | None = None,
) -> list[Report]:
    return run_all(partial(_report, request, blank_for(against, request)), submissions, workers, progress)


@in_its_language
def run_validation(job: Job, progress: Progress | None = None, dossier: "Dossier | None" = None) -> Validated:
    """Check every submission of a job, and write the reports if it has an output folder.

    With the `dossier` that describes the job, findings name its cells.
    """
    request, submissions = job.request(), job.submissions()
    reports = validate_all(submissions, request, job.workers, progress, job.against)
    if dossier:
        from excel_bridge.dossier.run_findings import for_dossier

        reports = [for_dossier(report, dossier, {}) for report in reports]
    if not job.output or (len(reports) == 1 and not reports[0].readable):
        return Validated(reports, [])
    language = language_code(job.language)
    return Validated(reports, write_reports(submissions, reports, Path(job.output), language, job.force))
