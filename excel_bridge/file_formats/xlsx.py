"""xlsx and xlsm. Values come from calamine, or from openpyxl where that fails, and all else from the XML."""

import io
import re
import warnings
from datetime import date, datetime

from defusedxml import ElementTree

from excel_bridge.file_formats import calamine, limits
from excel_bridge.file_formats.grid import NO_RESULT, Sheet, is_blank
from excel_bridge.file_formats.package import styles_part, worksheet_parts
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
    formats = _number_formats(styles_part(parts))
    readers = [lambda: calamine.fill_values(data, sheets), lambda: _fill_by_openpyxl(data, sheets, extents)]
    if any(map(_has_unquoted_unit, set(formats))) or any(scan.has_rare_values() for scan in scans):
        readers.reverse()
    try:
        readers[0]()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # calamine refuses an error such as #SPILL!, or panics; openpyxl refuses Strict OOXML
        readers[1]()
    percentages = [style for style, code in enumerate(formats) if "%" in code]
    for sheet, scan in zip(sheets, scans, strict=True):
        if len(scan.xml) <= _LARGE_BYTES:
            sheet.rows = [list(map(_as_stored, row)) for row in sheet.rows]
        scan.mark(sheet)
        sheet.percentages = {at for at in scan.in_styles(percentages) if not is_blank(sheet.value(*at))}
    if re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]):
        _distrust_placeholder_results(sheets)
    return sheets


def _number_formats(part: bytes) -> list[str]:
    """The codes of each cell style. Of the built-in formats, only the percentages matter."""
    styles = ElementTree.fromstring(part or b"<none/>")
    own = {entry.get("numFmtId"): entry.get("formatCode") for entry in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = {"9": "0%", "10": "0.00%"} | own
    return [_NO_CODE.sub("", codes.get(entry.get("numFmtId")) or "") for entry in styles.iterfind("{*}cellXfs/{*}xf")]


def _has_unquoted_unit(code: str) -> bool:
    """calamine takes an amount in a format such as `0.00 EUR` for a date."""
    code = re.sub("(?i)general", "0", code)
    return bool(re.search("[0#]", code) and re.search("(?i)[bg]|e(?![-+])", code))


def _fill_by_openpyxl(data: bytes, sheets: list[Sheet], extents: list[tuple[int, int]]) -> None:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for sheet, (rows, columns) in zip(sheets, extents, strict=True):
            # Explicit bounds, because read-only mode would trust a wrong dimension tag.
            grid = book[sheet.name].iter_rows(1, rows, 1, columns, values_only=True) if rows else ()
            sheet.rows = list(map(list, grid))


def _as_stored(value: object) -> object:
    """The types that scripts expect of an xlsx cell. Our readers take calamine's too, so a large sheet keeps those."""
    if type(value) is float and value.is_integer() and abs(value) < 1e15:
        return int(value)
    if type(value) is date:
        return datetime(value.year, value.month, value.day)
    return None if value == "" else value


def _distrust_placeholder_results(sheets: list[Sheet]) -> None:
    """Some programs store 0 for every formula and leave the calculation to Excel."""
    if all(sheet.value(*at) == 0 for sheet in sheets for at in sheet.formulas):
        for sheet in sheets:
            for at in sheet.formulas:
                sheet.put(*at, NO_RESULT)
