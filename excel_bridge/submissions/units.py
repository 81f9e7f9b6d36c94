"""The unit of a sheet's amounts: from its own file's identification, or from a note on the sheet."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.engine.numbers import grouped
from excel_bridge.engine.text import LANGUAGES, Text
from excel_bridge.file_formats.grid import Sheet, text_of
from excel_bridge.submissions.accounts import Stated, Submission
from excel_bridge.submissions.findings import Finding, finding, quoted
from excel_bridge.submissions.notes import note
from excel_bridge.submissions.readers import names


class SheetUnit(NamedTuple):
    scale: Decimal
    note: Text
    findings: list[Finding]
    source: str  # own, other (file) or assumed


def unit_of(submission: Submission, own: Stated | None, sheet: Sheet, rows: Iterable[int]) -> SheetUnit:
    """`own` is the unit that the sheet's file states, and `rows` may hold a note. The two must agree."""
    stated = own if own and own.text else submission.stated.get("unit", Stated("", None))
    scale, findings = names.scale_of(stated.text), []
    if stated.text and scale is None:
        findings.append(finding("unit-unknown", stated.cell, text=quoted(stated.text)))
    for row, column, value in ((at, *found) for at in rows for found in sheet.in_row(at)):
        if noted := names.scale_in_title(text_of(value)):
            cell = sheet.cell(row, column)
            if stated is own and scale not in (None, noted):
                findings.append(finding("unit-conflict", cell, text=quoted(str(value)), unit=stated.text))
            return SheetUnit(noted, note("unit_cell", unit=_named(noted), cell=cell.address), findings, "own")
    if not stated.text:
        return SheetUnit(
            Decimal(1), note("unit_assumed"), [finding("unit-assumed", stated.cell or sheet.cell(0, 0))], "assumed"
        )
    scale = scale or Decimal(1)
    return SheetUnit(scale, note("unit_stated", unit=_named(scale)), findings, "own" if stated is own else "other")


def _named(scale: Decimal) -> Text:
    return Text(*("EUR" if scale == 1 else f"EUR × {grouped(scale, language)}" for language in LANGUAGES))
