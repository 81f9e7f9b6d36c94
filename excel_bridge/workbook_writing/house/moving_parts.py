"""What hangs on a sheet's rows from other parts: drawings, charts, notes, controls, tables and pivot tables."""

import re
from collections.abc import Callable
from functools import partial

from excel_bridge.engine.messages import later, tr
from excel_bridge.file_formats import faults
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.comments import free_shape_ids
from excel_bridge.workbook_editing.formulas import prefix_for, tokens_of
from excel_bridge.workbook_editing.markup import Element, edit, find
from excel_bridge.workbook_editing.structure import MAIN, Structure
from excel_bridge.workbook_writing.blocks import blocks_in
from excel_bridge.workbook_writing.house.mover import Mover
from excel_bridge.workbook_writing.house.moving_frame import immovable, move_anchor, stretch, without_identity

# Parts whose names or ids are unique in a workbook.
NOT_REPEATABLE = {
    "table": later("an Excel table"),
    "pivotTable": later("a pivot table"),
    "queryTable": later("a data connection"),
    "slicer": later("a slicer"),
    "timeline": later("a timeline"),
    "control": later("an ActiveX control"),
    "threadedComment": later("a threaded comment"),
    "tableSingleCells": later("an XML mapping"),
}


def move_parts(workbook: Structure, sheet_part: str, mover: Mover) -> None:
    package, moves = workbook.package, not mover.rows.is_still
    for kind, part in {(link.kind, link.part) for link in package.links(sheet_part) if link.part}:
        change = partial(workbook.edit_part, part)
        if kind == "drawing":
            _move_drawing(workbook, part, mover, moves=moves)
        elif kind == "vmlDrawing":
            is_in_margin = any(
                link.part == part and link.id == find(sheet.frame, "legacyDrawingHF").link
                for sheet in workbook.sheets
                if sheet.part == sheet_part
                for link in package.links(sheet_part)
            )
            if not is_in_margin:
                change("FmlaLink|FmlaRange|FmlaTxbx|FmlaGroup|FmlaPict", mover.follow)
            if moves and not is_in_margin:
                change("shape", partial(_shape, mover, free_shape_ids(package.text(part)).__next__))
        elif kind == "ctrlProp":
            keys = "fmlaLink", "fmlaRange", "fmlaTxbx", "fmlaGroup"
            change("formControlPr", lambda own, keys=keys: mover.follow_attributes(own, *keys))  # type: ignore[misc]
        elif kind == "table":
            change("table", partial(_table, mover))
        elif moves and kind in ("comments", "threadedComment"):
            change("comment|threadedComment", partial(_comment, mover))
        elif moves and kind == "pivotTable":
            change("pivotTableDefinition", partial(_pivot_table, mover))
        elif moves and kind in ("queryTable", "tableSingleCells"):
            raise immovable(mover, tr(NOT_REPEATABLE[kind]))


def _move_drawing(workbook: Structure, part: str, mover: Mover, *, moves: bool) -> None:
    if moves:
        workbook.edit_part(part, "twoCellAnchor|oneCellAnchor", partial(move_anchor, mover))
    with faults.at(tr("a chart or drawing on {sheet}", sheet=mover.title)):
        workbook.edit_part(part, "sp", lambda shape: mover.follow_attributes(shape, "textlink"))
        workbook.edit_part(part, "cameraTool", lambda own: mover.follow_attributes(own, "cellRange"))
        for chart in workbook.package.linked(part, "chart", "chartEx"):
            workbook.edit_part(chart, "numRef|strRef|multiLvlStrRef|numDim|strDim", partial(_series, mover))
            workbook.edit_part(chart, "txData|datalabelsRange", partial(_formulas_in, mover, "f"))
            workbook.edit_part(chart, "fullRef|formulaRef|levelRef", partial(_formulas_in, mover, "sqref"))


def _formulas_in(mover: Mover, name: str, holder: Element) -> None:
    holder.body = edit(holder.body, name, mover.follow)


def _series(mover: Mover, source: Element) -> None:
    """The values that a chart has stored are those of the template, so they go where rows have moved."""
    before = source.body
    source.body = edit(source.body, "f", mover.series if source.tag.endswith("Ref") else mover.follow)
    if source.body != before:
        source.body = edit(source.body, "numCache|strCache|multiLvlStrCache", lambda _: [])


def _comment(mover: Mover, own: Element) -> list[Element]:
    """A note is repeated with its row, and goes with it. A thread stays with the first repetition."""
    copies = [own.copy().set(ref=area) for area in mover.rows.repeated(Area.of(own.get("ref")))]
    if own.tag.endswith("threadedComment"):
        return copies[:1]
    return copies[:1] + [without_identity(copy) for copy in copies[1:]]


def _shape(mover: Mover, new_id: Callable[[], int], shape: Element) -> list[Element]:
    corners = [int(number) for number in re.findall("-?[0-9]+", find(shape.body, "Anchor").text)]

    def lowered(drop: int) -> Element:
        numbers = [max(own + drop * (at in (2, 6)), 0) for at, own in enumerate(corners)]
        body = edit(shape.body, "Anchor", lambda own: Element(own.tag, {}, ", ".join(map(str, numbers))))
        body = edit(body, "Row", lambda own: Element(own.tag, own.attributes, str(int(own.text) + drop)))
        return Element(shape.tag, dict(shape.attributes), body) if drop else shape.copy()

    if row := find(shape.body, "Row").text.strip():
        copies = [lowered(target - int(row) - 1) for target in mover.rows.targets(int(row) + 1, int(row) + 1)]
        return copies[:1] + [copy.set(id=f"_x0000_s{new_id()}", **{"o:spid": None}) for copy in copies[1:]]
    return [lowered(mover.drop(corners[2]))] if len(corners) == 8 else [shape]


def _stays_whole(mover: Mover, top: int, bottom: int) -> bool:
    """Whether these rows come out once each, and side by side."""
    in_block = any(block.first <= bottom and top <= block.last for block in blocks_in(mover.rows.root))
    found = [mover.rows.targets(row, row) for row in (range(top, bottom + 1) if in_block else (top, bottom))]
    is_kept = all(len(own) == 1 and ((row := mover.rows.row(own[0])) is None or row.scope is not None) for own in found)
    return is_kept and found[-1][0] - found[0][0] == bottom - top


def _table(mover: Mover, table: Element) -> None:
    area, what = Area.of(table.get("ref")), tr("the table {name}", name=table.get("displayName"))
    first = area.top + int(table.get("headerRowCount", "1"))
    last = area.bottom - int(table.get("totalsRowCount", "0"))
    data = mover.rows.targets(first, last)

    def follow(formula: Element) -> None:
        is_total = formula.tag.endswith("totalsRowFormula")
        formula.text = mover.formula(formula.text, None if is_total else mover.rows.row(data[0]))

    edges = [row for row in (area.top, area.bottom) if not first <= row <= last]
    if (
        not data
        or not all(_stays_whole(mover, row, row) for row in edges)
        or len(mover.rows.runs(first, last, data[0], data[-1])) > 1
    ):
        raise immovable(mover, what)
    with faults.at(what):
        table.body = edit(table.body, "calculatedColumnFormula|totalsRowFormula", follow)
    if not mover.rows.is_still:
        table.body = edit(table.body, "autoFilter|sortState", partial(stretch, mover))
        table.set(ref=mover.rows.stretched(area)[0])


def _pivot_table(mover: Mover, pivot: Element) -> None:
    location = find(pivot.body, "location")
    area, filters = Area.of(location.get("ref")), int(location.get("rowPageCount", "0"))
    if not _stays_whole(mover, max(area.top - filters - bool(filters), 1), area.bottom):
        raise immovable(mover, tr("the pivot table {name}", name=pivot.get("name")))
    pivot.body = edit(pivot.body, "location", lambda own: own.set(ref=mover.rows.stretched(area)[0]))


def move_pivot_sources(workbook: Structure, mover: Mover) -> None:
    def follow(source: Element) -> None:
        if source.get("sheet") and not source.link:
            (new,) = mover.tokens(
                tokens_of(prefix_for(source.get("sheet")) + source.get("ref", "A:A")), None, widen=True
            )
            source.set(sheet=new.sheet, ref=new.text if source.get("ref") else None)

    with faults.at(tr("a pivot table")):
        for part in workbook.package.linked(MAIN, "pivotCacheDefinition"):
            workbook.edit_part(part, "worksheetSource|rangeSet", follow)
