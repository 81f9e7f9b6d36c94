"""What value readers lose: error cells, formulas, hidden rows and columns, merged ranges, percentages.

These are rare in a large sheet, so they are searched for in the raw XML; parsing it all would take ten times as long.
"""

import html
import re
from collections.abc import Collection, Iterator
from functools import cache

from excel_bridge.file_formats.grid import NO_RESULT, Broken, Position, Sheet, column_number, position

_LAST_COLUMN = 16_384


@cache
def _compiled(pattern: bytes, filling: bytes) -> re.Pattern[bytes]:
    return re.compile(pattern.replace(b"@", filling), re.DOTALL)


def _attribute(tag: bytes, name: bytes) -> str:
    found = _compiled(rb"""\s@=["']([^"']*)""", name).search(tag)
    return found[1].decode() if found else ""


class SheetXml:
    def __init__(self, xml: bytes) -> None:
        root = re.search(rb"<(\w+:|)worksheet\b", xml[:4096])
        if not root or not xml.rstrip().endswith((b"worksheet>", b"/>")):
            raise ValueError("Not a complete worksheet")
        self.xml, self.prefix = xml, root[1]

    def _pattern(self, pattern: bytes) -> re.Pattern[bytes]:
        return _compiled(pattern, self.prefix)

    def extent(self) -> tuple[int, int]:
        """Rows and columns up to the last filled cell, or more. Cells that only carry a format do not count."""
        last = self.xml.rfind(b"</%sc>" % self.prefix)
        if last < 0:
            return 0, 0
        row = self._row_at(last)[0]
        letters = set(self._pattern(rb"""<@c (?:[^>]*? )??r=["']([A-Z]+)[^>]*[^/]>""").findall(self.xml))
        if letters:
            return row + 1, max(column_number(found.decode()) for found in letters) + 1
        rows = self.xml.split(b"</%srow>" % self.prefix)  # cells without addresses follow each other
        return row + 1, max(len(self._pattern(rb"<@c\b").findall(cells)) for cells in rows)

    def has_rare_values(self) -> bool:
        """Dates in ISO form, or a character reference, comment or CDATA in a value. calamine cuts it off there."""
        has_reference = b"&#" in self.xml and re.search(rb"v>[-+.0-9]*&#", self.xml)
        return bool(has_reference) or b't="d"' in self.xml or b"<!" in self.xml

    def mark(self, sheet: Sheet) -> None:
        for row, cells in self._rows_with(b't="e"', b"t='e'", b"<%sf>" % self.prefix, b"<%sf " % self.prefix):
            self._mark_cells(sheet, row, cells)
        for row, cells in self._rows_with(b'hidden="1"', b'hidden="true"'):
            if _attribute(cells.partition(b">")[0], b"hidden") in ("1", "true"):
                sheet.hidden_rows.add(row)
        for tag in self._pattern(rb"<@col [^>]*>").findall(self.xml, 0, self.xml.find(b"sheetData")):
            if _attribute(tag, b"hidden") in ("1", "true"):
                first, last = int(_attribute(tag, b"min")), int(_attribute(tag, b"max"))
                sheet.hidden_columns.update(range(first - 1, min(last, _LAST_COLUMN)))
        ranges = self._pattern(rb"<@mergeCell [^>]*>").findall(self.xml, self.xml.rfind(b"sheetData"))
        corners = [[position(corner) for corner in _attribute(tag, b"ref").split(":")] for tag in ranges]
        sheet.merged = [(both[0], both[-1]) for both in corners if both[0] and both[-1]]

    def in_styles(self, styles: Collection[int]) -> Iterator[Position]:
        """The cells that have one of these styles."""
        numbers = [str(number) for number in styles]
        stated = rb"""<@c\b[^>]*?\ss=["'](?:%s)["'][^>]*(?<!/)>""" % "|".join(numbers).encode()
        tags = self._pattern(stated).findall(self.xml) if numbers else []
        found = [position(_attribute(tag, b"r")) for tag in tags]
        if all(found) and "0" not in numbers:
            yield from filter(None, found)
            return
        for row, cells in self._rows_with(b"<%sc" % self.prefix):  # a cell need state neither its place nor style 0
            yield from ((row, at) for at, tag, _ in self._cells(cells) if (_attribute(tag, b"s") or "0") in numbers)

    def _cells(self, row: bytes) -> Iterator[tuple[int, bytes, bytes]]:
        """The column, attributes and content of each."""
        column = -1
        for tag, content in self._pattern(rb"<@c\b([^>]*?)(?:/>|>(.*?)</@c>)").findall(row):
            at = position(_attribute(tag, b"r"))
            column = at[1] if at else column + 1
            yield column, tag, content

    def _mark_cells(self, sheet: Sheet, row: int, cells: bytes) -> None:
        for column, tag, content in self._cells(cells):
            kind, stored = _attribute(tag, b"t"), self._pattern(rb"<@v\b[^>]*>([^<]+)<").search(content)
            formula = self._pattern(rb"<@f\b[^>]*?(?:/>|>([^<]*))").search(content)
            empty_text = kind in ("str", "inlineStr") and self._pattern(rb"<@(?:v|is)\b").search(content)
            if formula:
                sheet.formulas[row, column] = html.unescape((formula[1] or b"").decode())
            if kind == "e":
                sheet.put(row, column, Broken(stored[1].decode() if stored else "#N/A"))
            elif formula and not stored and not empty_text:
                sheet.put(row, column, NO_RESULT)

    def _rows_with(self, *markers: bytes) -> Iterator[tuple[int, bytes]]:
        start, end = self.xml.find(b"<%srow" % self.prefix), self.xml.rfind(b"sheetData>")
        for marker in markers if start >= 0 else ():
            at = self.xml.find(marker, start, end)
            while at >= 0:
                yield self._row_at(at)
                following = self.xml.find(b"<%srow" % self.prefix, at, end)
                at = self.xml.find(marker, following, end) if following >= 0 else -1

    def _row_at(self, offset: int) -> tuple[int, bytes]:
        opening = b"<%srow" % self.prefix
        start, end = self.xml.rfind(opening, 0, offset), self.xml.find(opening, offset)
        cells = self.xml[start : end if end >= 0 else None]
        number = _attribute(cells.partition(b">")[0], b"r")
        return int(number) - 1 if number else self.xml.count(opening, 0, start), cells
