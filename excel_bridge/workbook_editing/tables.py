"""Keeping tables and pivot tables in step with cells that have changed."""

from collections.abc import Collection

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import later, tr
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import text_of
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.dependence import Place
from excel_bridge.workbook_editing.formulas import tokens_of
from excel_bridge.workbook_editing.markup import Element, coded, find, text_element
from excel_bridge.workbook_editing.resolving import Resolver
from excel_bridge.workbook_editing.structure import MAIN, Structure, Table


def follow_headings(workbook: Structure, changed: Collection[Place]) -> None:
    """Excel repairs a table whose columns are not named as its heading cells read."""
    for table in (table for table in workbook.tables() if table.header_rows):
        titles = list(table.columns)
        places = [Place(table.sheet, table.area.top, table.area.left + number) for number in range(len(titles))]
        for number, place in enumerate(places):
            if place in changed:
                titles[number] = _new_heading(workbook, table, place, titles[number])
        if len({title.casefold() for title in titles}) < len(titles):
            raise WaccError(tr("Two columns of the table {table} would get the same heading.", table=table.name))
        if titles != table.columns:
            workbook.edit_part(table.part, "tableColumn", lambda own, new=titles: own.set(name=coded(new.pop(0))))  # type: ignore[misc]


def _new_heading(workbook: Structure, table: Table, place: Place, former: str) -> str:
    cell, title = place.sheet.cell(*place[1:]), text_of(place.sheet.value(*place[1:]))
    texts = [sheet.xml() for sheet in workbook.sheets] + [name.entry.text for name in workbook.names]
    if "<f" in cell.body or not title or (title != former and any(f"[{former}]" in text for text in texts)):
        problem = later(
            "This is a heading of the table {table}. It must be text, and cannot change while a formula uses it."
        )
        raise Fault(place.cell(), tr(problem, table=table.name))
    cell.set(t="inlineStr").body = f"<is>{text_element(title)}</is>"
    place.sheet.put(place.row, place.column, cell)
    return title


def lengthen(workbook: Structure, table: Table, bottom: int) -> None:
    area = table.area._replace(bottom=bottom)

    def stretch(own: Element) -> None:
        own.set(ref=area).body = own.body.replace(f'<autoFilter ref="{table.area}"', f'<autoFilter ref="{area}"')

    workbook.edit_part(table.part, "table", stretch)


def refresh_pivots(workbook: Structure, changed: Collection[Place]) -> None:
    """A pivot table over changed cells is refreshed when the workbook opens."""
    for part in workbook.package.linked(MAIN, "pivotCacheDefinition"):
        source = find(workbook.package.text(part), "worksheetSource")
        named = Resolver(workbook).resolved(tokens_of(source.get("name")), source.get("sheet"), 1, 1)
        areas = [(token.sheet.casefold(), Area.of(token.text)) for token in named if token.kind == "area"]
        areas += [(source.get("sheet").casefold(), Area.of(source.get("ref")))] if source.get("ref") else []
        is_stale = any(
            area.holds(row, column) and sheet.title.casefold() == title
            for title, area in areas
            for sheet, row, column in changed
        )
        if is_stale and not source.link:
            workbook.edit_part(part, "pivotCacheDefinition", lambda cache: cache.set(refreshOnLoad=1))
