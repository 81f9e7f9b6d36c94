"""A template's placeholders to values, or to a message that names the cell."""

import re
from collections.abc import Mapping

from openpyxl.cell import Cell

from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.workbook_writing.blocks import Scope, mistake
from excel_bridge.workbook_writing.cells import Placeable as Placeable
from excel_bridge.workbook_writing.plain_placeholders import NotPlain, plain_text, plain_value

_LONE = re.compile(r"\s*\{\{((?:(?!\{\{|\}\}).)*)\}\}\s*", re.DOTALL)
_LEFT_TO_THE_SANDBOX = (NotPlain, ArithmeticError, LookupError, TypeError, ValueError)


def has_placeholder(value: object) -> bool:
    return isinstance(value, str) and ("{{" in value or "{%" in value)


class Placeholders:
    def __init__(self, names: Scope, missing: Mapping[str, str]) -> None:
        """`missing` tells, for a known name without a value, what would supply it."""
        self.names, self._missing = dict(names), missing

    def fill(self, cell: Cell, text: str, scope: Scope) -> object:
        """A lone placeholder keeps its type; with text around it, the result is text."""
        if lone := _LONE.fullmatch(text):
            return self.evaluate(cell, lone[1], scope)
        try:
            return plain_text(text, lambda source: plain_value(source, scope, self.names))
        except _LEFT_TO_THE_SANDBOX:
            return self._sandboxed(cell, text, scope, is_text=True)

    def evaluate(self, cell: Cell, source: str, scope: Scope) -> object:
        try:
            return plain_value(source, scope, self.names)
        except _LEFT_TO_THE_SANDBOX:
            return self._sandboxed(cell, source, scope, is_text=False)

    def _sandboxed(self, cell: Cell, source: str, scope: Scope, *, is_text: bool) -> object:
        from excel_bridge.workbook_writing.sandbox import UNKNOWN, sandboxed

        try:
            return sandboxed(source, {**self.names, **scope}, is_text=is_text)
        except WaccError as error:
            name = str(error).removeprefix(UNKNOWN)
            if "endfor" in name or "endif" in name:
                raise mistake(cell, tr("A tag that repeats or drops rows must stand alone in its row.")) from None
            if name == str(error):
                raise mistake(cell, error) from None
            fields = [
                key for value in (*self.names.values(), *scope.values()) if isinstance(value, dict) for key in value
            ]
            choices = [*self.names, *scope, *self._missing, *fields]
            raise mistake(cell, self._missing.get(name) or unknown(tr("placeholder"), name, choices)) from None
