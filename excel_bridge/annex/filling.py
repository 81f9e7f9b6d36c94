"""Figures and placeholders into a template, ours or the user's."""

from pathlib import Path
from typing import Any

from excel_bridge.annex.built_in import TEMPLATES
from excel_bridge.annex.live import LiveBook
from excel_bridge.engine.messages import tr
from excel_bridge.engine.model import Calculation
from excel_bridge.file_formats.faults import in_file
from excel_bridge.workbook_writing.saving import recalculated, to_bytes
from excel_bridge.workbook_writing.template import fill_template

# Sheets of the built-in template that a house template gets unless it uses that placeholder itself.
_ALWAYS_INCLUDED = (
    "rate_sheets",
    "amount_sheets",
    "sector_sheets",
    "sensitivity",
    "checks",
    "origins",
    "reservation_sheets",
)


def fill(book: LiveBook, context: dict[str, Any], built_in: str, template: Path | None) -> tuple[bytes, list[str]]:
    if template:
        with in_file(template.name):
            data, notes = _fill_house_template(book, context, built_in, template)
    else:
        workbook = TEMPLATES[built_in](context)
        fill_template(workbook, context, _missing(book.calculation))
        workbook.active = next(n for n, sheet in enumerate(workbook.worksheets) if sheet.sheet_state == "visible")
        book.write(workbook)
        data, errors = recalculated(to_bytes(workbook))
        notes = [tr("The formula in {cell} has no stored result; check it in Excel.", cell=cell) for cell in errors]
    book.verify(data)
    return data, notes


def _fill_house_template(book: LiveBook, context: dict[str, Any], name: str, template: Path) -> tuple[bytes, list[str]]:
    from excel_bridge.workbook_writing.house.filling import HouseTemplate

    house = HouseTemplate(template)
    if context.get("reservations") and not house.uses(" in reservations "):
        context = context | {"reservation_sheets": [context["reservations"]]}
    built_in = TEMPLATES[name](context)
    lacking = [name for name in _ALWAYS_INCLUDED if not house.uses(f" in {name} ")]
    for sheet in built_in.worksheets:
        if not any(_uses(sheet, f" in {name} ") for name in lacking):
            built_in.remove(sheet)
    house.fill(built_in, context, _missing(book.calculation))
    book.write(built_in)
    return house.save(built_in)


def _uses(sheet: Any, tag: str) -> bool:
    return any(tag in " ".join(str(cell.value).split()) for cell in sheet._cells.values() if "{%" in str(cell.value))


def _missing(calculation: Calculation) -> dict[str, str]:
    return {
        name: tr(
            "{name} has no value: it needs {missing_inputs}. Supply that, or put the row inside {{% if "
            "{name} is defined %}}.",
            name=name,
            missing_inputs=", ".join(calculation.missing_inputs(name)),
        )
        for name in calculation.model.figures
        if name not in calculation.values
    }
