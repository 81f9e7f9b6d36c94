"""The XML of a sheet's rows. openpyxl builds a tree for every cell, which takes far longer than writing it out."""

import io
from math import isfinite
from types import SimpleNamespace

from openpyxl.cell import Cell
from openpyxl.cell._writer import etree_write_cell
from openpyxl.comments.comment_sheet import CommentRecord
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element, tostring

from excel_bridge.file_formats.xml_text import escape

_ROWS_GO_HERE = "rows"


class QuickWriter(ExcelWriter):  # type: ignore[misc]
    def write_worksheet(self, sheet: Worksheet) -> None:
        sheet._drawing = SpreadsheetDrawing()
        sheet._drawing.charts, sheet._drawing.images = sheet._charts, sheet._images
        writer = _SheetWriter(sheet, io.BytesIO())
        writer.write()
        sheet._rels = writer._rels
        around = writer.read().decode().replace(f">{_ROWS_GO_HERE}</sheetData>", f">{writer.written}</sheetData>", 1)
        self._archive.writestr(sheet.path[1:], around)
        self.manifest.append(sheet)


class _SheetWriter(WorksheetWriter):  # type: ignore[misc]
    def write_rows(self) -> None:
        self._styles: dict[bytes, str] = {}
        self.written = "".join(self._row(number, cells) for number, cells in self.rows())
        holder = Element("sheetData")
        holder.text = _ROWS_GO_HERE
        self.xf.send(holder)

    def _row(self, number: int, cells: list[Cell]) -> str:
        size = "".join(f' {key}="{value}"' for key, value in self.ws.row_dimensions.get(number, ()))
        return f'<row r="{number}"{size}>{"".join(map(self._cell, cells))}</row>'

    def _style(self, cell: Cell) -> str:
        if (key := bytes(cell._style or b"")) not in self._styles:
            self._styles[key] = f' s="{cell.style_id}"' if cell.has_style else ""
        return self._styles[key]

    def _cell(self, cell: Cell) -> str:
        value, kind, style = cell._value, cell.data_type, self._style(cell)
        if cell._comment is not None:
            self.ws._comments.append(CommentRecord.from_cell(cell))
        elif value is None and not style:
            return ""
        opening = f'<c r="{get_column_letter(cell.column)}{cell.row}"{style}'
        if not cell.hyperlink:
            if value is None:
                return f'{opening} t="n"/>'
            if kind == "n" and type(value) in (int, float) and isfinite(value):
                return f'{opening} t="n"><v>{value:.16g}</v></c>'
            if kind == "f" and type(value) is str:
                return f"{opening}><f>{escape(value[1:])}</f><v/></c>"
            if kind == "s" and type(value) is str and value and value == value.strip():
                return f'{opening} t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        trees: list[object] = []  # dates, links, array formulas and other rare cells are left to openpyxl
        etree_write_cell(SimpleNamespace(write=trees.append), self.ws, cell, cell.has_style)
        return str(tostring(trees[0]).decode())
