"""xlsx and xlsm. Values come from openpyxl, or from calamine for a large or odd file."""

import html
import io
import re
import warnings

from defusedxml import ElementTree

from excel_bridge.file_formats import calamine, limits
from excel_bridge.file_formats.grid import NO_RESULT, Sheet
from excel_bridge.file_formats.package import worksheet_parts
from excel_bridge.file_formats.sheet_xml import SheetXml

_LARGE_BYTES = limits.MEGABYTE
_NO_CODE = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # a number format's text, padding, colour or currency


def read_xlsx(file: str, data: bytes, parts: dict[str, bytes]) -> list[Sheet]:
    worksheets, sheets, scans = worksheet_parts(parts, "workbook.xml"), [], []
    for entry in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in entry.attrib.items() if key.endswith("}id")), None)
        if link in worksheets:
            sheets.append(Sheet(file, entry.get("name"), hidden=entry.get("state", "visible") != "visible"))
            scans.append(SheetXml(worksheets[link]))
    extents = [scan.extent() for scan in scans]
    limits.check_extents(file, extents)
    readers = [lambda: _fill_by_openpyxl(data, sheets, extents), lambda: calamine.fill_values(data, sheets)]
    if sum(map(len, worksheets.values())) > _LARGE_BYTES and not _has_unquoted_unit(parts.get("xl/styles.xml", b"")):
        readers.reverse()
    try:
        readers[0]()
    except Exception:  # openpyxl refuses Strict OOXML, calamine an error such as #SPILL!
        readers[1]()
    for sheet, scan in zip(sheets, scans, strict=True):
        scan.mark(sheet)
    if re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]):
        _distrust_placeholder_results(sheets)
    return sheets


def _has_unquoted_unit(styles: bytes) -> bool:
    """calamine takes an amount in a format such as `0.00 EUR` for a date."""
    codes = (html.unescape(code.decode(errors="replace")) for code in re.findall(rb'formatCode="([^"]*)"', styles))
    bare = (_NO_CODE.sub("", code).replace("General", "0") for code in codes)
    return any(re.search("[0#]", code) and re.search("(?i)[bg]|e(?![-+])", code) for code in bare)


def _fill_by_openpyxl(data: bytes, sheets: list[Sheet], extents: list[tuple[int, int]]) -> None:
    """It also sees number formats."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for sheet, (rows, columns) in zip(sheets, extents, strict=True):
            sheet.rows = []
            # Explicit bounds, because read-only mode would trust a wrong dimension tag.
            for row in book[sheet.name].iter_rows(1, rows, 1, columns) if rows else ():
                sheet.rows.append([cell.value for cell in row])
                shown = (cell for cell in row if cell.value is not None and _is_percentage(cell.number_format))
                sheet.percentages.update((cell.row - 1, cell.column - 1) for cell in shown)


def _is_percentage(code: str) -> bool:
    return "%" in code and "%" in _NO_CODE.sub("", code)


def _distrust_placeholder_results(sheets: list[Sheet]) -> None:
    """Some programs store 0 for every formula and leave the calculation to Excel."""
    if all(sheet.value(*at) == 0 for sheet in sheets for at in sheet.formulas):
        for sheet in sheets:
            for at in sheet.formulas:
                sheet.put(*at, NO_RESULT)
