"""WACC_RATE and the other worksheet functions, for xlwings and for Python callers."""

from typing import TYPE_CHECKING, Any

import xlwings

from excel_bridge.worksheet.exporting import exported

# By default xlwings turns #N/A into a blank, and a row and a column into the same flat list.
_FUNCTIONS = exported(xlwings, __name__, {"err_to_str": True, "ndim": 2})
globals().update(_FUNCTIONS)
__all__ = list(_FUNCTIONS)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...
