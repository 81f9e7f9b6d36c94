"""openpyxl without the parts that writing an annex seldom or never needs, which are a third of its start-up."""

import mimetypes
import sys
from collections import UserDict
from functools import cached_property
from importlib import import_module
from types import SimpleNamespace
from typing import Any

_BUILT_IN_STYLES, _READER = "openpyxl.styles.builtins", "openpyxl.reader.excel"


class _StylesOnFirstUse(UserDict[str, Any]):
    def __init__(self) -> None:
        pass

    @cached_property
    def data(self) -> Any:  # type: ignore[override]
        return import_module(_BUILT_IN_STYLES).styles


def _load_workbook(*arguments: Any, **options: Any) -> Any:
    return import_module(_READER).load_workbook(*arguments, **options)


def import_openpyxl_alone() -> None:
    mimetypes.inited = True  # or it reads the system's list of file types
    stand_ins: dict[str, Any] = {
        "numpy": None,  # only for its number types
        "PIL": None,
        _BUILT_IN_STYLES: SimpleNamespace(styles=_StylesOnFirstUse()),
        _READER: SimpleNamespace(load_workbook=_load_workbook),
    }
    stand_ins = {name: own for name, own in stand_ins.items() if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        import_module("openpyxl")
    finally:
        for name in stand_ins:
            del sys.modules[name]
