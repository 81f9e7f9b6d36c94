"""Amounts and figures into the cells that a mapping or a defined name points at."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import current_language, later, tr
from excel_bridge.engine.numbers import grouped
from excel_bridge.engine.units import Unit, to_date
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Book, Cell, text_of
from excel_bridge.reporting_models.figures import Offer
from excel_bridge.reporting_models.units import check_titles, unit_stated
from excel_bridge.submissions.accounts import HALF_CENT, code_unit
from excel_bridge.submissions.readers.mapping import CellMap, sheet_named
from excel_bridge.submissions.readers.model import locate
from excel_bridge.workbook_editing.workbook import EditedWorkbook, listed

_RATE_TOLERANCE = Decimal("0.0000005")


class Entry(NamedTuple):
    """One cell of the model, and what belongs in it."""

    cell: Cell
    name: str  # a code, a figure's name, or a key such as operator
    activity: str | None
    year: int | None
    value: Decimal | str | None  # in the model's unit and with its sign; None if there is none
    unit: Unit | None = None

    def to_json(self) -> dict[str, Any]:
        value = float(self.value) if isinstance(self.value, Decimal) else self.value
        place = {"sheet": self.cell.sheet, "cell": self.cell.address}
        return place | {"name": self.name, "activity": self.activity, "year": self.year, "value": value}


@dataclass
class FilledModel:
    data: bytes = b""
    written: list[Entry] = field(default_factory=list)
    missing: list[Entry] = field(default_factory=list)
    formulas: list[Entry] = field(default_factory=list)  # left as they are
    notes: list[str] = field(default_factory=list)


def fill_model(model: Book, workbook: EditedWorkbook, mapping: CellMap | None, offer: Offer) -> FilledModel:
    filled, unit = FilledModel(), unit_stated(model, mapping)
    scale = unit.scale
    mapped = [*_stated(model, mapping, offer), *_amounts(model, mapping, offer, scale)] if mapping else []
    entries, named = _one_for_each_cell(mapped), list(_named(workbook, offer, scale, filled.notes))
    entries |= _one_for_each_cell([entry for entry in named if entry.cell not in entries])
    if not entries:
        raise WaccError(
            tr(
                "{file} has no cell to fill. Give a mapping with [[sheets]], or name its cells after figures and "
                "give a decision.",
                file=model.path.name,
            )
        )
    amounts = [own.cell for own in entries.values() if own.unit is Unit.AMOUNT and own.value is not None]
    check_titles(model, unit, amounts)
    if years := ", ".join(map(str, sorted(offer.years_without_overrides))):
        filled.notes.append(
            tr("The values that you set do not hold for {years}. Add --year all to use them there too.", years=years)
        )
    for cell, entry in entries.items():
        if workbook.has_formula(cell.sheet, cell.address):
            filled.formulas.append(entry)
        elif entry.value is None:
            filled.missing.append(entry)
        else:
            is_date = isinstance(entry.value, Decimal) and entry.unit is Unit.DATE
            workbook.set(cell.sheet, cell.address, to_date(Decimal(entry.value)) if is_date else entry.value)
            filled.written.append(entry)
    filled.data, notes = workbook.save()
    filled.notes += [*_doubts(workbook, filled, scale), *notes]
    return filled


def _stated(model: Book, mapping: CellMap, offer: Offer) -> Iterator[Entry]:
    for key, (text, cell) in mapping.stated(model).items():
        if cell and not (key in ("unit", "activity") and text):  # those two are the model's to say
            yield Entry(cell, key, None, None, "EUR" if key == "unit" else offer.stated(key))


def _amounts(model: Book, mapping: CellMap, offer: Offer, scale: Decimal) -> Iterator[Entry]:
    for layout in mapping.sheets:
        sheet = sheet_named(model, layout.keys, "name")
        located = locate(sheet, layout)
        for found in (found for found in located.findings if found.severity == "error"):
            raise found.fault()
        if layout.rows and not located.years:
            raise layout.keys.error("header_row", tr("That row of {sheet} holds no year.", sheet=sheet.name))
        for (code, year), at in located.places.items():
            value, unit = offer.amount(layout.activity, code, year), code_unit(code)
            if value:
                value = (-value if code in layout.negate else value) / (scale if unit is Unit.AMOUNT else 1)
            yield Entry(sheet.cell(*at), code, layout.activity, year, value, unit)


def _named(workbook: EditedWorkbook, offer: Offer, scale: Decimal, notes: list[str]) -> Iterator[Entry]:
    titles = {sheet.title.casefold(): sheet for sheet in workbook.sheets}
    for name in workbook.names:
        if (figure := offer.figure(name.name.lower())) is None:
            continue
        title, area = name.target or ("", None)
        sheet = titles.get(title.casefold())
        merged = sheet and area and area in sheet.merged()
        if not sheet or not area or not (area.is_cell or merged):
            notes.append(
                tr("The name {name} is not filled, because it is not one cell of this workbook.", name=name.name)
            )
            continue
        value, unit = figure
        cell = Cell(workbook.file, sheet.title, area.top - 1, area.left - 1)
        yield Entry(
            cell, name.name.lower(), None, None, value / scale if value and unit is Unit.AMOUNT else value, unit
        )


def _one_for_each_cell(entries: list[Entry]) -> dict[Cell, Entry]:
    found: dict[Cell, Entry] = {}
    for entry in entries:
        first = found.setdefault(entry.cell, entry)
        if first.value != entry.value:
            one, other = (f"{own.name} {own.year or ''}".strip() for own in (first, entry))
            problem = tr(
                "It would get both {first} and {second}. Give each a cell of its own.", first=one, second=other
            )
            raise Fault(entry.cell, problem)
    return found


def _doubts(workbook: EditedWorkbook, filled: FilledModel, scale: Decimal) -> Iterator[str]:
    """Cells that do not show what the files say."""
    for entry in filled.formulas:
        theirs = workbook.value(entry.cell.sheet, entry.cell.address)
        room = HALF_CENT / scale if entry.unit is Unit.AMOUNT else _RATE_TOLERANCE
        if isinstance(entry.value, Decimal) and isinstance(theirs, float) and abs(Decimal(theirs) - entry.value) > room:
            shown = [grouped(round(own, 6).normalize(), current_language()) for own in (Decimal(theirs), entry.value)]
            problem = later("Its formula is not overwritten. It gives {theirs}, but {name} is {ours}.")
            fault = Fault(entry.cell, tr(problem, name=entry.name, theirs=shown[0], ours=shown[1]))
            yield fault.worded(workbook.file)
    held = (own.cell for own in filled.missing if isinstance(workbook.value(own.cell.sheet, own.cell.address), float))
    if stale := [str(cell) for cell in held if text_of(workbook.value(cell.sheet, cell.address)) != "0"]:
        yield tr(
            "There was no value for these cells, which keep the number that they held: {cells}.", cells=listed(stale)
        )
