"""Placeholders in a sheet's printed headers and footers."""

import re

from openpyxl.cell import Cell
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.xml_text import printable
from excel_bridge.workbook_writing.blocks import Scope
from excel_bridge.workbook_writing.placeholders import Placeholders, has_placeholder

_LONGEST = 255


class Margins:
    def __init__(self, sheet: Worksheet, source_title: str, placeholders: Placeholders, scope: Scope) -> None:
        self._sheet, self._title, self._placeholders, self._scope = sheet, source_title, placeholders, scope

    def fill(self) -> None:
        for name in self._sheet.HeaderFooter.__elements__:
            margin = getattr(self._sheet.HeaderFooter, name)
            for part in (margin.left, margin.center, margin.right) if margin else ():
                if has_placeholder(part.text):
                    part.text = self.filled(part.text)
                    self._checked(str(margin))

    def filled(self, text: str) -> str:
        """Here & starts a code, so a value's own is doubled."""

        def value(found: re.Match[str]) -> str:
            filled = self._placeholders.fill(Cell(self._sheet, 1, 1), found[0], self._scope)
            return printable(str(filled)).replace("&", "&&")

        return self._checked(re.sub(r"\{\{.*?\}\}", value, text))

    def _checked(self, text: str) -> str:
        if len(text) > _LONGEST:
            raise WaccError(
                tr(
                    "A header or footer of {source_title} gets too long for Excel. Shorten it.",
                    source_title=self._title,
                )
            )
        return text
