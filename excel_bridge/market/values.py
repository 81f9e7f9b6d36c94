"""A provider's cell as a value, or as the mark for none."""

import re

from excel_bridge.file_formats.cell_numbers import number_in
from excel_bridge.file_formats.grid import Broken
from excel_bridge.file_formats.tables import is_numeric

# Of Excel's errors only 'not available' says that a day has no value. The others are faults.
_NO_VALUE = re.compile(
    r"(?i)\.{0,3}|[:…x–—]|--?|null|nan|@?n[./]?[abdv]\.?|#n/?[abdv](?: n/a| field not applicable)?"
    r"|kein wert \w+|no value available"
)
_FLAGGED = re.compile(r"(:|-?[0-9.]+) +@?[a-zC]{1,4}")
_DRESSED = re.compile(r"(?:US\$|[$£]|USD|GBP|CHF)? ?(.*?[0-9]) ?(?:[$£pe]|\([pe]\)|USD|GB[PpX]|CHF)?")


def bare(value: object, has_flags: bool = False) -> object:
    """Without a percent sign, a currency or a flag such as 'provisional'; None for a day without a value."""
    if isinstance(value, Broken) and _NO_VALUE.fullmatch(value.shown):
        return None
    if not isinstance(value, str):
        return value
    text = value.strip()
    if (found := _FLAGGED.fullmatch(text)) and (has_flags or found[1] == ":"):
        text = found[1]
    if _NO_VALUE.fullmatch(text):
        return None
    text = text.rstrip("*").removesuffix("%") or text
    return found[1] if (found := _DRESSED.fullmatch(text)) else text


def is_value(value: object, has_flags: bool = False) -> bool:
    return is_numeric(number_in(bare(value, has_flags), None))
