"""A new dossier's sheet Parameters: every figure with its label and published value, the open rates first."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import groupby

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.decisions.builder import Need
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.result import Result, rate
from excel_bridge.dossier.parameters import to_supply
from excel_bridge.dossier.words import all_said, said
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.messages import current_language
from excel_bridge.engine.units import Unit, show
from excel_bridge.workbook_writing.cells import AS_TEXT, ISO_DATE
from excel_bridge.workbook_writing.rows import Entry, add_headings, add_row, keep_in_view, new_sheet

Values = Mapping[str, Mapping[int | None, Decimal]]  # by name and year; None is every year
_LINE_HEIGHT = 12.5
_LEFT, _RIGHT = (Alignment(horizontal=side, vertical="top", wrap_text=True) for side in ("left", "right"))
_FORMATS = {Unit.DATE: ISO_DATE, Unit.AMOUNT: "#,##0.00"}


def text_input(value: object) -> Entry:
    return Entry(value, "input", AS_TEXT, alignment=_LEFT)


def add_parameters(workbook: Workbook, decision: Decision, values: Values, source: str) -> None:
    years = decision.years
    widths = [27, 44, 20, 11, *[9] * len(years), 22, 26]
    sheet = new_sheet(workbook, said("sheets", "parameters"), widths, landscape=True)
    before, after = all_said("columns", ("name", "label")), all_said("columns", ("source", "reference"))
    top = add_headings(sheet, before, [*all_said("columns", ("published", "all_years")), *years], after)
    keep_in_view(sheet, top, columns=2)
    results = {year: rate(decision, year) for year in years}
    for group, figures in _groups(decision, results).items():
        if figures:
            add_row(sheet, None, (said("help", f"group_{group}"), "section"))
            add_row(sheet, None, (said("help", f"about_{group}"), "note"))
        for figure in figures:
            _add(sheet, figure, results, values.get(figure.name, {}), source)


def _groups(decision: Decision, results: Mapping[int, Result]) -> dict[str, list[Figure]]:
    figures: dict[str, Figure] = {}
    for result in results.values():
        figures |= {name: own for name, own in result.calculation.model.figures.items() if name not in figures}
    open_names = {
        name for own in results.values() for name in own.calculation.model.figures.keys() - own.figures.keys()
    }
    awaited = [own.name for year in results for own in to_supply(decision, year, {Need.REQUIRED, Need.EXPECTED})]
    model = next(iter(results.values())).calculation.model
    direct = [
        name
        for name in decision.supplied
        if name in open_names and any(own.name in awaited for own in model.behind([name]))
    ]
    replaced = {own.name for own in model.behind(direct)}
    first = dict.fromkeys([*direct, *(name for name in awaited if name not in replaced)])
    first |= dict.fromkeys(name for name in decision.completed_by if name in open_names)
    rest = [own for name, own in figures.items() if name not in first]
    rest.sort(key=lambda own: own.place.column is not None)  # the long tables of countries and peers last
    is_optional = {
        own.name: own.name in open_names and (own.rule is None or own.name in decision.supplied) for own in rest
    }
    return {
        "supply": [figures[name] for name in first],
        "optional": [own for own in rest if is_optional[own.name]],
        "inputs": [own for own in rest if own.rule is None and not is_optional[own.name]],
        "steps": [own for own in rest if own.rule is not None and not is_optional[own.name]],
    }


def _add(
    sheet: Worksheet, figure: Figure, results: Mapping[int, Result], values: Mapping[int | None, Decimal], source: str
) -> None:
    applies = [True, *(figure.name in result.calculation.model.figures for result in results.values())]
    # In a cell with a percent format, typing 2.85 gives 2.85%.
    shown = "0.00##%" if figure.unit.is_percentage else _FORMATS.get(figure.unit, "")
    published, columns = _published(figure, results), zip([None, *results], applies, strict=True)
    row = add_row(
        sheet,
        (figure.name, "source"),
        (figure.label.now(), "text"),
        Entry(published, "calculation", alignment=_RIGHT),
        *((values.get(year), "input" if own else "text", shown) for year, own in columns),
        text_input(source if values else None),
        (figure.source.now(), "source"),
    )
    if lines := published.count("\n"):
        sheet.row_dimensions[row].height = (lines + 1) * _LINE_HEIGHT


def _published(figure: Figure, results: Mapping[int, Result]) -> str:
    """One value, or one for each run of years."""
    shown = {
        year: show(result.calculation.values[figure.name], figure.unit, figure.places, current_language())
        for year, result in results.items()
        if figure.name in result.calculation.values
    }
    runs = [(value, list(years)) for value, years in groupby(shown, shown.get)]
    if len(runs) == 1 and len(shown) == len(results):
        return str(runs[0][0])
    spans = (f"{years[0]}" + f"-{years[-1]}" * (len(years) > 1) for _, years in runs)
    return "\n".join(f"{span}: {value}" for span, (value, _) in zip(spans, runs, strict=True))
