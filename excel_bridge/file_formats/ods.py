"""OpenDocument spreadsheets: values by calamine; errors, formulas and what is hidden from the XML."""

import io
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from excel_bridge.file_formats import calamine, limits
from excel_bridge.file_formats.grid import NO_RESULT, Broken, Position, Sheet

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def _is_hidden(element: Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


class _Scan:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.row, self.extent = sheet, 0, (0, 0)
        self.broken: dict[Position, Broken] = {}
        self.column = 0
        self.hidden_columns: list[range] = []

    def add_column(self, element: Element) -> None:
        first, self.column = self.column, self.column + int(element.get(_TABLE + "number-columns-repeated", 1))
        if _is_hidden(element):
            self.hidden_columns.append(range(first, self.column))

    def add_row(self, element: Element) -> None:
        column, height = 0, int(element.get(_TABLE + "number-rows-repeated", 1))
        for cell in element:
            width = int(cell.get(_TABLE + "number-columns-repeated", 1))
            if _VALUE_TYPE in cell.attrib or _TABLE + "formula" in cell.attrib:
                self.extent = self.row + height, max(self.extent[1], column + width)
                limits.check_extents(self.sheet.file, [self.extent])
                self._add_cell(cell, range(self.row, self.row + height), range(column, column + width))
                if _is_hidden(element):
                    self.sheet.hidden_rows.update(range(self.row, self.row + height))
            column += width
        self.row += height

    def _add_cell(self, cell: Element, rows: range, columns: range) -> None:
        down, across = (int(cell.get(f"{_TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
        if down * across > 1:
            self.sheet.merged.append(((rows[0], columns[0]), (rows[0] + down - 1, columns[0] + across - 1)))
        formula, is_error = cell.get(_TABLE + "formula"), cell.get(_CALC_TYPE) == "error"
        for at in ((row, column) for row in rows for column in columns) if formula or is_error else ():
            self.sheet.formulas[at] = formula or ""
            if is_error:
                self.broken[at] = Broken("".join(cell.itertext()))
            elif _VALUE_TYPE not in cell.attrib and not len(cell):
                self.broken[at] = NO_RESULT


def read_ods(file: str, data: bytes, content: bytes) -> list[Sheet]:
    scans: list[_Scan] = []
    depth = 0  # a chart or a link can nest a table of its own
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if element.tag == _TABLE + "table":
            depth += 1 if event == "start" else -1
            if event == "start" and depth == 1:
                scans.append(_Scan(Sheet(file, element.get(_TABLE + "name"))))
        elif event == "end" and depth == 1 and element.tag == _TABLE + "table-row":
            scans[-1].add_row(element)
            element.clear()
        elif event == "end" and depth == 1 and element.tag == _TABLE + "table-column":
            scans[-1].add_column(element)
    limits.check_extents(file, [scan.extent for scan in scans])
    sheets = [scan.sheet for scan in scans]
    calamine.fill_values(data, sheets)
    for scan in scans:
        scan.sheet.hidden_columns.update(
            *(range(own.start, min(own.stop, scan.extent[1])) for own in scan.hidden_columns)
        )
        for at, broken in scan.broken.items():
            scan.sheet.put(*at, broken)
    return sheets
