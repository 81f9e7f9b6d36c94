"""A workbook to bytes: the same bytes for the same content, with formula results stored."""

import io
import re
import zipfile
from datetime import datetime

from openpyxl import Workbook

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.workbook_editing.package import packed as packed
from excel_bridge.workbook_editing.package import parts_of as parts_of
from excel_bridge.workbook_writing.row_heights import fit_rows
from excel_bridge.workbook_writing.sheet_data import QuickWriter

_FIXED_TIME = datetime(2000, 1, 1)
# Microsoft's schema orders a font's elements, and openpyxl writes them in another order.
_FONT_ORDER = b"b i strike condense extend outline shadow u vertAlign sz color name rFont family charset scheme".split()
_FONT = re.compile(rb"<(font|rPr)>((?:<\w+[^<>]*/>)+)</\1>")
_FONT_ELEMENT = re.compile(rb"<(\w+)[^<>]*/>")
_TEXT_WITH_OUTER_SPACE = re.compile(rb"<t>(?=\s|[^<]*\s</t>)")
_PARTS_WITH_TEXT = ("xl/styles.xml", "xl/sharedStrings.xml", "xl/worksheets/sheet", "xl/comments/")


def to_bytes(workbook: Workbook, fit: bool = True) -> bytes:
    for sheet in workbook.worksheets if fit else ():
        fit_rows(sheet)
    workbook.properties.creator = "wacc-excel-bridge"
    workbook.properties.created = workbook.properties.modified = _FIXED_TIME
    stream = io.BytesIO()
    QuickWriter(workbook, zipfile.ZipFile(stream, "w")).save()  # Workbook.save would stamp the time
    parts = parts_of(stream.getvalue())
    return packed({name: _mended(xml) if name.startswith(_PARTS_WITH_TEXT) else xml for name, xml in parts.items()})


def _mended(xml: bytes) -> bytes:
    """openpyxl also lets a run of only spaces lose them, and Excel then repairs the file."""

    def in_order(font: re.Match[bytes]) -> bytes:
        elements = sorted(_FONT_ELEMENT.finditer(font[2]), key=lambda element: _FONT_ORDER.index(element[1]))
        return b"<%s>%s</%s>" % (font[1], b"".join(element[0] for element in elements), font[1])

    return _TEXT_WITH_OUTER_SPACE.sub(b'<t xml:space="preserve">', _FONT.sub(in_order, xml))


def recalculated(data: bytes) -> tuple[bytes, list[str]]:
    """With results stored by an independent spreadsheet engine, and the cells that gave an error."""
    import formualizer

    try:
        outcome = formualizer.recalculate_xlsx_bytes(data)
    except Exception as error:
        raise WaccError(
            tr("The workbook could not be recalculated, so it was not written. Check its formulas and their inputs.")
        ) from error
    errors = outcome["summary"].get("error_summary", {})
    return outcome["bytes"], [f"{cell} ({kind})" for kind, found in errors.items() for cell in found["locations"]]
