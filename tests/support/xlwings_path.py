"""xlwings' real call path for worksheet functions, with only the Windows layer stubbed."""

import atexit
import ctypes
import datetime
import importlib
import sys
from functools import cache
from unittest import mock

MISSING = -2147352572
NOT_AVAILABLE, DIVISION_BY_ZERO, SPILL = -2146826246, -2146826281, -2146826243
_WINDOWS = ("pywintypes", "pythoncom", "win32api", "win32con", "win32event", "win32gui", "win32process", "win32com",
            "win32timezone", "win32com.client", "win32com.server", "win32com.server.dispatcher",
            "win32com.server.policy", "win32com.server.util", "xlwings._win32patch")  # fmt: skip


def _not_wrapped(value):
    raise ValueError


@cache
def server():
    import xlwings

    stubs = {name: mock.MagicMock() for name in _WINDOWS} if sys.platform != "win32" else {}
    if stubs:
        stubs["pywintypes"].TimeType = datetime.datetime
        stubs["win32com"].server.util.unwrap = _not_wrapped
        stubs["win32com"].server.policy.EventHandlerPolicy = object
        stubs["pythoncom"].__file__ = "pythoncom.dll"
        sys.modules.update(stubs)
        with mock.patch.multiple(ctypes, create=True, oledll=mock.Mock(), windll=mock.Mock(), PyDLL=mock.Mock()):
            windows = importlib.import_module("xlwings._xlwindows")
        atexit.unregister(windows.cleanup)  # it kills processes
        xlwings.engines.add(xlwings.Engine(impl=windows.engine))
        xlwings.engines.active = xlwings.engines["excel"]
    com_server, udfs = (importlib.import_module(f"xlwings.{name}") for name in ("com_server", "udfs"))
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    importlib.reload(importlib.import_module("excel_bridge.excel.functions"))
    for name in stubs:
        del sys.modules[name]
    return com_server.XLPython()


def as_com(value):
    """What VBA's Value2 delivers: floats, and tuples of rows."""
    if isinstance(value, list):
        return tuple(tuple(map(as_com, row if isinstance(row, list) else [row])) for row in value)
    return float(value) if type(value) is int and value > -2_000_000_000 else value


def call_udf(name, *arguments):
    return server().CallUDF("excel_bridge.excel.functions", name, tuple(map(as_com, arguments)))
