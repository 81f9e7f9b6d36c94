"""`sheets.styles`, which held both the styles and the writing of rows."""

from excel_bridge.workbook_writing.rows import add_row, new_sheet, new_workbook  # noqa: F401
from excel_bridge.workbook_writing.styles import *  # noqa: F403
