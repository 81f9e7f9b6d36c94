"""Finding a dossier's sheets."""

from difflib import get_close_matches

from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.words import meaning, said
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Book, Sheet
from excel_bridge.texts import texts

MISSPELT = 0.8


def sheets_of(book: Book, faults: Faults) -> dict[str, Sheet]:
    """By their meaning. A team's own sheets are passed over, with a warning if the name is nearly one of ours."""
    found: dict[str, Sheet] = {}
    spellings = {folded(name): key for key, names in texts("dossier", "sheets").items() for name in names}
    for sheet in book.sheets:
        key = meaning("sheets", sheet.name)
        if key in found:
            problem = tr("The sheet '{other}' has the same job. Keep one of the two.", other=found[key].name)
            faults.add(sheet.cell(0, 0), problem)
        elif key:
            found[key] = sheet
        elif near := get_close_matches(folded(sheet.name), spellings, n=1, cutoff=MISSPELT):
            wanted = said("sheets", spellings[near[0]])
            faults.warn(sheet.cell(0, 0), tr("This sheet is not read. Only one named '{name}' is.", name=wanted))
    return found
