"""The rows of a dossier's table, by the meaning of its headings."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial

from excel_bridge.dossier.entries import Entry, entry_at
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.sheets import MISSPELT
from excel_bridge.dossier.words import all_said, meaning, said
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Sheet, text_of
from excel_bridge.file_formats.tables import table_under, tables_headed
from excel_bridge.texts import texts

_HEADER_ROWS = 30  # under a heading that is repeated further down, the rows above would be lost
_YEAR = re.compile(r"(?:(?:tariff )?year |(?:tarief)?jaar |annee (?:tarifaire )?)?((?:19|20|21)[0-9]{2})")


@dataclass(frozen=True)
class Row:
    sheet: Sheet
    number: int
    columns: dict[str | int, int]  # by a heading's meaning, or by year

    def __getitem__(self, heading: str | int) -> Entry:
        if heading in self.columns:
            return entry_at(self.sheet, self.number, self.columns[heading])
        return Entry(self.sheet.cell(self.number, 0))


def _meaning(known: Collection[str], heading: object) -> str | int | None:
    key = meaning("columns", heading)
    if "all_years" in known and key == "value":
        return "all_years"
    if "all_years" in known and (year := _YEAR.fullmatch(folded(text_of(heading)))):
        return int(year[1])
    return key if key in known else None


def columns_of(sheet: Sheet, row: int, known: Collection[str]) -> list[tuple[str | int, int]]:
    return table_under(sheet, row).columns(partial(_meaning, known))


def header_of(sheet: Sheet, needed: Collection[str], known: Collection[str]) -> int | None:
    tables = tables_headed(sheet, lambda value: _meaning(known, value) in needed, _HEADER_ROWS)
    rows = (found.heading_row for found in tables)
    return next((row for row in rows if set(needed) <= dict(columns_of(sheet, row, known)).keys()), None)


def no_header(needed: Collection[str]) -> str:
    return tr("This sheet needs a row with the headings {headings}.", headings=", ".join(all_said("columns", needed)))


def rows_of(sheet: Sheet | None, needed: Collection[str], others: Collection[str], faults: Faults) -> list[Row]:
    """The rows under the headings. Columns stand in any order, and those with other headings are ignored."""
    if sheet is None or not any(sheet.filled(range(len(sheet.rows)))):
        return []
    known = (*needed, *others)
    if (top := header_of(sheet, needed, known)) is None:
        faults.add(sheet.cell(0, 0), no_header(needed))
        return []
    columns: dict[str | int, int] = {}
    for key, column in columns_of(sheet, top, known):
        if columns.setdefault(key, column) != column:
            faults.add(sheet.cell(top, column), tr("This heading stands twice. Keep one column."))
    _check_misspelt(sheet, top, [key for key in others if key not in columns], columns.values(), faults)
    return [Row(sheet, row, columns) for row in range(top + 1, len(sheet.rows))]


def _check_misspelt(sheet: Sheet, top: int, absent: list[str], taken: Collection[int], faults: Faults) -> None:
    """Or its values would be dropped without a word."""
    spellings = {folded(name): key for key in absent for name in texts("dossier", "columns")[key]}
    for column, value in sheet.in_row(top):
        near = get_close_matches(folded(text_of(value)), spellings, n=1, cutoff=MISSPELT)
        if near and column not in taken:
            wanted = said("columns", spellings[near[0]])
            problem = tr("Write '{heading}' if this column is that one, or give it another heading.", heading=wanted)
            faults.add(sheet.cell(top, column), problem)
