"""Warnings on placeholders that do not come out as the template shows them."""

import re
from collections.abc import Iterable, Iterator

from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import cell_at
from excel_bridge.workbook_editing.markup import find, find_all
from excel_bridge.workbook_editing.structure import MAIN, Structure
from excel_bridge.workbook_editing.workbook import listed
from excel_bridge.workbook_writing.blocks import is_tag
from excel_bridge.workbook_writing.house.stand_ins import StandIn

_PLACEHOLDER = re.compile(r"\{\{.*?\}\}|\{%.*?%\}")


def unfilled_placeholders(book: Structure, stand_ins: Iterable[StandIn]) -> Iterator[str]:
    shared = "".join(map(book.package.text, book.package.linked(MAIN, "sharedStrings")))
    rich = {str(n) for n, own in enumerate(find_all(shared, "si")) if "<rPr" in own.body} if "<rPr" in shared else set()
    flattened = []
    for stand_in in stand_ins:
        sheet = stand_in.tab.sheet
        for at, text in stand_in.placeholders.items():
            if sheet and not is_tag(text):
                cell = sheet.cell(*at)
                if "<rPr" in cell.body or (cell.get("t") == "s" and find(cell.body, "v").text in rich):
                    flattened.append(str(cell_at(sheet.title, *at)))
        if found := list(dict.fromkeys(_outside_cells(book, stand_in.tab.part))):
            yield tr(
                "A text box, chart or note on {sheet} holds {placeholders}, which stays as typed. Put the placeholder "
                "in a cell; a text box or a chart's title can be linked to that cell.",
                sheet=stand_in.tab.title,
                placeholders=listed(found),
            )
    if flattened:
        yield tr(
            "These cells of the template lose the formatting of single words, as they hold a placeholder: {cells}. "
            "Format the whole cell, or split the text over cells.",
            cells=listed(flattened),
        )


def _outside_cells(book: Structure, sheet_part: str) -> Iterator[str]:
    parts = book.package.linked(sheet_part, "drawing", "comments")
    for part in (*parts, *(chart for own in parts for chart in book.package.linked(own, "chart", "chartEx"))):
        for paragraph in find_all(book.package.text(part), "p|comment"):
            if "<a:fld" not in paragraph.body:  # a field shows a cell
                yield from _PLACEHOLDER.findall("".join(run.text for run in find_all(paragraph.body, "t")))
