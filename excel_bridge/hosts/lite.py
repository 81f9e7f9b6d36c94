"""The xlwings Lite plugin. Lite imports this module through the entry point and registers what it finds."""

import xlwings

from excel_bridge.worksheet.exporting import exported

_FUNCTIONS = exported(xlwings, __name__)
globals().update(_FUNCTIONS)
__all__ = list(_FUNCTIONS)
