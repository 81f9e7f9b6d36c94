"""Import paths of earlier releases. Each gives the very module that now stands elsewhere, loaded on first use."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType

_PACKAGE = "excel_bridge."
_SHEETS = "blocks", "cells", "charts", "copying", "placeholders", "references", "saving", "surroundings", "template"
# A module that left a moved folder stands under the present name of that, which `from folder import module` uses.
MOVED = {
    "files": "file_formats",
    "sheets": "former",
    **{f"former.{module}": f"workbook_writing.{module}" for module in _SHEETS},
    "worksheet": "cell_functions",
    "cell_functions.cells": "engine.cells",
    "cell_functions.kinds": "decisions.arguments",
    "cell_functions.catalogue.flanders": "decisions.vreg.functions",
    "cell_functions.catalogue.brussels": "decisions.brugel.functions",
    "cell_functions.catalogue.netherlands": "decisions.acm.functions",
    "hosts": "libreoffice",
    "libreoffice.lambdas": "excel.lambdas",
    "libreoffice.libreoffice": "libreoffice.extension",
    "libreoffice.pipe": "libreoffice.worker",
}


def present_name(name: str) -> str | None:
    """None for a module that has not moved."""
    parts = name.removeprefix(_PACKAGE).split(".") if name.startswith(_PACKAGE) else []
    for length in range(len(parts), 0, -1):
        if home := MOVED.get(".".join(parts[:length])):
            moved = _PACKAGE + ".".join([home, *parts[length:]])
            return present_name(moved) or moved
    return None


class _Alias:
    def __init__(self, present: ModuleSpec) -> None:
        self._present = present

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._present.name)

    def get_code(self, name: str) -> CodeType | None:
        """For `python -m`, by which an installed LibreOffice extension starts its worker."""
        code: CodeType | None = self._present.loader.get_code(self._present.name)  # type: ignore[union-attr]
        return code


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        present = present_name(name)
        found = find_spec(present) if present else None
        return found and ModuleSpec(name, _Alias(found), origin=found.origin)  # type: ignore[arg-type]


def install() -> None:
    # First, or Python would load a second copy of a moved folder's module under its former name.
    sys.meta_path.insert(0, _Finder())
