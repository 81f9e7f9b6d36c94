"""The sheet Parameters: values that the user supplies or changes, for all years or for one."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from excel_bridge.decisions.assembly import Assembly, assemble, rate_model
from excel_bridge.decisions.builder import Need
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.loading import list_decisions
from excel_bridge.decisions.result import work_out
from excel_bridge.dossier.entries import Entry
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.sheet_keys import Line
from excel_bridge.dossier.tables import Row, rows_of
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.messages import later, tr
from excel_bridge.engine.numbers import plain
from excel_bridge.engine.text import folded
from excel_bridge.engine.units import Unit, parse_value, to_date
from excel_bridge.file_formats.grid import Cell, Sheet
from excel_bridge.submissions.accounts import ACTIVITIES

_ALL = "all_years"


class Typed(NamedTuple):
    """One filled cell."""

    name: str
    year: int | None
    entry: Entry
    name_cell: Cell
    source: str


class Parameter(NamedTuple):
    """A checked value for one year."""

    figure: Figure
    year: int
    value: Decimal
    source: str
    cell: Cell

    @property
    def written(self) -> str | Decimal:
        """As a decision file holds it."""
        if self.figure.unit is Unit.DATE:
            return to_date(self.value).isoformat()
        return f"{plain(self.value * 100)}%" if self.figure.unit.is_percentage else self.value

    @property
    def is_amount(self) -> bool:
        return self.figure.place.activity is not None


def parameter_rows(sheet: Sheet | None, faults: Faults) -> list[Row]:
    rows = rows_of(sheet, ["name"], [_ALL, "source"], faults)
    if rows and not rows[0].columns.keys() - {"name", "source"}:
        problem = tr("This sheet needs a column for all years, or one for each tariff year.")
        faults.add(rows[0].sheet.cell(rows[0].number - 1, 0), problem)
    return rows


def typed_in(rows: list[Row], faults: Faults) -> Iterator[Typed]:
    for row in rows:
        filled = {key: row[key] for key in row.columns if (key == _ALL or isinstance(key, int)) and row[key]}
        with faults.noting(row["name"].cell):
            if filled and not row["name"]:
                raise WaccError(tr("This row has a value but no name. Write the figure's name, or empty the row."))
            for key, entry in filled.items():
                with faults.noting(row["source"].cell):
                    source = row["source"].text or f"{entry.cell.file}, {row['name'].cell}"
                    name = row["name"].text.lower()
                    yield Typed(name, key if isinstance(key, int) else None, entry, row["name"].cell, source)


@lru_cache(maxsize=16)
def with_amounts(decision: Decision, year: int) -> Assembly:
    return assemble(decision, year, {activity: {} for activity in ACTIVITIES})


def checked_parameters(typed: list[Typed], decision: Decision, faults: Faults) -> list[Parameter]:
    """A value for one year wins over that for all years."""
    found: dict[tuple[str, int], Parameter] = {}
    seen: dict[tuple[str, int | None], Cell] = {}
    for own in sorted(typed, key=lambda own: own.year is not None):
        figures: dict[int, Figure] = {}
        with faults.noting(own.name_cell):
            figures = _figures_named(own.name, decision)
        with faults.noting(own.entry.cell):
            if (first := seen.setdefault((own.name, own.year), own.entry.cell)) != own.entry.cell:
                raise WaccError(tr("{cell} gives {name} a value already. Keep one.", cell=first, name=own.name))
            if own.year and figures and decision.year(own.year) not in figures:
                raise WaccError(tr("{name} plays no part in {year}. Empty this cell.", name=own.name, year=own.year))
            for year in (year for year in figures if own.year in (None, year)):
                value = _parsed(figures[year], own.entry)
                found[own.name, year] = Parameter(figures[year], year, value, own.source, own.entry.cell)
    return list(found.values())


def _figures_named(name: str, decision: Decision) -> dict[int, Figure]:
    models = {year: rate_model(decision.published, year) for year in decision.years}
    if not any(name in model.figures for model in models.values()):
        models = {year: with_amounts(decision.published, year).model for year in decision.years}
    if figures := {year: model.figures[name] for year, model in models.items() if name in model.figures}:
        return figures
    if others := [own.id for own in list_decisions() if name in rate_model(own, own.years[0]).figures]:
        problem = later("{name} belongs to {other}, and not to {id}. Empty this row, or start a new dossier.")
        raise WaccError(tr(problem, name=name, other=others[-1], id=decision.id))
    labelled = [
        own.name for own in models[decision.years[0]].figures.values() if _letters(name) in map(_letters, own.label)
    ]
    if labelled:
        raise WaccError(tr("This is a label. Write the figure's name: {names}.", names=", ".join(labelled)))
    raise unknown(tr("figure"), name, models[decision.years[0]].figures)


def _parsed(figure: Figure, entry: Entry) -> Decimal:
    return parse_value(entry.as_shown, figure.unit, f"{figure.label.now()} ({figure.name})", figure.likely)


def input_lines(parameters: list[Parameter]) -> list[Line]:
    """As a decision file's table [inputs]."""
    lines, sources = [], dict[str, list[str]]()
    for own in parameters:
        lines.append(Line(("inputs", own.figure.name, str(own.year)), own.written, own.cell))
        sources.setdefault(own.figure.name, []).append(own.source)
    for name, cell in {own.figure.name: own.cell for own in parameters}.items():
        lines.append(Line(("inputs", name, "source"), "; ".join(dict.fromkeys(sources[name])), cell))
    return lines


def to_supply(decision: Decision, year: int, needs: set[Need], given: Iterable[Parameter] = ()) -> list[Figure]:
    """The rates that results of that kind still wait for."""
    assembly = with_amounts(decision.published, year)
    figures = assembly.model.figures
    amounts = {own.figure.name: own.value for own in given if own.is_amount and own.year == year}
    calculation = work_out(decision, year, assembly.model, amounts).calculation
    results = [name for name, need in assembly.results.items() if need in needs]
    missing = dict.fromkeys(name for result in results for name in calculation.missing_inputs(result))
    return [figures[name] for name in missing if figures[name].place.activity is None]


def _letters(label: str) -> str:
    """Dutch compounds are typed both as one word and as two."""
    return folded(label).replace(" ", "")
