"""What was read, as an ordinary submission that a user can check, complete and send."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby

from openpyxl import Workbook

from excel_bridge.annex.submission_sheets import AMOUNT_FORMAT, add_activity, add_code, add_identification
from excel_bridge.annex.wanted_rows import wanted_rows
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.labels import OWN_RATE, code_labels, member_label
from excel_bridge.decisions.ledger import REGISTER
from excel_bridge.engine.text import Text
from excel_bridge.engine.units import Unit
from excel_bridge.submissions.accounts import CLAIM, Accounts, Submission, claim_label, code_unit
from excel_bridge.submissions.notes import note
from excel_bridge.submissions.rubrics import SUMS
from excel_bridge.texts import word
from excel_bridge.workbook_writing.cells import number_format
from excel_bridge.workbook_writing.rows import Entry, add_headings, add_row, new_sheet, new_workbook

_TOTALS = {equation.total for equation in SUMS if equation.on_the_face}


def filled_submission(submission: Submission, decision: Decision | None, named: str, language: str) -> Workbook:
    """`named` is how the workbook refers to the decision."""
    workbook = new_workbook()
    stated = {key: submission.text(key) for key in ("operator", "enterprise_number")}
    add_identification(workbook, stated | {"decision": named}, language)
    wanted = wanted_rows(decision)[0] if decision else {}
    items = code_labels() | dict(decision.item_labels if decision else {})
    for accounts in submission.accounts.values():
        _activity(workbook, accounts, wanted, items, language)
    _register(workbook, submission, language)
    _reading(workbook, submission, language)
    return workbook


def _activity(
    workbook: Workbook, accounts: Accounts, wanted: dict[str, set[int]], items: dict[str, Text], language: str
) -> None:
    rows: dict[str, dict[int, Decimal | None]] = defaultdict(dict)
    for code, years_wanted in wanted.items():
        rows[code] = dict.fromkeys(years_wanted)
    for (code, year), amount in accounts.amounts.items():
        rows[code][year] = amount.value
    labels = items | {code: claim_label(code) for code in rows if code.startswith(CLAIM)}
    years = sorted({year for code in labels if code in rows for year in rows[code]})
    sheet = add_activity(workbook, str(accounts.activity), years, language)
    for code in (code for code in labels if code in rows):
        cells = [_amount(code, rows[code][year]) if year in rows[code] else None for year in years]
        add_code(sheet, code, labels[code], cells, language)


def _amount(code: str, value: Decimal | None) -> Entry:
    unit = code_unit(code)
    role = "input" if value is None else "result" if code in _TOTALS else "calculation"
    return Entry(value, role, AMOUNT_FORMAT if unit is Unit.AMOUNT else number_format(unit, value or Decimal(0)))


def _register(workbook: Workbook, submission: Submission, language: str) -> None:
    layers = [
        (activity, *code.removeprefix(REGISTER).partition(OWN_RATE)[::2], year, amount.value)
        for activity, accounts in submission.accounts.items()
        for (code, year), amount in sorted(accounts.amounts.items())
        if code.startswith(REGISTER)
    ]
    if layers:
        sheet = new_sheet(workbook, word("asset_register")(language), [16, 42, 10, 22, 14])
        add_headings(sheet, [word(key)(language) for key in ("activity", "category", "year", "cost", "rate")])
        for activity, category, rate, year, cost in layers:
            names = word(activity)(language), member_label(category)(language), year
            numbers = (cost, "calculation", AMOUNT_FORMAT), (Decimal(rate) if rate else None, "calculation", "0.00%")
            add_row(sheet, *((name, "text") for name in names), *numbers)


def _reading(workbook: Workbook, submission: Submission, language: str) -> None:
    sheet = new_sheet(workbook, note("title")(language), [100])
    add_row(sheet, (note("heading")(language), "title"))
    add_row(sheet, (note("to_complete")(language), "paragraph"))
    for (file, name), notes in groupby(submission.notes, key=lambda own: own[:2]):
        add_row(sheet)
        add_row(sheet, (f"[{file}]{name}", "section"))
        for own in notes:
            add_row(sheet, (own.text(language), "text"))
    # A warning such as a suspense account would otherwise be lost with the ledger.
    if warnings := [found for found in submission.findings if found.severity == "warning"]:
        add_row(sheet)
        for found in warnings:
            place = f" {found.cell.place()}" if found.cell else ""
            add_row(sheet, (f"{word('warning')(language).capitalize()}{place}: {found.message(language)}", "text"))
