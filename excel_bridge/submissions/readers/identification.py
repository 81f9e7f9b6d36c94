"""Key and value rows that say who reports, under which decision and in which unit."""

from collections.abc import Iterator

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Broken, Sheet, text_of
from excel_bridge.submissions.accounts import Stated

FORMAT = 1
SHEET_NAMES = {"identification", "identificatie", "identiteit", "identite"}
_NAMES = {
    "operator": ("operator", "netbeheerder", "distributienetbeheerder", "gestionnaire de reseau", "gestionnaire",
                 "operateur", "dso", "dnb", "grd", "naam", "nom", "name"),
    "enterprise_number": ("enterprise number", "ondernemingsnummer", "numero d entreprise", "kbo", "bce", "kvk",
                          "kvk nummer"),
    "decision": ("decision", "besluit", "beslissing"),
    "unit": ("unit", "eenheid", "unite"),
    "activity": ("activity", "activiteit", "activite"),
    "format": ("format", "formaat"),
}  # fmt: skip
_KEYS = {name: key for key, names in _NAMES.items() for name in names}


def stated_in(sheet: Sheet, rows: range) -> Iterator[tuple[str, Stated]]:
    done = -1
    for row, column, value in sheet.filled(rows):
        key = _KEYS.get(folded(text_of(value)))
        if key and row != done:
            done, at = row, sheet.beside(row, column)
            found = sheet.value(*at)
            yield key, Stated("" if isinstance(found, Broken) else text_of(found), sheet.cell(*at))
