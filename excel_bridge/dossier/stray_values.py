"""Values that were typed beside the yellow cells. They count for nothing, so the user must hear of them."""

import re
from functools import lru_cache

from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.result import rate
from excel_bridge.dossier.entries import Entry, entry_at
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.tables import Row
from excel_bridge.dossier.words import meaning, said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import LANGUAGES, tr
from excel_bridge.engine.model import Calculation
from excel_bridge.engine.units import show
from excel_bridge.file_formats.grid import text_of

_NUMBER = re.compile(r"-?[0-9][0-9.,]* ?%?")
_SPAN_OF_YEARS = re.compile(r"\W*(19|20)[0-9]{2}\W+((19|20)?[0-9]{2})?\W*")
_MOST_OVERTYPED = 3  # with more, the sheet was made for another decision


def check_strays(rows: list[Row], decision: Decision, faults: Faults) -> None:
    if not rows:
        return
    sheet, top, overtyped = rows[0].sheet, rows[0].number - 1, []
    for row in (row for row in rows if row["name"]):
        for column, value in sheet.in_row(row.number):
            if column in row.columns.values() or not _NUMBER.fullmatch(text_of(value)):
                continue
            heading, entry = text_of(sheet.heading(top, column)), entry_at(sheet, row.number, column)
            if not heading or _SPAN_OF_YEARS.fullmatch(heading):
                faults.warn(entry.cell, _not_used())
            elif meaning("columns", heading) == "published" and _differs(entry, text_of(row["name"].content), decision):
                overtyped.append(entry.cell)
    for cell in overtyped if len(overtyped) <= _MOST_OVERTYPED else ():
        faults.warn(cell, _not_used())


def _not_used() -> str:
    return tr(
        "This value is not used. Enter it under {heading}, or under one year.", heading=said("columns", "all_years")
    )


def _differs(entry: Entry, name: str, decision: Decision) -> bool:
    for calculation in (_published(decision, year) for year in decision.years):
        if name not in calculation.values:
            continue
        figure, value = calculation.model.figures[name], calculation.values[name]
        written = {show(value, figure.unit, figure.places, language) for language in LANGUAGES}
        try:
            if entry.text in written or show(figure.parse(entry.as_shown), figure.unit, figure.places) in written:
                return False
        except WaccError:
            continue
    return True


@lru_cache(maxsize=8)
def _published(decision: Decision, year: int) -> Calculation:
    return rate(decision, year).calculation
