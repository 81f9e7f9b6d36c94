"""All findings in one workbook, with an overview of the files."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from excel_bridge.decisions.loading import is_workbook
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.validation import Report
from excel_bridge.texts import phrases, word
from excel_bridge.workbook_writing.cells import CellLink
from excel_bridge.workbook_writing.rows import (
    Cells,
    Entry,
    add_headings,
    add_row,
    keep_in_view,
    new_sheet,
    new_workbook,
)
from excel_bridge.workbook_writing.saving import to_bytes
from excel_bridge.workbook_writing.styles import SEVERITY_COLOURS


def findings_workbook(reports: Sequence[Report], language: str, places: Sequence[Sequence[str]] = ()) -> bytes:
    """`places` has the way from this workbook to each report's files."""
    t, workbook = phrases(language), new_workbook()
    overview = new_sheet(workbook, t["overview"], [40, 32, 26, 20, 12, 16], landscape=True)
    details = new_sheet(workbook, t["checks"], [26, 15, 22, 18, 8, 90], landscape=True)
    add_headings(overview, [t[key] for key in ("file", "operator", "decision", "outcome", "errors", "warnings")])
    add_headings(details, [t[key] for key in ("file", "severity", "rule", "sheet", "cell", "message")])
    for report, paths in zip(reports, places or [()] * len(reports), strict=True):
        add_row(
            overview,
            *_texts(report.path.name, report.operator, report.decision),
            (t["valid"], "text") if report.valid else Entry(t["invalid"], "text", colour=SEVERITY_COLOURS["error"]),
            *_texts(report.count("error"), report.count("warning")),
        )
        for found in report.findings:
            file, sheet = found.cell[:2] if found.cell else (report.path.name, "")
            add_row(
                details,
                (file, "text"),
                Entry(word(found.severity)(language), "text", colour=SEVERITY_COLOURS[found.severity]),
                *_texts(found.rule, sheet),
                _address(found.cell, paths) if found.cell else (None, "text"),
                (found.message(language), "text"),
            )
    for table in (overview, details):
        keep_in_view(table, 1)
        table.auto_filter.ref = table.dimensions
    if len(reports) == 1 and reports[0].findings:
        workbook.active, overview.sheet_view.tabSelected = details, False
    return to_bytes(workbook)


def _texts(*values: object) -> Cells:
    return ((value, "text") for value in values)


def _address(cell: Cell, paths: Sequence[str]) -> Entry:
    """A link only to a workbook, and only if no other of the files has its name."""
    named = [path for path in paths if PurePosixPath(path).name == cell.file]
    if len(named) != 1 or not is_workbook(Path(named[0])):
        return Entry(cell.address, "text")
    target = Path(named[0]).as_uri() if Path(named[0]).is_absolute() else quote(named[0])
    return Entry(CellLink(target, cell.sheet, cell.address), "link")
