"""Formulas that find a cell by counting rows or from a text, and so do not follow rows that move."""

from collections.abc import Iterator, Sequence

from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import cell_at
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.formulas import Token, calls_in, joined, tokens_of
from excel_bridge.workbook_editing.resolving import Resolver
from excel_bridge.workbook_editing.structure import Structure
from excel_bridge.workbook_editing.workbook import listed
from excel_bridge.workbook_writing.blocks import blocks_in
from excel_bridge.workbook_writing.row_map import RowMap

_COUNTS_ROWS = {"INDEX": (0, 1), "HLOOKUP": (1, 2)}  # the arguments with the range, and with the row's number
_FINDS_THE_ROW = {"MATCH", "XMATCH", "ROWS", "COUNT", "COUNTA"}
Moved = dict[str, RowMap]


def computed_references(book: Structure, maps: Sequence[tuple[str, RowMap]]) -> Iterator[str]:
    """A warning, if there is cause. `maps` has each sheet's name in the template, whose rows have not moved yet."""
    if not (moved := {title.casefold(): rows for title, rows in maps if not rows.is_still}):
        return
    resolver = Resolver(book)
    doubtful = [
        str(cell_at(sheet.title, *at))
        for sheet in book.sheets
        for at, formula in sheet.formulas().items()
        if _may_miss(resolver.resolved(formula.tokens, sheet.title, *at), sheet.title, moved)
    ]
    for name in book.names:
        title = name.tab.title if name.tab else ""
        if _may_miss(resolver.resolved(tokens_of(name.entry.text), title, 1, 1), title, moved):
            doubtful.append(tr("the name {name}", name=name.name))
    if doubtful:
        yield tr(
            "Rows have moved, and these formulas of the template compute a reference that does not move along: "
            "{cells}. Check what they give, or use plain references.",
            cells=listed(doubtful),
        )


def _may_miss(tokens: Sequence[Token], sheet: str, moved: Moved) -> bool:
    for function, arguments in calls_in(tokens):
        first, is_fixed = arguments[0], [token.kind for token in arguments[0]] == ["text"]
        if function == "INDIRECT" and (not is_fixed or len(arguments) > 1):  # a fixed address is checked as it moves
            return True
        if function == "HYPERLINK" and _link_may_miss(first, sheet, moved):
            return True
        if function == "OFFSET" and any(_on_moved_sheets(first, moved)):
            down, height = (joined(arguments[at]) if at < len(arguments) else "" for at in (1, 3))
            if down not in ("", "0") or height not in ("", "1"):
                return True
        if function in _COUNTS_ROWS and len(arguments) > _COUNTS_ROWS[function][1]:
            table, row = (arguments[at] for at in _COUNTS_ROWS[function])
            is_found = any(token.kind == "call" and token.function in _FINDS_THE_ROW for token in row)
            if not is_found and any(_has_tag(*own, joined(row)) for own in _on_moved_sheets(table, moved)):
                return True
    return False


def _on_moved_sheets(tokens: Sequence[Token], moved: Moved, sheet: str = "") -> Iterator[tuple[RowMap, Area]]:
    for token in tokens:
        if token.kind == "area" and (rows := moved.get((token.sheet or sheet).casefold())):
            yield rows, Area.of(token.text)


def _has_tag(rows: RowMap, area: Area, number: str) -> bool:
    """Whether rows come or go between the top of a range and the row with this number."""
    if number in ("", "0") or area.top == area.bottom:
        return False
    bottom = area.top + int(number) - 1 if number.isdecimal() else area.bottom
    in_block = any(block.first <= bottom and area.top <= block.last for block in blocks_in(rows.root))
    return in_block or len(rows.targets(area.top, min(bottom, rows.height))) < min(bottom, rows.height) - area.top + 1


def _link_may_miss(target: Sequence[Token], sheet: str, moved: Moved) -> bool:
    if not target or target[0].kind != "text" or not target[0].text.startswith(('"#', '"[')):
        return False
    if len(target) > 1:
        return not any(token.kind == "call" and token.function == "CELL" for token in target)
    place = tokens_of(target[0].text[1:-1].replace('""', '"').removeprefix("#").rpartition("]")[2])
    return any(rows.stretched(area) != [area] for rows, area in _on_moved_sheets(place, moved, sheet))
