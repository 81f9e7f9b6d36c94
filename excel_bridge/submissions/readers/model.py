"""The amounts in someone else's reporting model, at the places that a mapping gives."""

from decimal import Decimal
from typing import NamedTuple

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Position, Sheet, text_of
from excel_bridge.file_formats.tables import table_under
from excel_bridge.submissions.accounts import code_name
from excel_bridge.submissions.findings import Finding
from excel_bridge.submissions.readers.collector import Collector
from excel_bridge.submissions.readers.header import years_in
from excel_bridge.submissions.readers.mapping import SheetMap
from excel_bridge.submissions.readers.table import year_columns


class Located(NamedTuple):
    places: dict[tuple[str, int], Position]  # by code and year
    years: list[int]  # that have a column
    lost: list[str]  # codes whose label was not found
    findings: list[Finding]


def locate(sheet: Sheet, layout: SheetMap) -> Located:
    """Where the amounts stand, for reading and for filling alike."""
    search = Collector(sheet, Decimal(1), ())
    columns = dict(layout.columns)
    if (top := layout.header_row) is not None:
        headings = years_in(table_under(sheet, top))
        columns = {year: heading.column for year, heading in year_columns(search, headings).items()} | columns
    labels: dict[str, list[Position]] = {}
    is_by_label = any(isinstance(place, str) for place in layout.rows.values())
    for row, column, value in sheet.filled(range(len(sheet.rows))) if is_by_label else ():
        if layout.label_column in (None, column):
            labels.setdefault(folded(text_of(value)), []).append((row, column))
    rows = {code: _row(search, layout, code, place, labels) for code, place in layout.rows.items()}
    places = {
        (code, y): (row, column) for code, row in rows.items() if row is not None for y, column in columns.items()
    }
    lost = [code for code, row in rows.items() if row is None]
    return Located(places | layout.cells, list(columns), lost, search.findings)


def read_model(sheet: Sheet, layout: SheetMap, scale: Decimal) -> Collector:
    places, years, lost, findings = locate(sheet, layout)
    collector = Collector(sheet, scale, (sheet.value(*at) for at in places.values()))
    collector.findings += findings
    accounts = collector.of(layout.activity, sheet.cell(layout.header_row or 0, layout.label_column or 0))
    accounts.faulty.update((code, year) for code in lost for year in years)
    for (code, year), at in places.items():
        accounts.rows.setdefault(code, sheet.cell(*at))
        accounts.columns.setdefault(year, sheet.cell(*at))
        collector.take(accounts, code, year, *at, sign=-1 if code in layout.negate else 1)
    collector.finish()
    return collector


def _row(
    search: Collector, layout: SheetMap, code: str, place: int | str, labels: dict[str, list[Position]]
) -> int | None:
    if isinstance(place, int):
        return place
    found = labels.get(folded(place), [])
    if len({row for row, _ in found}) == 1:
        return found[0][0]
    at = found[-1] if found else (0, layout.label_column or 0)
    search.report("label-not-found", *at, text=place, name=code_name(code), count=len(found))
    return None
