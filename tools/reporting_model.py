"""A reporting model as a regulator might prescribe it. The regulator is fictional."""

from openpyxl import Workbook
from openpyxl.styles import Protection
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_writing.cells import Formula
from excel_bridge.workbook_writing.rows import add_headings, add_row, new_sheet, new_workbook
from excel_bridge.workbook_writing.styles import style

_YEARS, _COLUMNS, _THOUSANDS = range(2021, 2024), "BCD", "#,##0;-#,##0;0"
# A label alone is an input. In a formula, @ is the year's column.
_BALANCE_SHEET = """
    Intangible fixed assets
    Tangible fixed assets
    Financial fixed assets
    Receivables after one year
    Stocks
    Receivables within one year
    Current investments
    Cash
    Deferred charges
    Total assets =SUM(@5:@13)
    Equity
    Provisions
    Debts after one year
    Debts within one year
    Accrued charges
    Total liabilities =SUM(@15:@19)
    Balance check =IF(ABS(@14+@20)<0.001,"OK","Differs")
"""
_RETURN = """
    Regulated asset base, year end
    Capital cost
    Tangible fixed assets =Balance!@6
    Asset base as a share of those =IF(@7=0,0,@5/@7)
    Supervision levy =@6*levy_rate
"""


def _table(workbook: Workbook, title: str, note: str, lines: str) -> Worksheet:
    sheet = new_sheet(workbook, title, [40, 15, 15, 15])
    add_row(sheet, (f"{title}: electricity", "title"))
    add_row(sheet, (note, "note"))
    add_row(sheet)
    add_headings(sheet, ["Item"], _YEARS)
    for label, _, formula in (line.strip().partition(" =") for line in lines.strip().splitlines()):
        shown = "0.0%" if "share" in label else _THOUSANDS
        results = [(Formula(formula.replace("@", column)), "result", shown) for column in _COLUMNS]
        add_row(sheet, (label, "text"), *(results if formula else [(None, "input", shown)] * len(_COLUMNS)))
    return sheet


def reporting_model() -> Workbook:
    workbook = new_workbook()
    cover = new_sheet(workbook, "Cover", [30, 34])
    add_row(cover, ("Yearly report on capital costs", "title"))
    add_row(cover, ("Energy Authority of Atlantis (fictional). Fill in the yellow cells only.", "note"))
    add_row(cover)
    for label in ("Network operator", "Company number", "WACC applied"):
        add_row(cover, (label, "text"), (None, "input", "0.00%" * ("WACC" in label)))
    add_row(cover, ("Supervision levy", "text"), (0.004, "calculation", "0.00%"))
    add_row(cover, ("Amounts are in", "text"), ("thousands of EUR", "calculation"))
    for name, address in (("wacc", "$B$6"), ("levy_rate", "$B$7")):
        workbook.defined_names[name] = DefinedName(name, attr_text=f"Cover!{address}")
    _table(workbook, "Balance", "In thousands of EUR. Credit balances are negative.", _BALANCE_SHEET)
    _table(workbook, "Return", "In thousands of EUR.", _RETURN)
    for cell in (cell for sheet in workbook for row in sheet.iter_rows() for cell in row):
        if cell.style == style("input"):
            cell.protection = Protection(locked=False)
    return workbook
