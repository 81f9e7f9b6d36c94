"""A sheet's rows to their new places, and its formulas after them."""

from collections import defaultdict

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats import faults
from excel_bridge.file_formats.grid import cell_at
from excel_bridge.workbook_editing.areas import LAST_ROW
from excel_bridge.workbook_editing.dependence import Place
from excel_bridge.workbook_editing.formulas import joined
from excel_bridge.workbook_editing.markup import edit, find
from excel_bridge.workbook_editing.sheets import Formula, Row, SheetPart
from excel_bridge.workbook_writing.blocks import blocks_in
from excel_bridge.workbook_writing.house.mover import Mover


def move_cells(sheet: SheetPart, mover: Mover) -> list[Place]:
    """Gives the cells for whose dependents the move matters."""
    rows, formulas, touched = mover.rows, sheet.formulas(), list[Place]()
    if not rows.is_still:
        _move_rows(sheet, mover)
        after_tags = {rows.nearest(tag) for block in blocks_in(rows.root) for tag in (block.first, block.last)}
        in_blocks = {target for target, row in enumerate(rows.rows, 1) if row.turns}
        filled = sheet.filled()
        columns = {column for row, column in filled if row in in_blocks} or {column for _, column in filled}
        touched += [Place(sheet, row, column) for row in in_blocks | after_tags for column in columns]
    new = defaultdict(list)
    for (row, column), formula in formulas.items():
        with faults.at(cell_at(mover.title, row, column)):
            for target in rows.targets(row, row):
                seen_from = rows.row(target)
                if seen_from is None or seen_from.scope is not None:
                    tokens = mover.tokens(formula.tokens, seen_from, widen=False)
                    is_same = tuple(tokens) == formula.tokens and rows.is_still
                    new[formula.kind].append((Place(sheet, target, column), formula, joined(tokens), is_same))
    for kind, entries in new.items():
        # Cells that share a formula can no longer do so once one of them is rewritten.
        unshares = kind == "shared" and not all(is_same for *_, is_same in entries)
        for place, formula, text, is_same in entries:
            if unshares or not is_same:
                with faults.at(cell_at(mover.title, formula.area.top, formula.area.left)):
                    _write(place, formula, text, mover)
                touched += [place] * ("ROW(" in text.upper() or "ADDRESS(" in text.upper())
    return touched


def _move_rows(sheet: SheetPart, mover: Mover) -> None:
    sources, rows = dict(sheet.rows), mover.rows
    sheet.rows.clear()
    sheet.has_new_cells = True
    for target, row in enumerate(rows.rows, 1):
        if row.scope is None:
            sheet.rows[target] = Row(f' r="{target}" hidden="1"')
        elif row.source in sources:
            sheet.rows[target] = sources[row.source].at(target)
    for source in (source for source in sources if source > rows.height):
        if (target := source + len(rows.rows) - rows.height) <= LAST_ROW:
            sheet.rows[target] = sources[source].at(target)
        elif "</c>" in sources[source].body:
            raise faults.Fault(cell_at(mover.title, source, 1), tr("This row would fall off the sheet. Empty it."))


def _write(place: Place, formula: Formula, text: str, mover: Mover) -> None:
    cell = place.sheet.cell(place.row, place.column)
    element = find(cell.body, "f")
    element.text = text
    if formula.kind == "shared":
        element.set(t=None, si=None, ref=None)
    elif element.get("ref"):
        area = next(new for new in mover.rows.repeated(formula.area) if new.top == place.row)
        if area.shape != formula.area.shape:
            raise WaccError(tr("A tag cuts through this array formula. Move the formula off the tags' rows."))
        element.set(ref=area)
        mover.follow_attributes(element, "r1", "r2")
    cell.body = edit(cell.body, "f", lambda _: element)
    place.sheet.put(place.row, place.column, cell)
