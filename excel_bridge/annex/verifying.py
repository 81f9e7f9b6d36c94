"""No workbook is written in which a spreadsheet engine's result differs from that of the rules."""

import io
from collections.abc import Mapping

from openpyxl.cell import Cell
from python_calamine import CalamineWorkbook

from excel_bridge.engine.figure import Figure
from excel_bridge.engine.messages import tr
from excel_bridge.engine.model import Calculation
from excel_bridge.engine.units import Unit
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import cell_at

_AMOUNT_TOLERANCE, _RATE_TOLERANCE = 0.001, 1e-11


def verify_results(data: bytes, calculation: Calculation, homes: Mapping[Figure, Cell]) -> None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    titles = {cell.parent.title for cell in homes.values()}
    grids = {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in titles}
    for figure, cell in homes.items():
        if figure.unit is Unit.DATE or figure.name not in calculation.values:
            continue  # a date is only ever an input
        ours = float(calculation.values[figure.name])
        theirs = grids[cell.parent.title][cell.row - 1][cell.column - 1]
        room = max(_AMOUNT_TOLERANCE if figure.unit is Unit.AMOUNT else _RATE_TOLERANCE, abs(ours) * 1e-13)
        if not isinstance(theirs, int | float) or abs(theirs - ours) > room:
            problem = tr(
                "The spreadsheet engine gives {theirs!r} for {figure}, and the rules give {ours!r}. "
                "The workbook was not written. Please report this.",
                theirs=theirs,
                figure=figure.name,
                ours=ours,
            )
            raise Fault(cell_at(cell.parent.title, cell.row, cell.column), problem)
