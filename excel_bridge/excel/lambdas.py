"""wacc-lambda.xlsx: each closed-form function as a named LAMBDA, written out by the engine."""

from collections.abc import Iterator

from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.cell_functions.catalogue import FUNCTIONS
from excel_bridge.cell_functions.examples import add_examples
from excel_bridge.cell_functions.languages import described
from excel_bridge.cell_functions.registry import Argument, Function
from excel_bridge.decisions.loading import list_decisions
from excel_bridge.decisions.result import Result, rate
from excel_bridge.engine.expression import Expr, Name, lift
from excel_bridge.engine.formula import EXCEL, Notation
from excel_bridge.engine.messages import later, tr
from excel_bridge.engine.numbers import plain
from excel_bridge.engine.units import DAY_NUMBERS, LARGEST_BETA, Unit
from excel_bridge.excel.package_parts import mark_calls_as_dynamic
from excel_bridge.texts import word
from excel_bridge.workbook_writing.cells import Formula
from excel_bridge.workbook_writing.rows import add_headings, add_row, new_sheet, new_workbook
from excel_bridge.workbook_writing.saving import packed, parts_of, to_bytes

# These look a decision up on a sheet, so they take a decision and a year and nothing else.
LOOK_UPS = {"WACC_RATE": "C", "WACC_STATUS": "D"}
_REFUSED = "#VALUE!"
_NOTES = (
    later("These functions need Excel 2024, Microsoft 365 or Excel for the web, and no add-in, macro or Python."),
    later("To use them in another workbook, copy the sheets Functions, Data and Decisions into it, in one go."),
    later("A blank, text, or a value out of range (60 for 60%) gives #VALUE!. A rate must be a number of at most 25%."),
    later("WACC_RATE takes no overrides here. A year whose WACC needs inputs of your own gives #VALUE!."),
)


def lambda_functions() -> list[Function]:
    return [function for function in FUNCTIONS.values() if function.closed_form or function.name in LOOK_UPS]


def _bounds(argument: Argument, low: str, high: str) -> Iterator[str]:
    if argument.whole:
        yield from (f"{low}>={argument.whole[0]}", f"{high}<={argument.whole[1]}", f"{low}=INT({low})")
    elif argument.unit in (Unit.SHARE, Unit.PROPER_SHARE):
        yield from (f"{low}>=0", f"{high}{'<=' if argument.unit is Unit.SHARE else '<'}1")
    elif argument.unit is Unit.DATE:
        yield from (f"{low}>={DAY_NUMBERS.start}", f"{high}<{DAY_NUMBERS.stop}", f"{low}=INT({low})")
    elif argument.unit in (Unit.RATE, Unit.BETA):
        limit = plain(argument.likely) if argument.unit is Unit.RATE else LARGEST_BETA
        yield from (f"{low}>=-{limit}", f"{high}<={limit}")


def lambda_of(function: Function) -> str:
    """As the file stores it: Excel prefixes newer functions with _xlfn. and parameters with _xlpm. or _xlop."""
    parameters, defaults, kinds, bounds, values = [], [], [], list[str](), list[Expr | list[Expr]]()
    ranges = [f"_xlpm.{argument.name}" for argument in function.arguments if argument.is_range]
    for argument in function.arguments:
        name = f"_xlpm.{argument.name}"
        parameters.append(f"_xlop.{argument.name}" if argument.optional else name)
        if isinstance(argument.default, Expr):
            fallback, given, name = EXCEL.write(argument.default), name, f"{name}_used"
            defaults += [name, f'IF(_xlfn.ISOMITTED({given}),{fallback},IF({given}="",{fallback},{given}))']
        if argument.is_range:
            kinds += [f"COUNT({name})>0", f"COUNT({name})=COUNTA({name})"]
            kinds += [f'SUMPRODUCT(({name}<>"")*({ranges[0]}<>""))=MAX(COUNT({name}),COUNT({ranges[0]}))'] * (
                name != ranges[0]
            )
            bounds += _bounds(argument, f"MIN({name})", f"MAX({name})")
        else:
            kinds.append(f"ISNUMBER({name})")
            bounds += _bounds(argument, name, name)
        values.append([Name(name)] if argument.is_range else Name(name))
    body = Notation(span=lambda names: names[0] if len(names) == 1 else None).write(function.body(*values))
    for tests in filter(None, (bounds, kinds)):
        body = f"IF(AND({','.join(tests)}),{body},{_REFUSED})"
    if defaults:
        body = f"_xlfn.LET({','.join(defaults)},{body})"
    return f"_xlfn.LAMBDA({','.join(parameters)},{body})"


def _spelled_out(result: Result, name: str) -> str:
    """A figure's formula with the published inputs filled in."""
    figure, values = result.calculation.model.figures[name], result.calculation.values
    if figure.formula is None:
        return f"({EXCEL.write(lift(values[name]))})" if name in values else '""'
    return f"({Notation(lambda used: _spelled_out(result, used)).write(figure.formula)})"


def _decisions(sheet: Worksheet) -> None:
    add_headings(sheet, [tr("Decision"), tr("Year"), "WACC", tr("Status"), tr("Basis"), tr("Key")])
    for decision in list_decisions():
        for year in decision.years:
            result = rate(decision, year)
            wacc = Formula(_spelled_out(result, "wacc")) if "wacc" in result.figures else None
            add_row(
                sheet,
                (decision.id, "text"),
                (year, "text"),
                (wacc, "calculation", "0.00%") if wacc else (tr("needs inputs"), "calculation"),
                (word(result.status).en, "text"),
                (decision.basis.now(), "text"),
                (f"{decision.id} {year}", "source"),
            )


def _look_up(column: str, rows: int) -> str:
    def area(letter: str) -> str:
        return f"Decisions!${letter}$2:${letter}${rows}"

    first = f"MATCH(TRIM(_xlpm.decision),{area('A')},0)"
    exact = f'MATCH(TRIM(_xlpm.decision)&" "&_xlpm.year,{area("F")},0)'
    row = f'IF(_xlfn.ISOMITTED(_xlpm.year),{first},IF(_xlpm.year="",{first},{exact}))'
    # MATCH takes * and ? as wildcards, so the id that it found is compared again.
    found = f"INDEX({area(column)},_xlpm.position){'*1' * (column == 'C')}"
    checked = f"IF(INDEX({area('A')},_xlpm.position)=TRIM(_xlpm.decision),{found},{_REFUSED})"
    return f"_xlfn.LAMBDA(_xlpm.decision,_xlop.year,_xlfn.LET(_xlpm.position,{row},IFERROR({checked},{_REFUSED})))"


def build_lambda_workbook() -> bytes:
    workbook, functions = new_workbook(), lambda_functions()
    about = new_sheet(workbook, "About", [34, 22, 62])
    add_row(about, (tr("WACC functions as LAMBDA"), "title"))
    for note in _NOTES:
        add_row(about, (tr(note), "note"))
    add_row(about)
    add_headings(about, [tr("Function"), tr("Argument"), tr("What to give")])
    add_examples(workbook, functions, lambda function: 2 if function.name in LOOK_UPS else len(function.arguments))
    decisions = new_sheet(workbook, "Decisions", [28, 8, 14, 14, 36, 30], one_page=True)
    _decisions(decisions)
    for function in map(described, functions):
        is_look_up = function.name in LOOK_UPS
        formula = _look_up(LOOK_UPS[function.name], decisions.max_row) if is_look_up else lambda_of(function)
        workbook.defined_names[function.name] = DefinedName(function.name, comment=function.help, attr_text=formula)
        for number, argument in enumerate(function.arguments[: 2 if is_look_up else None]):
            said = tr("An id from the sheet Decisions.") if argument.name == "decision" else argument.help
            add_row(about, (function.name * (number == 0), "text"), (argument.name, "text"), (said, "source"))
    parts = parts_of(to_bytes(workbook))
    mark_calls_as_dynamic(parts)
    return packed(parts)
