"""Opening a template through openpyxl, and the version of its format."""

import io
import warnings
from pathlib import Path

from openpyxl import Workbook, load_workbook

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.reading import read_book, read_bytes
from excel_bridge.workbook_writing.styles import add_styles

FORMAT = 1
FORMAT_NAME = "wacc_template_format"  # a defined name; a template without it has format 1


def check_format(stated: str | None, file: str) -> None:
    if stated and stated not in map(str, range(1, FORMAT + 1)):
        raise WaccError(
            tr("{file} has a template format that this release does not know. Install a newer one.", file=file)
        )


def open_template(path: Path, trusted: bool = False) -> Workbook:
    """Through openpyxl, which drops what it does not know. A user's workbook goes through `HouseTemplate`."""
    if not trusted and read_book(path).kind != "xlsx":  # which also applies the limits
        raise WaccError(tr("{file} is not an xlsx workbook. Save the template as .xlsx.", file=path.name))
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(io.BytesIO(read_bytes(path)), rich_text=not trusted)
    except Exception:
        workbook = None
    if workbook is None or not workbook.worksheets:
        raise WaccError(
            tr("{file} cannot be used as a template. Save it from Excel as an ordinary .xlsx.", file=path.name)
        )
    stated = workbook.defined_names.pop(FORMAT_NAME, None)
    check_format(stated and stated.attr_text, path.name)
    workbook.template = False
    return add_styles(workbook)
