"""The sheets of wacc-model.xlsm: a picker with the build-up, an example of each function, and a self-test."""

from decimal import Decimal

from openpyxl import Workbook
from openpyxl.formatting.rule import CellIsRule, FormulaRule, Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.cell_functions.catalogue import FUNCTIONS
from excel_bridge.cell_functions.examples import add_examples
from excel_bridge.decisions.loading import list_decisions
from excel_bridge.decisions.published import published_figures
from excel_bridge.engine.messages import current_language, tr
from excel_bridge.texts import citation
from excel_bridge.workbook_writing.cells import Formula
from excel_bridge.workbook_writing.rows import (
    add_headings,
    add_row,
    keep_in_view,
    new_sheet,
    new_workbook,
    next_row,
    offer_choices,
)
from excel_bridge.workbook_writing.styles import SEVERITY_COLOURS, fill

BUTTON_COLUMN, BUTTON_ROW = 2, 3  # from 0
_OVERRIDE_ROWS, _BUILD_UP_ROWS = 8, 36


def model_workbook() -> Workbook:
    workbook = new_workbook()
    _model(new_sheet(workbook, "Model", [50, 24, 62, 30], one_page=True))
    add_examples(workbook, FUNCTIONS.values())
    _self_test(new_sheet(workbook, "Self-test", [28, 8, 26, 12, 12, 9, 32]))
    lists = new_sheet(workbook, "Lists", [28, *[8] * 6])
    for decision in list_decisions():
        add_row(lists, (decision.id, "text"), *((year, "text") for year in decision.years))
    return workbook


def _model(sheet: Worksheet) -> None:
    add_row(sheet, (tr("WACC model"), "title"))
    add_row(
        sheet,
        (
            tr("Choose a decision and a year. To try a value, type a figure's name and the value under Overrides."),
            "note",
        ),
    )
    add_row(sheet)
    for label, value in ((tr("Decision"), "vreg-2025-2028"), (tr("Year"), 2025), (tr("Language"), current_language())):
        add_row(sheet, (label, "text"), (value, "input"))
    count = len(list_decisions())
    years = f"OFFSET(Lists!$B$1,MATCH($B$4,Lists!$A$1:$A${count},0)-1,0,1,6)"
    for cell, source in (("B4", f"Lists!$A$1:$A${count}"), ("B5", years), ("B6", '"en,nl,fr"')):
        offer_choices(sheet, cell, source, only=False)
    overrides = f"$A$12:$B${11 + _OVERRIDE_ROWS}"
    add_row(sheet, ("WACC", "text"), (Formula(f"WACC_RATE(B4,B5,{overrides})"), "result", "0.00%"))
    add_row(sheet, (tr("Status"), "text"), (Formula(f"WACC_STATUS(B4,B5,B6,{overrides})"), "text"))
    why = add_row(sheet, (tr("If it fails, why"), "text"), (Formula("WACC_WHY(B7)"), "text"))
    sheet.row_dimensions[why].height = 66
    add_row(sheet)
    add_headings(sheet, [tr("Overrides: name, such as gearing")], [tr("Value")])
    for _ in range(_OVERRIDE_ROWS):
        add_row(sheet, (None, "input"), (None, "input"))
    add_row(sheet)
    top = add_headings(sheet, [tr("Build-up")], [tr("Value")], [" " + tr("Formula"), tr("Source")]) + 1
    for _ in range(_BUILD_UP_ROWS):
        add_row(sheet, (None, "text"), (None, "calculation", "0.00%"), (None, "source"), (None, "source"))
    area, values = f"A{top}:D{sheet.max_row}", f"B{top}:B{sheet.max_row}"
    # A classic array formula works in every Excel. The IF stretches the table to the area, for IFERROR to blank.
    sheet[f"A{top}"] = ArrayFormula(
        area, f'=IFERROR(IF(ROW(1:{_BUILD_UP_ROWS})*COLUMN(A:D),WACC_TABLE(B4,B5,{overrides},B6)),"")'
    )
    is_beta = f'ISNUMBER(SEARCH("b?ta",$A{top}))'
    for number, (test, shown) in enumerate(
        ((f"N(B{top})>10000", "yyyy-mm-dd"), (f"OR({is_beta},N(B{top})>1)", "0.00")), 200
    ):
        looks = DifferentialStyle(numFmt=NumberFormat(number, shown))
        sheet.conditional_formatting.add(values, Rule("expression", dxf=looks, formula=[test], stopIfTrue=True))


def _self_test(sheet: Worksheet) -> None:
    add_row(sheet, (tr("Self-test against the published figures"), "title"))
    lines, passed, failed = published_figures(), f'"{tr("pass")}"', f'"{tr("FAIL")}"'
    count = len(lines)
    checks, all_pass = f"F4:F{3 + count}", tr("All {count} pass", count=count)
    passes = f"COUNTIF({checks},{passed})"
    add_row(sheet, (Formula(f'IF({passes}={count},"{all_pass}",{failed}&": "&{passes}&" / {count}")'), "result"))
    heads = tr("Decision"), tr("Year"), tr("Figure"), tr("Printed"), tr("Computed"), tr("Check"), tr("Source")
    keep_in_view(sheet, add_headings(sheet, heads))
    for row, line in enumerate(lines, next_row(sheet)):
        printed = Decimal(line["printed"])
        agrees = f"ROUND(E{row},{-int(printed.as_tuple().exponent)})=D{row}"
        add_row(
            sheet,
            *((value, "text") for value in (line["decision"], int(line["year"]), line["figure"])),
            (printed, "input"),
            (Formula(f"WACC_FIGURE(A{row},C{row},B{row})"), "calculation"),
            (Formula(f"IFERROR(IF({agrees},{passed},{failed}),{failed})"), "calculation"),
            (citation(line["source"]).now(), "source"),
        )
    red = fill(SEVERITY_COLOURS["error"])
    sheet.conditional_formatting.add(checks, CellIsRule("notEqual", [passed], fill=red))
    sheet.conditional_formatting.add("A2", FormulaRule([f"{passes}<{count}"], fill=red))
