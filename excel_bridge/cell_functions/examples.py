"""A sheet with an example of each function, for the workbooks that show them and the tests that run them."""

from collections.abc import Callable, Iterable
from datetime import date

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.cell_functions.languages import described
from excel_bridge.cell_functions.registry import Argument, Function
from excel_bridge.engine.messages import tr
from excel_bridge.engine.units import Unit, day_number
from excel_bridge.workbook_writing.cells import ISO_DATE, Formula, put
from excel_bridge.workbook_writing.rows import add_headings, add_row, keep_in_view, new_sheet, next_row

_NUMBER = "#,##0.00####"


def example_values(function: Function) -> list[object]:
    """As cells hold them: a date is its day number."""

    def as_cell(value: object) -> object:
        if isinstance(value, list):
            return [as_cell(item) for item in value]
        return float(day_number(value)) if isinstance(value, date) else value

    def example(argument: Argument) -> object:
        return date.fromisoformat(str(argument.example)) if argument.unit is Unit.DATE else argument.example

    return [as_cell(example(argument)) for argument in function.arguments]


class Ranges:
    """Lists and tables on one sheet, each written once."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self._addresses, self._next = sheet, dict[str, str](), 1

    def argument(self, value: object, heading: str = "") -> str:
        """A value as it stands in a formula."""
        if isinstance(value, str):
            return '"' + value.replace('"', '""') + '"'
        if not isinstance(value, list):
            return repr(value)
        if repr(value) not in self._addresses:
            rows = [item if isinstance(item, list) else [item] for item in value]
            put(self.sheet.cell(1, self._next), heading)
            for number, row in enumerate(rows, 2):
                for column, item in enumerate(row, self._next):
                    put(self.sheet.cell(number, column), item)
                    self.sheet.cell(number, column).number_format = ISO_DATE if "dates" in heading else "General"
            first, last = get_column_letter(self._next), get_column_letter(self._next + len(rows[0]) - 1)
            self._addresses[repr(value)] = f"{self.sheet.title}!${first}$2:${last}${len(rows) + 1}"
            self._next += len(rows[0])
        return self._addresses[repr(value)]


def add_examples(
    workbook: Workbook, functions: Iterable[Function], arguments: Callable[[Function], int] | None = None
) -> None:
    """`arguments` says how many of a function's arguments the host takes, if not all."""
    sheet = new_sheet(workbook, "Functions", [46, 70, 20, 20, 9], landscape=True)
    ranges = Ranges(new_sheet(workbook, "Data", [14] * 16, landscape=True))
    add_row(sheet, (tr("Functions"), "title"))
    note = tr("Each example is a live formula on made-up data. Of a table, the last value in column 2 is shown.")
    add_row(sheet, (note, "note"))
    heads = [tr("Function"), tr("What it gives")], [tr("Example"), tr("Expected"), tr("Check")]
    keep_in_view(sheet, add_headings(sheet, *heads))
    passed, failed, group = tr("pass"), tr("FAIL"), None
    for function in map(described, functions):
        if function.group != group:
            add_row(sheet, ((group := function.group), "section"))
        count = arguments(function) if arguments else len(function.arguments)
        values = example_values(function)[:count]
        written = (ranges.argument(value, own.name) for own, value in zip(function.arguments, values, strict=False))
        formula = f"{function.name}({','.join(written)})"
        expected = function.call(*values)
        if function.spills:
            formula, expected = f"INDEX({formula},{len(expected)},2)", expected[-1][1]
        row = next_row(sheet)
        test = f"C{row}=D{row}" if isinstance(expected, str) else f"ABS(C{row}-D{row})<=0.000000001*MAX(1,ABS(D{row}))"
        add_row(
            sheet,
            (function.signature(count), "text"),
            (function.help, "source"),
            (Formula(formula), "result", _NUMBER),
            (expected, "calculation", _NUMBER),
            (Formula(f'IFERROR(IF({test},"{passed}","{failed}"),"{failed}")'), "calculation"),
        )
