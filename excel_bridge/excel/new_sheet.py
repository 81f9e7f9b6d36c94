"""The sheets that macros add. They are always new, so no cell of the user's is overwritten."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.decisions.result import Result
from excel_bridge.engine.formula import Notation
from excel_bridge.file_formats.grid import Cell
from excel_bridge.file_formats.xml_text import printable
from excel_bridge.submissions.validation import Report
from excel_bridge.texts import phrases, word
from excel_bridge.workbook_writing.cells import number_format
from excel_bridge.workbook_writing.naming import free_title
from excel_bridge.workbook_writing.styles import INPUT_COLOUR, SEVERITY_COLOURS

_MOST_FINDINGS = 1000


class Formula(NamedTuple):
    text: str


@dataclass
class NewSheet:
    title: str
    widths: list[int]
    rows: list[list[object]]
    number_formats: dict[tuple[int, int], str] = field(default_factory=dict)
    colours: dict[tuple[int, int], str] = field(default_factory=dict)

    def entries(self) -> list[list[object]]:
        return [[*map(as_typed, row), *[""] * (len(self.widths) - len(row))] for row in self.rows]


def as_typed(value: object) -> object:
    """The apostrophe keeps text from becoming a formula, a number or a date."""
    if isinstance(value, Formula):
        return "=" + value.text
    if isinstance(value, Decimal):
        return float(value)
    return "'" + printable(str(value)) if value else ""


def _link(cell: Cell) -> Formula:
    target = "#'" + cell.sheet.replace("'", "''") + "'!" + cell.address
    return Formula('HYPERLINK("{}","{}")'.format(*(text.replace('"', '""') for text in (target, str(cell)))))


def findings_sheet(report: Report, language: str, taken: list[str]) -> NewSheet:
    t = phrases(language)
    sheet = NewSheet(
        free_title(f"WACC {t['checks']}", taken),
        [14, 26, 24, 140],
        [[t[key] for key in ("severity", "cell", "rule", "message")]],
    )
    for row, found in enumerate(report.findings[:_MOST_FINDINGS], 2):
        sheet.rows.append(
            [word(found.severity)(language), found.cell and _link(found.cell), found.rule, found.message(language)]
        )
        sheet.colours[row, 1] = SEVERITY_COLOURS[found.severity]
    if len(report.findings) > _MOST_FINDINGS:
        sheet.rows.append(["", "", "", f"… +{len(report.findings) - _MOST_FINDINGS}"])
    return sheet


def build_up_sheet(result: Result, language: str, taken: list[str]) -> NewSheet:
    """Native formulas over the sheet's own cells: it needs no add-in, and adds no name to the workbook."""
    t, calculation = phrases(language), result.calculation
    result["wacc"]  # raises, naming the input that is missing
    figures = calculation.model.behind(["wacc"], stop_at=calculation.overrides)
    heading = f"{result.decision.id}, {result.year} ({word(result.status)(language)})"
    sheet = NewSheet(
        free_title(f"WACC {result.year}", taken), [60, 14, 34, 32], [[heading, t["value"], t["source"], t["figure"]]]
    )
    notation = Notation({figure.name: f"B{row}" for row, figure in enumerate(figures, 2)}.__getitem__)
    for row, figure in enumerate(figures, 2):
        formula, value = calculation.formula(figure), calculation.values.get(figure.name)
        source = result.source(figure)(language)
        sheet.rows.append(
            [figure.label(language), Formula(notation.write(formula)) if formula else value, source, figure.name]
        )
        sheet.number_formats[row, 2] = number_format(figure.unit, value or Decimal(0), figure.places)
        if not formula:
            sheet.colours[row, 2] = INPUT_COLOUR
    return sheet
