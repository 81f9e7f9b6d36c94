"""Filling an xlsx template in place: sheets repeat, rows repeat, placeholders become values."""

import io
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from copy import copy
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from openpyxl import Workbook, load_workbook
from openpyxl.cell import Cell, MergedCell
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.reading import read_book, read_bytes
from excel_bridge.workbook_writing import blocks, references, surroundings
from excel_bridge.workbook_writing.blocks import Block, Row, Scope, mistake
from excel_bridge.workbook_writing.cells import free_title, link, printable, put
from excel_bridge.workbook_writing.copying import copy_sheet
from excel_bridge.workbook_writing.placeholders import Placeable, Placeholders, has_placeholder
from excel_bridge.workbook_writing.references import RowMap
from excel_bridge.workbook_writing.styles import add_styles

FORMAT = 1
FORMAT_NAME = "wacc_template_format"  # a defined name; a template without it has format 1
_LONGEST_MARGIN = 255


class SheetLink(Placeable):
    def __init__(self, title: str) -> None:
        self._title = title

    def __str__(self) -> str:
        return self._title

    def place(self, cell: Cell) -> None:
        put(cell, self._title)
        link(cell, self._title)


@dataclass
class _Page:
    sheet: Worksheet
    source_title: str
    root: Block
    scope: Scope
    repeats: bool


class FilledPage(NamedTuple):
    sheet: Worksheet
    source_title: str
    rows: RowMap
    repeats: bool
    fill_margin: Callable[[str], str]


def check_format(stated: str | None, file: str) -> None:
    if stated and stated not in map(str, range(1, FORMAT + 1)):
        raise WaccError(
            tr("{file} has a template format that this release does not know. Install a newer one.", file=file)
        )


def open_template(path: Path, trusted: bool = False) -> Workbook:
    """Through openpyxl, which drops what it does not know. A user's workbook goes through `HouseTemplate`."""
    if not trusted and read_book(path).kind != "xlsx":  # which also applies the limits
        raise WaccError(tr("{file} is not an xlsx workbook. Save the template as .xlsx.", file=path.name))
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(io.BytesIO(read_bytes(path)), rich_text=not trusted)
    except Exception:
        workbook = None
    if workbook is None or not workbook.worksheets:
        raise WaccError(
            tr("{file} cannot be used as a template. Save it from Excel as an ordinary .xlsx.", file=path.name)
        )
    stated = workbook.defined_names.pop(FORMAT_NAME, None)
    check_format(stated and stated.attr_text, path.name)
    workbook.template = False
    return add_styles(workbook)


def fill_template(
    workbook: Workbook,
    names: Scope,
    missing: Mapping[str, str],
    also_referred_to: Collection[tuple[str, int, int]] = (),
) -> list[FilledPage]:
    """`also_referred_to` has the rows that something outside `workbook` points at: sheet, first and last."""
    placeholders = Placeholders(names, missing)
    pages = [page for sheet in list(workbook.worksheets) for page in _pages(sheet, placeholders)]
    titles = _titles(pages, placeholders)
    links = [SheetLink(title) for title, page in zip(titles, pages, strict=True) if page.sheet.sheet_state == "visible"]
    placeholders.names |= {"sheets": links, "later_sheets": links[1:]}
    referred = _rows_referred_to(workbook, pages) | set(also_referred_to)
    maps = [_row_map(page, title, placeholders, referred) for page, title in zip(pages, titles, strict=True)]
    shared = {page.source_title.casefold(): rows for page, rows in zip(pages, maps, strict=True) if not page.repeats}
    for page, rows in zip(pages, maps, strict=True):
        _fill_margins(page, placeholders)
        _Writer(page, rows, shared | {page.source_title.casefold(): rows}, placeholders).write()
    for name in workbook.defined_names.values():
        if "!" in name.attr_text and "#REF!" not in name.attr_text:
            name.attr_text = references.rewrite("=" + name.attr_text, "", shared, None, widen=True)[1:]
    for temporary in (True, False):  # in two steps, so that no new name meets an old one
        for number, (page, title) in enumerate(zip(pages, titles, strict=True)):
            page.sheet.title = f"~{number}~" if temporary else title
    return [
        FilledPage(page.sheet, page.source_title, rows, page.repeats, partial(_filled_margin, page, placeholders))
        for page, rows in zip(pages, maps, strict=True)
    ]


def _titles(pages: list[_Page], placeholders: Placeholders) -> list[str]:
    """A sheet without a placeholder in its name keeps that name."""
    fixed = [page.source_title for page in pages if not has_placeholder(page.source_title)]
    titles: list[str] = []
    for page in pages:
        title = page.source_title
        if has_placeholder(title):
            title = free_title(str(placeholders.fill(page.sheet["A1"], title, page.scope)), fixed + titles)
        titles.append(free_title(title, fixed + titles) if title in titles else title)
    return titles


def _pages(sheet: Worksheet, placeholders: Placeholders) -> list[_Page]:
    root, repeat = blocks.parse(sheet)
    if repeat is None:
        return [_Page(sheet, sheet.title, root, {}, repeats=False)]
    workbook = sheet.parent
    pages = [
        _Page(copy_sheet(sheet, workbook, workbook.index(sheet)), sheet.title, root, scope, repeats=True)
        for scope in blocks.scopes(repeat, {}, placeholders.evaluate)
    ]
    workbook.remove(sheet)
    return pages


def _fill_margins(page: _Page, placeholders: Placeholders) -> None:
    for name in page.sheet.HeaderFooter.__elements__:
        margin = getattr(page.sheet.HeaderFooter, name)
        for part in (margin.left, margin.center, margin.right) if margin else ():
            if has_placeholder(part.text):
                part.text = _filled_margin(page, placeholders, part.text)
                _check_margin(page, str(margin))


def _filled_margin(page: _Page, placeholders: Placeholders, text: str) -> str:
    """A printed header or footer. There & starts a code, so a value's own is doubled."""

    def value(found: re.Match[str]) -> str:
        return printable(str(placeholders.fill(Cell(page.sheet, 1, 1), found[0], page.scope))).replace("&", "&&")

    return _check_margin(page, re.sub(r"\{\{.*?\}\}", value, text))


def _check_margin(page: _Page, text: str) -> str:
    if len(text) > _LONGEST_MARGIN:
        raise WaccError(
            tr(
                "A header or footer of {source_title} gets too long for Excel. Shorten it.",
                source_title=page.source_title,
            )
        )
    return text


def _formula(cell: Cell) -> str | None:
    if isinstance(cell.value, ArrayFormula):
        return str(cell.value.text)
    return cell.value if cell.data_type == "f" and isinstance(cell.value, str) else None


def _rows_referred_to(workbook: Workbook, pages: list[_Page]) -> set[tuple[str, int, int]]:
    formulas = [("=" + name.attr_text, "") for name in workbook.defined_names.values()]
    for page in pages:
        own = [_formula(cell) for cell in page.sheet._cells.values()]
        own += ["=" + name.attr_text for name in page.sheet.defined_names.values()]
        own += [f"=1:{page.sheet.max_row}"] * bool(page.sheet._charts or page.sheet.tables)
        formulas += [(formula, page.source_title) for formula in own if formula]
    return {rows for formula, sheet in formulas for rows in references.rows_referred_to(formula, sheet)}


def _row_map(page: _Page, title: str, placeholders: Placeholders, referred: set[tuple[str, int, int]]) -> RowMap:
    own = [(first, last) for sheet, first, last in referred if sheet == page.source_title.casefold()]

    def is_referred_to(block: Block) -> bool:
        return any(first <= block.last and last >= block.first for first, last in own)

    rows = blocks.unroll(page.root, page.scope, placeholders.evaluate, is_referred_to)
    return RowMap(title, page.root, rows, {at for at, cell in page.sheet._cells.items() if cell.value is not None})


class _Writer:
    def __init__(self, page: _Page, rows: RowMap, maps: dict[str, RowMap], placeholders: Placeholders) -> None:
        self.sheet, self.title = page.sheet, page.source_title
        self.rows, self.maps, self.placeholders = rows, maps, placeholders
        self._spread_to: dict[int, int] = {}

    def write(self) -> None:
        sheet, sources = self.sheet, dict[int, list[Cell]]()
        for (number, _), cell in sorted(sheet._cells.items()):
            sources.setdefault(number, []).append(cell)
        merged, heights = list(sheet.merged_cells.ranges), dict(sheet.row_dimensions)
        sheet._cells, sheet.merged_cells = {}, type(sheet.merged_cells)()
        sheet.row_dimensions.clear()
        surroundings.move_surroundings(sheet, self.rows, self._rewrite)  # before any chart of ours is placed
        for target, row in enumerate(self.rows.rows, 1):
            if row.source in heights:
                sheet.row_dimensions[target] = copy(heights[row.source])
                sheet.row_dimensions[target].index = target
            if row.scope is None:
                sheet.row_dimensions[target].hidden = True
                continue
            for source in sources.get(row.source, ()):
                self._write_cell(source, target, row)
        surroundings.merge_again(sheet, merged, self.rows)

    def _rewrite(self, formula: str, seen_from: Row | None, widen: bool) -> str:
        return references.rewrite("=" + formula, self.title, self.maps, seen_from, widen)[1:]

    def _write_cell(self, source: Cell, target: int, row: Row) -> None:
        if source.column <= self._spread_to.get(target, 0):  # a list to the left has filled it
            if source.value is None:
                return
            raise mistake(source, tr("A list spreads over this cell. Move the cell further to the right."))
        cell = self.sheet.cell(target, source.column)
        cell._style = copy(source._style)
        if isinstance(source, MergedCell):
            return
        if formula := _formula(source):
            self._write_formula(source, cell, formula, row)
        elif source.data_type == "s" and has_placeholder(text := str(source.value)):
            value = self.placeholders.fill(source, text, row.scope or {})
            for offset, item in enumerate(value if isinstance(value, list) else [value]):
                cell = self.sheet.cell(target, source.column + offset)
                cell._style, self._spread_to[target] = copy(source._style), cell.column
                self.rows.filled.add((row.source, cell.column))
                item.place(cell) if isinstance(item, Placeable) else put(cell, item)
        elif isinstance(source.value, str):
            put(cell, source.value)
        else:
            cell.value = source.value
        if source.comment:
            cell.comment = copy(source.comment)
        if source.hyperlink:
            cell.hyperlink = copy(source.hyperlink)

    def _write_formula(self, source: Cell, cell: Cell, formula: str, row: Row) -> None:
        if has_placeholder(formula):
            raise mistake(source, tr("A formula cannot hold a placeholder. Use the figure's name, as in =wacc*2."))
        try:
            moved = "=" + self._rewrite(formula[1:], row, widen=False)
            if isinstance(source.value, ArrayFormula):
                cell.value = ArrayFormula(self._rewrite(source.value.ref, row, widen=False), moved)
            else:
                cell.value = moved
        except WaccError as error:
            raise mistake(source, error) from None
