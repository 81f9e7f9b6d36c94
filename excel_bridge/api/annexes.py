"""From submissions to annexes on disk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from excel_bridge.annex.building import Look, build_annex, period_of
from excel_bridge.annex.office import require_libreoffice
from excel_bridge.annex.pdf import to_pdf
from excel_bridge.annex.sector_entry import entry_of
from excel_bridge.api.batch import Progress, run_all
from excel_bridge.api.checking import InvalidSubmission, blank_for, checked_against, failed
from excel_bridge.api.job import Files, Job, PathLike, in_its_language, optional_path
from excel_bridge.api.naming import annex_stem, folder_stem, unused_name
from excel_bridge.api.prices import price_index as price_index
from excel_bridge.api.sectors import write_sectors
from excel_bridge.api.written import Annex as Annex
from excel_bridge.api.written import Written as Written
from excel_bridge.api.written import YearOutcome
from excel_bridge.decisions.result import DecisionLike, Overrides
from excel_bridge.decisions.years import Years
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.output import check_target, distinct, safe_stem, write_all, xlsx_path
from excel_bridge.submissions.validation import Report, Request
from excel_bridge.workbook_editing.suffixes import check_suffix, suffix_of

if TYPE_CHECKING:
    from excel_bridge.reporting_models.contents import Contents


@dataclass(frozen=True)
class Order:
    request: Request
    look: Look = field(default_factory=Look)
    pdf: bool = False
    force: bool = False
    blank: "Contents | None" = None  # the model that each file is compared with
    home: Path = Path()  # for an annex without a name

    @classmethod
    def of(cls, job: Job) -> "Order":
        prices = price_index(optional_path(job.cpi), job.index, job.cpi_series)
        look = Look(language_code(job.language), optional_path(job.template), job.sensitivity, prices)
        request = job.request()
        return cls(request, look, job.pdf, job.force, blank_for(job.against, request), job.home or Path())

    @property
    def suffix(self) -> str:
        return suffix_of(self.look.template)

    def check(self, output: Path | None, sources: Sequence[Path]) -> None:
        """Refuse before any work is done."""
        if self.pdf:
            require_libreoffice("--pdf")
        if output is None:
            return
        if self.look.template:
            check_suffix(output, self.suffix, self.look.template.name)
        else:
            xlsx_path(output)
        inputs = [*sources, *filter(None, (self.look.template, self.request.previous))]
        for path in [output, *[output.with_suffix(".pdf")] * self.pdf]:
            check_target(path, self.force, inputs)


def write_annex(
    submission: Files,
    output: PathLike | None = None,
    decision: DecisionLike | None = None,
    year: Years = None,
    overrides: Overrides | None = None,
    *,
    language: str = "en",
    template: PathLike | None = None,
    sensitivity: bool = False,
    pdf: bool = False,
    force: bool = False,
    mapping: PathLike | None = None,
    activity: str | None = None,
    previous: PathLike | None = None,
    settings: PathLike | None = None,
    sources: Mapping[str, str] | None = None,
    project_surplus: bool = False,
    cpi: PathLike | None = None,
) -> Annex:
    """Validate, calculate and write one annex. Raises InvalidSubmission if the submission has errors."""
    return run_annex(
        Job(
            files=submission,
            output=output,
            decision=decision,
            year=year,
            overrides=overrides,
            language=language,
            template=template,
            sensitivity=sensitivity,
            pdf=pdf,
            force=force,
            mapping=mapping,
            activity=activity,
            previous=previous,
            settings=settings,
            sources=sources or {},
            project_surplus=project_surplus,
            cpi=cpi,
        )
    )


@in_its_language
def run_annex(job: Job) -> Annex:
    """A job's files as one submission, to one annex. Raises InvalidSubmission if the submission has errors."""
    order, output = Order.of(job), optional_path(job.output)
    order.check(output, job.paths)
    return write_ordered(order, job.paths, output)


def write_ordered(order: Order, sources: Sequence[Path], output: Path | None) -> Annex:
    """Without an `output`, the annex gets a new name."""
    checked, language = checked_against(sources, order.request, order.blank), order.look.language
    if not checked.report.valid:
        raise InvalidSubmission(checked.report)
    period = period_of(checked, order.look)
    built, first = build_annex(checked, order.look, period), period.first
    stem = annex_stem(checked.report.operator, list(period.years), language)
    output = output or unused_name(order.home, stem, order.suffix, ".pdf")
    pdf = output.with_suffix(".pdf") if order.pdf else None
    write_all({output: built.data} | ({pdf: to_pdf(built.data, language)} if pdf else {}), order.force)
    years = {year: YearOutcome(own.result.status, period.merged.figures_of(year)) for year, own in period.years.items()}
    entry = entry_of(period, checked.report.operator, sources[0].name, built.report.reservations)
    remarks = list(dict.fromkeys(remark for own in period.years.values() for remark in own.result.remarks))
    notes = list(built.notes)
    if order.look.index and not first.decision.trend_source:
        notes.append(tr("{id} has no trend, so the price index is not used.", id=first.decision.id))
    status, figures = years[first.year]
    return Annex(output, built.report, first.decision, first.year, figures, entry, notes, pdf, status, remarks, years)


def _attempt(order: Order, job: tuple[Sequence[Path], Path | None]) -> Annex | Report:
    try:
        return write_ordered(order, *job)
    except InvalidSubmission as refusal:
        return refusal.report
    except Exception as error:  # one bad file must not stop the rest
        return failed(job[0], error)


def write_annexes(
    submissions: Sequence[Sequence[Path]],
    output: Path | None,
    order: Order,
    workers: int | None = None,
    progress: Progress | None = None,
) -> list[Annex | Report]:
    """In a folder, an annex is named after its submission's file, never after anything inside it."""
    targets: Sequence[Path | None]
    if output is None:
        targets = [None] * len(submissions)
    elif output.is_dir() or not output.suffix or (len(submissions) > 1 and output.suffix.lower() != order.suffix):
        stems = distinct(safe_stem(paths[0].stem) for paths in submissions)
        targets = [output / f"{stem}-annex{order.suffix}" for stem in stems]
    elif len(submissions) == 1:
        targets = [output]
    else:
        raise WaccError(
            tr(
                "{count} submissions cannot share {file}. Give a folder, or add --combine.",
                count=len(submissions),
                file=output.name,
            )
        )
    for target in targets:
        order.check(target, [path for paths in submissions for path in paths])
    return run_all(partial(_attempt, order), list(zip(submissions, targets, strict=True)), workers, progress)


@in_its_language
def run_annexes(job: Job, progress: Progress | None = None) -> Written:
    """An annex for every submission of a job, and for a folder of them the sector workbook."""
    order, submissions, output = Order.of(job), job.submissions(), optional_path(job.output)
    several = len(submissions) > 1 or (job.paths[0].is_dir() and not job.combine)
    if several and output is None:
        output = unused_name(order.home, folder_stem(order.look.language), "")
    if output is None or not several or output.suffix.lower() == order.suffix:
        return Written(write_annexes(submissions, output, order, job.workers, progress), [], [])
    for suffix in [suffix_of(optional_path(job.sector_template)), *[".pdf"] * order.pdf]:
        check_target(output / f"sector{suffix}", job.force)
    outcomes = write_annexes(submissions, output, order, job.workers, progress)
    annexes = [outcome for outcome in outcomes if isinstance(outcome, Annex)]
    sectors, notes = write_sectors(annexes, output, order, order.look.index, optional_path(job.sector_template))
    if sectors and len(annexes) < len(outcomes):
        notes.append(
            tr(
                "The sector's totals lack {count} of the {total} submissions.",
                count=len(outcomes) - len(annexes),
                total=len(outcomes),
            )
        )
    return Written(outcomes, sectors, notes)
