"""Excel 97-2003 files, by xlrd, which keeps error cells and hidden rows."""

import io
from contextlib import suppress
from typing import Any

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats import limits
from excel_bridge.file_formats.grid import Broken, Sheet


def read_xls(file: str, data: bytes, protected: WaccError) -> list[Sheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise protected from None
        raise WaccError(tr("{file} is not a readable workbook. Save it from Excel as .xlsx.", file=file)) from None
    limits.check_extents(file, [(sheet.nrows, sheet.ncols) for sheet in book.sheets()])

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            with suppress(OverflowError):  # too large for a date, so it is an amount in the wrong format
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return [
        Sheet(
            file,
            sheet.name,
            [[value(cell) for cell in row] for row in sheet.get_rows()],
            hidden=bool(sheet.visibility),
            hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
            hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
            merged=[((top, left), (below - 1, after - 1)) for top, below, left, after in sheet.merged_cells],
        )
        for sheet in book.sheets()
    ]
