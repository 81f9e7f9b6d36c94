"""xlsx and xlsm. Values come from calamine, or from openpyxl where that fails, and all else from the XML."""

import io
import re
import warnings
import zipfile
from datetime import date, datetime

from defusedxml import ElementTree

from excel_bridge.file_formats import calamine, limits
from excel_bridge.file_formats.grid import NO_RESULT, Sheet, is_blank
from excel_bridge.file_formats.package import styles_name, styles_part, worksheet_parts
from excel_bridge.file_formats.sheet_xml import SheetXml

_LARGE_BYTES = limits.MEGABYTE
_NO_CODE = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # a number format's text, padding, colour or currency
_GENERAL = re.compile("(?i)g[eé](?:n[eé])?ral|st[aá]nda|allmänt|yleinen|^g/")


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
    if styles := {style for style, code in enumerate(formats) if _passes_for_date(code)}:
        data = _with_plain_formats(parts, styles)
    readers = [lambda: calamine.fill_values(data, sheets), lambda: _fill_by_openpyxl(data, sheets, extents)]
    if any(scan.has_rare_values() for scan in scans):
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


def _passes_for_date(code: str) -> bool:
    """Both readers go by the letters, also of an unquoted unit (`0.00 USD`) or of General in another language."""
    if re.search("(?i)yy|dd|hh|ss", code) or not re.search("(?i)[abdghmsy]|e(?![-+])", code):
        return False
    return code != "General" and bool(re.search("[0#]", code) or _GENERAL.search(code))


def _with_plain_formats(parts: dict[str, bytes], styles: set[int]) -> bytes:
    root, packed = ElementTree.fromstring(styles_part(parts)), io.BytesIO()
    for style, entry in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        if style in styles:
            entry.set("numFmtId", "0")
    with zipfile.ZipFile(packed, "w") as package:
        for name, part in (parts | {styles_name(parts): ElementTree.tostring(root)}).items():
            package.writestr(name, part)
    return packed.getvalue()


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
