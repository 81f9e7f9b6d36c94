"""The names of sheets and of cells."""

import re
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from excel_bridge.file_formats.xml_text import printable

_LONGEST_TITLE = 31


def free_title(wanted: str, taken: list[str]) -> str:
    """A name that Excel accepts for a new sheet."""
    stem = re.sub(r"[\\/?*\[\]:]", " ", printable(wanted))[:_LONGEST_TITLE].strip("' ") or "Sheet"
    title, number, used = stem, 1, {name.casefold() for name in taken}
    while title.casefold() in used:
        number += 1
        title = f"{stem[: _LONGEST_TITLE - len(str(number)) - 3]} ({number})"
    return title


def define_names(workbook: Workbook, addresses: Mapping[str, str]) -> None:
    """From one blank, since openpyxl checks sixteen unused attributes for each name that it makes."""
    blank = vars(DefinedName(""))
    for name, address in addresses.items():
        defined = object.__new__(DefinedName)
        vars(defined).update(blank, name=name, attr_text=address)
        workbook.defined_names[name] = defined
