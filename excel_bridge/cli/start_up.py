"""openpyxl without the parts that the commands on submissions never use, which take longer to load than the rest."""

import mimetypes
import sys
from collections import UserDict
from functools import cached_property
from importlib import import_module
from types import SimpleNamespace
from typing import Any

_BUILT_IN_STYLES = "openpyxl.styles.builtins"


class _StylesOnFirstUse(UserDict[str, Any]):
    def __init__(self) -> None:
        pass

    @cached_property
    def data(self) -> Any:  # type: ignore[override]
        return import_module(_BUILT_IN_STYLES).styles


def import_openpyxl_alone() -> None:
    """It loads NumPy for its number types, Pillow for pictures, and the system's list of file types."""
    mimetypes.inited = True
    stand_ins: dict[str, Any] = {
        "numpy": None,
        "PIL": None,
        _BUILT_IN_STYLES: SimpleNamespace(styles=_StylesOnFirstUse()),
    }
    stand_ins = {name: own for name, own in stand_ins.items() if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        import_module("openpyxl")
    finally:
        for name in stand_ins:
            del sys.modules[name]
