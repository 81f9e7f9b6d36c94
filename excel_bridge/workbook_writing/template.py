"""Filling an xlsx template in place: sheets repeat, rows repeat, placeholders become values."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.workbook_writing import blocks, references
from excel_bridge.workbook_writing.blocks import Block, Scope
from excel_bridge.workbook_writing.cells import SheetLink as SheetLink
from excel_bridge.workbook_writing.copying import copy_sheet
from excel_bridge.workbook_writing.margins import Margins
from excel_bridge.workbook_writing.naming import free_title
from excel_bridge.workbook_writing.opening import open_template as open_template
from excel_bridge.workbook_writing.placeholders import Placeholders, has_placeholder
from excel_bridge.workbook_writing.row_map import RowMap
from excel_bridge.workbook_writing.row_writer import RowWriter, formula_in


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
    margins = [Margins(page.sheet, page.source_title, placeholders, page.scope) for page in pages]
    for page, rows, own in zip(pages, maps, margins, strict=True):
        own.fill()
        RowWriter(
            page.sheet, page.source_title, rows, shared | {page.source_title.casefold(): rows}, placeholders
        ).write()
    for name in workbook.defined_names.values():
        if "!" in name.attr_text and "#REF!" not in name.attr_text:
            name.attr_text = references.rewrite("=" + name.attr_text, "", shared, None, widen=True)[1:]
    for temporary in (True, False):  # in two steps, so that no new name meets an old one
        for number, (page, title) in enumerate(zip(pages, titles, strict=True)):
            page.sheet.title = f"~{number}~" if temporary else title
    return [
        FilledPage(page.sheet, page.source_title, rows, page.repeats, own.filled)
        for page, rows, own in zip(pages, maps, margins, strict=True)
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


def _rows_referred_to(workbook: Workbook, pages: list[_Page]) -> set[tuple[str, int, int]]:
    formulas = [("=" + name.attr_text, "") for name in workbook.defined_names.values()]
    for page in pages:
        own = [formula_in(cell) for cell in page.sheet._cells.values()]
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
