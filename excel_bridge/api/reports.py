"""The findings of a validation, written to a folder."""

from collections.abc import Callable, Sequence
from pathlib import Path

from excel_bridge.file_formats.output import distinct, safe_stem, write_all
from excel_bridge.file_formats.paths import relative_path
from excel_bridge.submissions.validation import Report

FINDINGS = "findings.xlsx"


def write_reports(
    submissions: Sequence[Sequence[Path]],
    reports: Sequence[Report],
    folder: Path,
    language: str,
    force: bool,
    marks: Callable[[Path, Report], bool] = lambda path, report: True,
) -> list[Path]:
    """A workbook with links to the cells, a page, and a marked-up copy of each readable file that it `marks`."""
    from excel_bridge.reports.findings_workbook import findings_workbook
    from excel_bridge.reports.marked_copy import marked
    from excel_bridge.reports.page import findings_page

    places = [[relative_path(path, folder) for path in paths] for paths in submissions]
    files = {
        folder / FINDINGS: findings_workbook(reports, language, places),
        folder / "findings.html": findings_page(reports, language),
    }
    to_mark = [
        (path, report)
        for paths, report in zip(submissions, reports, strict=True)
        for path in paths
        if report.readable and marks(path, report)
    ]
    for (path, report), stem in zip(to_mark, distinct(safe_stem(path.stem) for path, _ in to_mark), strict=True):
        copy = marked(path, report.findings, language)
        files[folder / f"{stem}-marked{copy.suffix}"] = copy.save().data
    return write_all(files, force, [path for paths in submissions for path in paths])
