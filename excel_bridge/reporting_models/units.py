"""The unit in which a model wants its amounts."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.engine.messages import later, tr
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Book, Cell
from excel_bridge.submissions.findings import finding, quoted
from excel_bridge.submissions.readers.mapping import CellMap
from excel_bridge.submissions.readers.names import scale_in_title, scale_of

_TITLE_ROWS = 10


class ModelUnit(NamedTuple):
    scale: Decimal
    text: str  # empty if the mapping finds none


def unit_stated(model: Book, mapping: CellMap | None) -> ModelUnit:
    stated = mapping.stated(model).get("unit") if mapping and mapping.sheets else None
    if not stated or not stated.text:
        return ModelUnit(Decimal(1), "")
    if (scale := scale_of(stated.text)) is None:
        raise finding("unit-unknown", stated.cell, text=quoted(stated.text)).fault()
    return ModelUnit(scale, stated.text)


def check_titles(model: Book, unit: ModelUnit, amounts: Sequence[Cell]) -> None:
    """A sheet that receives amounts must not name only other units."""
    for sheet in model.sheets:
        if not (rows := [cell.row + 1 for cell in amounts if cell.sheet == sheet.name]):
            continue
        # Lower down, a note may be on another table. That is a doubt only if the mapping does not settle it.
        top = sheet.filled(range(_TITLE_ROWS if unit.text else max(_TITLE_ROWS, *rows)))
        texts = {sheet.cell(row, column): value for row, column, value in top if isinstance(value, str)}
        scales = {cell: scale for cell, text in texts.items() if (scale := scale_in_title(text))}
        if not scales or (unit.text and unit.scale in map(scale_of, texts.values())):
            continue
        cell = next(iter(scales))
        problem = (
            later("It says '{text}', but the mapping's unit is {unit}. Make them agree.")
            if unit.text
            else later(
                "It says '{text}', but the amounts would be in euros. Give a mapping with [[sheets]] and the key unit."
            )
        )
        raise Fault(cell, tr(problem, text=quoted(texts[cell]), unit=unit.text))
