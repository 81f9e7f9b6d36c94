"""The sheet Files: each file with its role."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from excel_bridge.dossier import paths
from excel_bridge.dossier.entries import Entry
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.tables import Row, rows_of
from excel_bridge.dossier.words import all_said, meaning, said
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Cell, Sheet, text_of
from excel_bridge.file_formats.paths import relative_path
from excel_bridge.market.windows import all_roles
from excel_bridge.submissions.accounts import ACTIVITIES
from excel_bridge.submissions.readers.names import activity_of
from excel_bridge.texts import word

HEADINGS, OTHER_HEADINGS = ("role", "file"), ("activity", "series", "notation")
ACCOUNTS = ("submission", "ledger", "filing")  # read as one submission
SECTOR = "submissions"  # each file on its own
SINGLE = ("previous", "template", "sector_template", "mapping", "settings", "cpi", "blank", "model")
OWN_ROLES = (*ACCOUNTS, SECTOR, *SINGLE)


@dataclass(frozen=True)
class Listed:
    role: str
    path: Path
    cell: Cell
    activity: str | None = None
    series: str = ""
    notation: frozenset[str] = field(default_factory=frozenset)

    @property
    def contents(self) -> list[Path]:
        """The file itself, or all that is in the folder."""
        return list(self.path.iterdir()) if self.path.is_dir() else [self.path]


def role_of(value: object) -> str | None:
    name = folded(text_of(value))
    return meaning("roles", value) or next((role for role in all_roles() if folded(role) == name), None)


def file_rows(sheet: Sheet | None, faults: Faults) -> list[Row]:
    """A role without a file is a line of help, and asks for nothing."""
    return [row for row in rows_of(sheet, HEADINGS, OTHER_HEADINGS, faults) if row["file"]]


def list_files(rows: list[Row], folder: Path, faults: Faults) -> list[Listed]:
    files: list[Listed] = []
    for row in rows:
        role, activity, series, notation, found = None, None, "", frozenset[str](), []
        with faults.noting(row["role"].cell):
            role = _role(row["role"])
        with faults.noting(row["activity"].cell):
            activity = _activity(row["activity"])
        with faults.noting(row["series"].cell):
            series = row["series"].text
        with faults.noting(row["notation"].cell):
            notation = _notation(row["notation"])
        with faults.noting(row["file"].cell):
            found = locate(row["file"], folder, faults)
        for path in found if role else ():
            own = SECTOR if role == "submission" and path.is_dir() else str(role)
            with faults.noting(row["file"].cell):
                files += _new(Listed(own, path, row["file"].cell, activity, series, notation), files)
    return files


def locate(entry: Entry, folder: Path, faults: Faults) -> list[Path]:
    if found := paths.find(entry.text, folder):
        return found
    place = paths.place_of(entry.text, folder.absolute())
    if moved := paths.find_moved(entry.text, folder):
        problem = tr(
            "{place} does not exist, so {found} in the dossier's folder is used. Write that name if it is the one.",
            place=place,
            found=relative_path(moved[0], folder),
        )
        faults.warn(entry.cell, problem)
    else:
        problem = tr("There is no file at {place}. Correct the name, or put the file there.", place=place)
        faults.add(entry.cell, problem, "dossier-file-missing")
    return moved


def _role(entry: Entry) -> str:
    choices = all_said("roles", (*OWN_ROLES, *all_roles()))
    if not entry:
        raise WaccError(tr("This file has no role. Choose from: {choices}.", choices=", ".join(choices)))
    if role := role_of(entry.value):
        return role
    raise unknown(tr("role"), entry.text, choices)


def _activity(entry: Entry) -> str | None:
    if entry and not activity_of(entry.text):
        raise unknown(tr("activity"), entry.text, [word(own).now() for own in ACTIVITIES])
    return activity_of(entry.text)


def _notation(entry: Entry) -> frozenset[str]:
    parts = [part for part in re.split("[,;]", entry.text) if part.strip()]
    for part in parts:
        if not meaning("notations", part):
            raise unknown(tr("notation"), part.strip(), all_said("notations"))
    return frozenset(str(meaning("notations", part)) for part in parts)


def _new(file: Listed, earlier: list[Listed]) -> list[Listed]:
    """Nothing for a file that is listed already in the same way."""
    takes_several = file.role in (*ACCOUNTS, SECTOR)
    if file.path.is_dir() and not takes_several:
        raise WaccError(tr("{path} is a folder. Name a file.", path=file.path))
    for other in earlier:
        if other.role == file.role and not takes_several:
            role = said("roles", file.role)
            raise WaccError(tr("{cell} has the role '{role}' already. Keep one file.", cell=other.cell, role=role))
        if {other.role, file.role} <= set(ACCOUNTS) and other.path.samefile(file.path):
            if other.activity != file.activity:
                raise WaccError(tr("{cell} lists this file for another activity. Keep one row.", cell=other.cell))
            return []
    return [file]
