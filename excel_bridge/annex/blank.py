"""A blank submission. It has the rows and years that the decision's rules ask for."""

from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.formatting.rule import CellIsRule
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.annex.submission_sheets import AMOUNT_FORMAT, add_activity, add_code, add_identification
from excel_bridge.annex.wanted_rows import SUM_CHECKS, Wanted, wanted_rows
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.labels import code_labels
from excel_bridge.engine.text import Text
from excel_bridge.submissions.accounts import ACTIVITIES, CLAIM, claim_label
from excel_bridge.submissions.signs import is_signed
from excel_bridge.texts import texts, word
from excel_bridge.workbook_editing.areas import address
from excel_bridge.workbook_writing.cells import Formula
from excel_bridge.workbook_writing.rows import Given, add_headings, add_row, new_sheet, new_workbook, offer_choices
from excel_bridge.workbook_writing.styles import SEVERITY_COLOURS, fill

_REGISTER_ROWS, _ROOM_FOR_YEARS = 40, 12


def _words(language: str) -> dict[str, str]:
    return {key: text(language) for key, text in texts("sheets", "blank").items()}


def blank_submission(decision: Decision, language: str, named: str | None = None) -> Workbook:
    """`named` is how the workbook refers to the decision, if not by its id."""
    say = _words(language)
    wanted, optional, has_register = wanted_rows(decision)
    workbook = new_workbook()
    identification = add_identification(workbook, {"decision": named or decision.id}, language)
    offer_choices(identification, "B4", f'"EUR,{say["thousands"]}"')
    years = sorted({year for own in (*wanted.values(), *optional.values()) for year in own})
    for activity in ACTIVITIES:
        sheet = add_activity(workbook, activity, years, language, room=_ROOM_FOR_YEARS)
        _codes(sheet, years, wanted, optional, code_labels() | dict(decision.item_labels), language)
    if has_register:
        _register(workbook, language)
    sheet = new_sheet(workbook, say["instructions"], [100], one_page=True)
    add_row(sheet, (f"{say['title']}: {decision.title(language)}", "title"))
    add_row(sheet)
    for key in [f"step_{number}" for number in range(1, 7)] + ["step_register"] * has_register:
        add_row(sheet, (say[key], "text"))
    return workbook


def _codes(
    sheet: Worksheet, years: list[int], wanted: Wanted, optional: Wanted, items: dict[str, Text], language: str
) -> None:
    say = _words(language)
    labels = items | {code: claim_label(code) for code in optional if code.startswith(CLAIM)}
    rules = {
        signed: DataValidation(
            "decimal",
            operator="greaterThanOrEqual",
            formula1="-999999999999" if signed else "0",
            allow_blank=True,
            showErrorMessage=True,
            error=say["number_wanted" if signed else "positive_wanted"],
        )
        for signed in (True, False)
    }

    def add_rows(rows: Wanted) -> dict[str, int]:
        numbers = {}
        for code in (code for code in labels if code in rows):
            shown = "0.00%" if code == CLAIM + "wacc" else AMOUNT_FORMAT
            cells = [(None, "input", shown) if year in rows[code] else None for year in years]
            numbers[code] = add_code(sheet, code, labels[code], cells, language)
            for year in sorted(rows[code]):
                rules[is_signed(code) or code.startswith(CLAIM)].add(sheet.cell(numbers[code], 3 + years.index(year)))
        return numbers

    rows = add_rows(wanted)
    if "20/58" in rows:
        add_row(sheet)
        _sum_checks(sheet, rows, [3 + years.index(year) for year in sorted(wanted["20/58"])], language)
    add_row(sheet)
    add_row(sheet, None, (say["optional"], "section"))
    add_rows({code: own for code, own in optional.items() if code not in wanted})
    for rule in rules.values():
        sheet.add_data_validation(rule)


def _sum_checks(sheet: Worksheet, rows: Mapping[str, int], columns: list[int], language: str) -> None:
    for key, (total, parts) in SUM_CHECKS.items():
        cells: list[Given] = [None] * columns[-1]
        cells[1] = texts("sheets", "sum_checks")[key](language), "source"
        for column in columns:
            terms = [address(rows[code], column) for code in (total, *parts.split())]
            cells[column - 1] = Formula(f"ROUND({terms[0]}-SUM({','.join(terms[1:])}),2)"), "calculation", AMOUNT_FORMAT
        row = add_row(sheet, *cells)
        area = f"{address(row, columns[0])}:{address(row, columns[-1])}"
        sheet.conditional_formatting.add(area, CellIsRule("notEqual", ["0"], fill=fill(SEVERITY_COLOURS["error"])))


def _register(workbook: Workbook, language: str) -> None:
    sheet = new_sheet(workbook, word("asset_register")(language), [16, 42, 10, 22, 16, 4, 42], one_page=True)
    add_headings(sheet, [word(key)(language) for key in ("activity", "category", "year", "cost", "life")])
    categories = [label(language) for label in texts("common", "asset_categories").values()]
    for number in range(_REGISTER_ROWS):
        listed = (categories[number], "note") if number < len(categories) else None
        add_row(sheet, *[(None, "input")] * 3, (None, "input", AMOUNT_FORMAT), (None, "input"), None, listed)
    sheet.freeze_panes = "A2"
    offer_choices(sheet, "A2:A5000", '"' + ",".join(word(activity)(language) for activity in ACTIVITIES) + '"')
    offer_choices(sheet, "B2:B5000", f"$G$2:$G${len(categories) + 1}")
