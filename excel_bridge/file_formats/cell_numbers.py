"""A cell as a number, or the reason why it is none."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.engine.numbers import candidates, decimal_mark, from_float, is_dash
from excel_bridge.file_formats.grid import NO_RESULT, Broken, is_blank, text_of

LARGEST = 10**15


class NotANumber(NamedTuple):
    kind: str  # the id of the finding
    shown: str
    readings: tuple[Decimal, ...] = ()


def table_mark(values: Iterable[object]) -> str | None:
    """The decimal mark that the text cells of one table prove."""
    return decimal_mark({value for value in values if isinstance(value, str) and ("." in value or "," in value)})


def number_in(value: object, mark: str | None) -> Decimal | NotANumber | None:
    """None for a blank. A numeric cell is never parsed again."""
    if isinstance(value, float | int) and not isinstance(value, bool):
        if math.isfinite(value) and abs(value) < LARGEST:
            return from_float(value)
    elif is_blank(value):
        return None
    elif isinstance(value, Broken):
        return NotANumber("formula-without-result" if value is NO_RESULT else "error-cell", value.shown)
    elif isinstance(value, str):
        found = candidates(value, mark)
        if len(found) == 1 and abs(found[0]) < LARGEST:
            return found[0]
        if len(found) > 1:
            return NotANumber("ambiguous-number", value.strip(), tuple(found))
        if is_dash(value):
            return Decimal(0)
        if value.strip().startswith("#"):
            return NotANumber("error-cell", value.strip())
    return NotANumber("text-cell", text_of(value))
