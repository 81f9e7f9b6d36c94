"""A filled model against its blank, together with the ordinary checks where those apply."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.file_formats.reading import read_book
from excel_bridge.reporting_models.comparing import Comparison
from excel_bridge.reporting_models.contents import Contents, contents_of
from excel_bridge.submissions.findings import gravest_first
from excel_bridge.submissions.readers.header import codes_by_years
from excel_bridge.submissions.validation import Checked, Report, Request, check_submission

# What the ordinary checks say of a cell, where the comparison says it better.
_OUTDONE = {"typed-over-formula": "formula-overwritten", "hidden-amounts": "hidden-amounts"}


def check_against(paths: Sequence[Path], request: Request, blank: Contents) -> Report:
    return compared(paths, request, blank)[0]


def compared(paths: Sequence[Path], request: Request, blank: Contents) -> tuple[Report, Checked | None]:
    """Of several files that form one submission, the model is the one with most of the blank's sheets."""
    titles = {page.title.casefold() for page in blank.pages}
    actual = max(map(contents_of, paths), key=lambda own: sum(page.title.casefold() in titles for page in own.pages))
    comparison = Comparison(blank, actual)
    changes = request.settings.graded(comparison.findings())
    checked = _ordinary(paths, request, comparison)
    report = checked.report if checked else Report(paths[0], [])
    said = {(found.rule, cell) for found in changes for cell in (found.cell, *found.related)}
    findings = [found for found in report.findings if (_OUTDONE.get(found.rule), found.cell) not in said] + changes
    return replace(report, findings=gravest_first(findings)), checked


def _ordinary(paths: Sequence[Path], request: Request, comparison: Comparison) -> Checked | None:
    """None for a workbook that is no submission, and that the user has not said how to read."""
    is_asked = bool(request.mapping or request.decision or request.previous)
    if not is_asked and not any(codes_by_years(sheet) for path in paths for sheet in read_book(path).sheets):
        return None  # looking for a ledger in each sheet of a large model is slow, and none would count
    if request.mapping:
        request = replace(request, mapping=comparison.pairing.followed(request.mapping))
    try:
        checked = check_submission(paths, request)
    except WaccError:
        if is_asked and not comparison.pairing.missing:
            raise
        return None
    has_amounts = any(accounts.amounts for accounts in checked.submission.accounts.values())
    is_submission = "submission" in checked.submission.kinds and (has_amounts or checked.report.decision)
    return checked if is_asked or is_submission else None
