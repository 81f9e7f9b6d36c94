"""Putting amounts and figures into someone else's reporting model."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from excel_bridge.api.checking import InvalidSubmission
from excel_bridge.api.job import Files, Job, PathLike, in_its_language
from excel_bridge.decisions.result import DecisionLike, Overrides
from excel_bridge.decisions.years import Years
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import Book
from excel_bridge.file_formats.output import check_target, write_whole
from excel_bridge.file_formats.reading import read_book
from excel_bridge.reporting_models.figures import Offer
from excel_bridge.reporting_models.filling import Entry as Entry
from excel_bridge.reporting_models.filling import fill_model
from excel_bridge.submissions.readers.mapping import CellMap
from excel_bridge.submissions.validation import Report, check_submission
from excel_bridge.workbook_editing.suffixes import check_suffix
from excel_bridge.workbook_editing.workbook import EditedWorkbook

_LABELS_IN_A_COPY = 0.9


@dataclass(frozen=True)
class Filled:
    path: Path
    written: list[Entry]
    missing: list[Entry]  # cells for which there was no value
    formulas: list[Entry]  # cells that hold a formula, and keep it
    report: Report  # on the files that the amounts came from
    notes: list[str]

    def to_json(self, language: str = "en") -> dict[str, Any]:
        lists = {"written": self.written, "missing": self.missing, "formulas": self.formulas}
        return {
            "path": str(self.path),
            **{key: [entry.to_json() for entry in entries] for key, entries in lists.items()},
            "notes": self.notes,
            "reservations": [found.to_json(language) for found in self.report.reservations],
            "files": [self.report.to_json(language)],
        }


def fill(
    model: PathLike,
    submission: Files,
    output: PathLike,
    decision: DecisionLike | None = None,
    year: Years = None,
    overrides: Overrides | None = None,
    *,
    mapping: PathLike | None = None,
    activity: str | None = None,
    settings: PathLike | None = None,
    force: bool = False,
) -> Filled:
    """A copy of `model` with a submission's amounts and figures. Raises InvalidSubmission if that has errors."""
    return run_fill(
        Job(
            model=model,
            files=submission,
            output=output,
            decision=decision,
            year=year,
            overrides=overrides,
            mapping=mapping,
            activity=activity,
            settings=settings,
            force=force,
        )
    )


@in_its_language
def run_fill(job: Job, model: Book | None = None) -> Filled:
    """`job.files` as one submission, into a copy of `job.model` at `job.output`. `model` is that file, once read."""
    if not job.model or not job.output:
        raise WaccError(tr("Filling needs a model, and a file to write to."))
    path, output, request = Path(job.model), Path(job.output), job.request()
    (sources,) = replace(job, combine=True).submissions()
    if any(own.is_dir() for own in job.paths):
        sources = [own for own in sources if own.resolve() not in (path.resolve(), output.resolve())] or sources
    given = job.mapping, job.previous, job.settings
    inputs = [path, *sources, *(Path(own) for own in given if isinstance(own, str | os.PathLike))]
    check_target(output, job.force, inputs)
    model = model or read_book(path)
    workbook = EditedWorkbook.open(path, model)
    check_suffix(output, workbook.suffix, path.name)
    mapping = request.mapping
    request = replace(request, mapping=for_copies_of(model, mapping, sources))
    checked = check_submission(sources, request)
    if not checked.report.valid:
        raise InvalidSubmission(checked.report)
    filled = fill_model(model, workbook, mapping, Offer(checked, request))
    write_whole(output, filled.data, job.force, inputs)
    return Filled(output, filled.written, filled.missing, filled.formulas, checked.report, filled.notes)


def for_copies_of(model: Book, mapping: CellMap | None, sources: Iterable[Path]) -> CellMap | None:
    if not (mapping and mapping.sheets) or mapping.only_for is not None:
        return mapping
    return replace(mapping, only_for=frozenset(own for own in sources if _is_copy_of(model, read_book(own))))


def _is_copy_of(model: Book, source: Book) -> bool:
    """A model that was filled before is read through the mapping, and any other file as what it is."""
    sheets = {sheet.name: sheet for sheet in source.sheets}
    if not all(sheet.name in sheets for sheet in model.sheets):
        return False
    alike = [
        sheets[sheet.name].value(row, column) == value
        for sheet in model.sheets
        for row, column, value in sheet.filled(range(len(sheet.rows)))
        if isinstance(value, str) and (row, column) not in sheet.formulas
    ]
    return bool(alike) and sum(alike) >= _LABELS_IN_A_COPY * len(alike)
