"""Which formulas of a workbook depend on which cells, and which of them the engine can be trusted with."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from excel_bridge.file_formats.grid import Cell, cell_at
from excel_bridge.workbook_editing.areas import WHOLE_SHEET, Area, AreaIndex
from excel_bridge.workbook_editing.formulas import Token, area_token, in_setting, tokens_of
from excel_bridge.workbook_editing.markup import find
from excel_bridge.workbook_editing.resolving import Resolver
from excel_bridge.workbook_editing.sheets import Formula, SheetPart
from excel_bridge.workbook_editing.structure import Structure


class Place(NamedTuple):
    sheet: SheetPart
    row: int
    column: int

    def cell(self, file: str = "") -> Cell:
        return cell_at(self.sheet.title, self.row, self.column, file)

    def __str__(self) -> str:
        return str(self.cell())


@dataclass
class Node:
    """A formula in terms of cells alone."""

    place: Place
    formula: Formula
    tokens: list[Token]
    reads: list[tuple[SheetPart, Area]] = field(default_factory=list)
    may_read: list[SheetPart] = field(default_factory=list)  # through INDIRECT or OFFSET
    is_plain: bool = True  # it needs nothing outside this workbook's cells

    @cached_property
    def functions(self) -> set[str]:
        return {token.function for token in self.tokens if token.kind == "call"}

    @property
    def cells(self) -> list[Place]:
        return [Place(self.place.sheet, *at) for at in self.formula.area.cells()]


class Dependence:
    def __init__(self, workbook: Structure) -> None:
        self._sheets = {sheet.title.casefold(): sheet for sheet in workbook.sheets}
        self._resolver = Resolver(workbook)
        self.nodes = {
            Place(sheet, *at): self._node(Place(sheet, *at), formula)
            for sheet in workbook.sheets
            for at, formula in sheet.formulas().items()
        }

    def _node(self, place: Place, formula: Formula) -> Node:
        sheet, row, column = place
        if formula.kind == "dataTable":  # it reads the row above it, the column beside it and its input cells
            settings, (top, left, bottom, right) = find(sheet.cell(row, column).body, "f"), formula.area
            areas = [Area.of(settings.get(key)) for key in ("r1", "r2") if settings.get(key)]
            areas.append(Area(max(top - 1, 1), max(left - 1, 1), bottom, right))
            return Node(place, formula, [], [(sheet, area) for area in areas], is_plain=False)
        tokens = self._resolver.resolved(_without_fixed_indirection(formula.tokens), sheet.title, row, column)
        node = Node(place, formula, tokens)
        if node.functions & {"SUMIF", "AVERAGEIF"}:
            _stretch_summed_ranges(tokens)
        for token in tokens:
            if token.kind == "area" and not token.is_external:
                sheets = self._spanned(token.sheet)
                node.reads += [(own, Area.of(token.text)) for own in sheets]
                node.is_plain &= len(sheets) == 1
            elif token.is_external or token.kind == "table" or (token.kind == "name" and not _is_local(token)):
                node.is_plain = False
        if any(token.text == ":" for token in tokens):  # a range between computed corners, as in A1:INDEX(…)
            node.reads, node.is_plain = _bounds(node.reads), False
        if "INDIRECT" in node.functions:
            node.may_read = list(self._sheets.values())
            # The engine has no names, and IFERROR would hide that it missed one.
            node.is_plain &= not (
                self._resolver.has_names and node.functions & {"IFERROR", "ISERROR", "ISERR", "ISREF"}
            )
        elif "OFFSET" in node.functions:
            node.may_read = list({own for own, _ in node.reads})
        return node

    def _spanned(self, name: str) -> list[SheetPart]:
        """One sheet, or all from one to another."""
        if name.casefold() in self._sheets:
            return [self._sheets[name.casefold()]]
        titles, ends = list(self._sheets), name.casefold().split(":")
        positions = [titles.index(end) for end in ends if end in titles]
        return list(self._sheets.values())[min(positions) : max(positions) + 1] if len(positions) == 2 else []

    def reached(self, cells: Iterable[Place], *, perhaps: bool = False) -> set[Place]:
        """The formulas that depend on these cells, however far off. `perhaps` follows INDIRECT and OFFSET too."""
        waiting, found = list(cells), set[Place]()
        readers: dict[SheetPart, AreaIndex[Node]] = defaultdict(AreaIndex)
        for node in self.nodes.values() if waiting else ():
            for sheet, area in (*node.reads, *((own, WHOLE_SHEET) for own in node.may_read if perhaps)):
                readers[sheet].add(area, node)
        while waiting:
            sheet, row, column = waiting.pop()
            for node in readers[sheet].take(row, column):
                if node.place not in found:
                    found.add(node.place)
                    waiting += node.cells
        return found


def _is_local(name: Token) -> bool:
    return name.text.upper() in ("TRUE", "FALSE") or name.text.startswith("_xlpm.")


def _without_fixed_indirection(tokens: tuple[Token, ...]) -> list[Token]:
    """INDIRECT("B2") is just B2."""
    found: list[Token] = []
    for token in tokens:
        found.append(token)
        if token.kind == "close" and [own.kind for own in found[-3:-1]] == ["call", "text"]:
            inner = tokens_of(found[-2].text[1:-1].replace('""', '"'))
            if found[-3].function == "INDIRECT" and len(inner) == 1 and inner[0].kind in ("area", "name", "table"):
                found[-3:] = inner
    return found


def _stretch_summed_ranges(tokens: list[Token]) -> None:
    """SUMIF gives its last range the shape of its first."""
    shape = None
    for at, setting in list(in_setting(tokens)):
        if setting.is_alone and setting.calls[-1:] in (("SUMIF",), ("AVERAGEIF",)):
            area = Area.of(tokens[at].text)
            if setting.argument == 0:
                shape = area.shape
            elif setting.argument == 2 and shape:
                whole = area._replace(bottom=area.top + shape[0] - 1, right=area.left + shape[1] - 1)
                tokens[at], shape = area_token(tokens[at].sheet, whole), None


def _bounds(reads: list[tuple[SheetPart, Area]]) -> list[tuple[SheetPart, Area]]:
    around: dict[SheetPart, Area] = {}
    for sheet, area in reads:
        so_far = around.get(sheet, area)
        around[sheet] = Area(*map(min, area[:2], so_far[:2]), *map(max, area[2:], so_far[2:]))
    return list(around.items())
