"""The layout of a submission's sheets, for a blank one and for one that is filled in."""

from collections.abc import Mapping, Sequence

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.text import Text
from excel_bridge.submissions.readers.identification import FORMAT
from excel_bridge.texts import word
from excel_bridge.workbook_writing.cells import AS_TEXT
from excel_bridge.workbook_writing.rows import Cells, add_headings, add_row, keep_in_view, new_sheet

AMOUNT_FORMAT = "#,##0.00"


def add_identification(workbook: Workbook, stated: Mapping[str, str], language: str) -> Worksheet:
    sheet = new_sheet(workbook, word("identification")(language), [28, 44], one_page=True)
    for key, value in ({"operator": "", "enterprise_number": "", "decision": "", "unit": "EUR"} | dict(stated)).items():
        add_row(sheet, (key if language == "en" else word(key)(language), "text"), (value, "input", AS_TEXT))
    add_row(sheet, (word("format")(language).lower(), "source"), (FORMAT, "source"))
    return sheet


def add_activity(workbook: Workbook, activity: str, years: Sequence[int], language: str, *, room: int = 0) -> Worksheet:
    """With its headings, and `room` for so many years."""
    count = max(len(years), room)
    sheet = new_sheet(workbook, word(activity)(language), [28, 52] + [17] * count, landscape=count > 2, one_page=True)
    keep_in_view(sheet, add_headings(sheet, [word(key)(language) for key in ("code", "description")], years), columns=2)
    return sheet


def add_code(sheet: Worksheet, code: str, label: Text, amounts: Cells, language: str) -> int:
    return add_row(sheet, (code, "text", AS_TEXT), (label(language), "text"), *amounts)
