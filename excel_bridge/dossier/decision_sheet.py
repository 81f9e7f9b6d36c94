"""The decision that a dossier names, or describes on its sheet Decision, with its parameters."""

import re
from collections.abc import Iterator
from pathlib import Path

from excel_bridge.decisions.decision import STATUSES, TAX_FORMS, Decision
from excel_bridge.decisions.file_keys import FORMAT, decision_from
from excel_bridge.decisions.loading import is_bundled, list_decisions, load_within
from excel_bridge.dossier.entries import Entry
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.files import locate
from excel_bridge.dossier.parameters import Typed
from excel_bridge.dossier.sheet_keys import Line, checked, listed, scalar
from excel_bridge.dossier.tables import rows_of
from excel_bridge.dossier.words import OWN_RULES, key_path, said
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import LANGUAGES, tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Cell, Sheet
from excel_bridge.texts import word

_TEXTS = ("id", "title", "document", "regulator")


def decision_lines(sheet: Sheet | None, faults: Faults) -> list[Line]:
    """The keys of a decision file, with a dot between a table and its key."""
    lines = []
    for row in (row for row in rows_of(sheet, ("key", "value"), (), faults) if row["value"]):
        with faults.noting(row["value"].cell):
            path = key_path(row["key"].text)
            if path[0] in ("extends", "rules", "inputs", "format"):
                sheets = {key: said("sheets", key) for key in ("dossier", "parameters")}
                raise WaccError(tr("The sheets {dossier} and {parameters} say this. Empty this row.", **sheets))
            lines.append(Line(path, _value(path[0], row["value"]), row["value"].cell))
    return lines


def _value(key: str, entry: Entry) -> object:
    if key == "years":
        return [year for part in listed(entry) for year in _years(part)]
    if key in _TEXTS:
        return entry.text
    spellings = {folded(text): own for own in (*STATUSES, *TAX_FORMS, "nominal", "real") for text in word(own)}
    return spellings.get(folded(entry.text)) or scalar(entry)


def _years(text: str) -> Iterator[int | str]:
    if found := re.fullmatch("([0-9]{4})(?: ?[-–] ?([0-9]{4}))?", text):
        yield from range(int(found[1]), int(found[2] or found[1]) + 1)
    else:
        yield text


def named_decision(
    entry: Entry, folder: Path, chain: tuple[Path, ...], faults: Faults
) -> tuple[Decision, Path | None] | None:
    """With its file, if it is not bundled. `chain` holds the files that led here."""
    if is_bundled(entry.text):
        return load_within(entry.text, None, ()), None
    ids = [*(own.id for own in list_decisions()), OWN_RULES]
    if not entry:
        raise WaccError(tr("The dossier names no decision. Choose from: {choices}.", choices=", ".join(ids)))
    if not Path(entry.text.strip('"')).suffix[1:].isalpha():
        raise unknown(tr("decision"), entry.text, ids)
    if not (found := locate(entry, folder, faults)):
        return None
    return load_within(str(found[0].absolute()), None, chain), found[0]


def own_decision(
    lines: list[Line], typed: list[Typed], anchor: Cell, faults: Faults
) -> tuple[Decision | None, list[Line]]:
    """A decision on the plain CAPM rules, whose inputs are the sheet Parameters; and all its lines."""
    lines = [Line(("format",), FORMAT, anchor), Line(("rules",), OWN_RULES, anchor), *lines]
    for own in typed:
        with faults.noting(own.entry.cell):
            lines.append(Line(("inputs", own.name, str(own.year or "value")), scalar(own.entry), own.entry.cell))
            lines.append(Line(("inputs", own.name, "source"), own.source, own.entry.cell))
    return checked(lambda keys: decision_from(keys, None), lines, anchor, faults), lines


def as_extension(base: Decision, lines: list[Line], anchor: Cell) -> list[Line]:
    """It keeps the id and the title of what it extends, unless the sheet gives others."""
    given = {line.path[0] for line in lines}
    kept = [Line(("id",), base.id, anchor), *(Line(("title", own), base.title(own), anchor) for own in LANGUAGES)]
    return [Line(("format",), FORMAT, anchor), *(line for line in kept if line.path[0] not in given), *lines]
