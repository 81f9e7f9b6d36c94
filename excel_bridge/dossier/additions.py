"""Rows to add to an open dossier. Only empty cells are ever written."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from excel_bridge.annex.wanted_rows import wanted_rows
from excel_bridge.dossier import files, mapping_sheets
from excel_bridge.dossier.open_accounts import open_accounts
from excel_bridge.dossier.proposals import propose
from excel_bridge.dossier.reading import Dossier
from excel_bridge.dossier.tables import columns_of, header_of, no_header
from excel_bridge.dossier.words import activity_word, all_said, said
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Position, Sheet, is_blank, text_of
from excel_bridge.file_formats.paths import relative_path


class Addition(NamedTuple):
    sheet: str
    cells: dict[Position, str]
    is_new_sheet: bool = False


class NewFile(NamedTuple):
    path: Path
    role: str | None
    activity: str | None


def new_files(dossier: Dossier, chosen: Iterable[Path]) -> list[NewFile]:
    """Those that the dossier does not list yet, each with the role that its content suggests."""
    known = {dossier.path.resolve(), *(file.path.resolve() for file in dossier.all_files)}
    known |= {(dossier.folder / text_of(row["file"].content)).resolve() for row in dossier.file_rows}
    decision = dossier.named[0] if dossier.named else None
    fresh = [path for path in dict.fromkeys(chosen) if path.resolve() not in known]
    return [NewFile(path, *own) for path in fresh for own in propose(path, decision, dossier.mapping)]


def file_rows(dossier: Dossier, new: Sequence[NewFile]) -> Addition:
    """A file takes the row of help for its role if that is still free, else the first empty row."""
    sheet = dossier.sheets["files"]
    top, columns = _header(sheet, files.HEADINGS, files.OTHER_HEADINGS)
    empty, cells = _empty_rows(sheet, top, columns.values()), dict[Position, str]()
    waiting = {
        files.role_of(sheet.value(row, columns["role"])): row
        for row in reversed(range(top + 1, len(sheet.rows)))
        if all(is_blank(sheet.value(row, column)) for key, column in columns.items() if key != "role")
    }
    for file in new:
        if file.role and file.role in waiting:
            row = waiting.pop(file.role)
        else:
            row = next(empty)
            cells[row, columns["role"]] = said("roles", file.role) if file.role else ""
        cells[row, columns["file"]] = relative_path(file.path, dossier.folder)
        if file.activity and "activity" in columns:
            cells[row, columns["activity"]] = activity_word(file.activity)
    return Addition(sheet.name, {at: text for at, text in cells.items() if text})


def account_rows(dossier: Dossier, ledgers: Iterable[Path]) -> tuple[Addition, int]:
    """With their number. The code is left to the user, so a row changes nothing until it has one."""
    wanted, optional, _ = wanted_rows(dossier.named[0]) if dossier.named else ({}, {}, False)
    sheet, cells = dossier.sheets.get("accounts"), dict[Position, str]()
    if is_new := sheet is None:
        headings = all_said("columns", (*mapping_sheets.ACCOUNT_HEADINGS, "help"))
        cells = {(0, column): heading for column, heading in enumerate(headings)}
        sheet = Sheet(dossier.path.name, said("sheets", "accounts"), [[*headings]])
    assert sheet
    top, columns = _header(sheet, mapping_sheets.ACCOUNT_HEADINGS, ["help"])
    remarks = columns.get("help", max(map(len, sheet.rows)))
    listed = {text_of(sheet.value(row, columns["accounts"])) for row in range(top, len(sheet.rows))}
    offered = [own for own in open_accounts(ledgers, dossier.mapping, [*wanted, *optional]) if own.number not in listed]
    for account, row in zip(offered, _empty_rows(sheet, top, [*columns.values(), remarks]), strict=False):
        cells |= {(row, columns["accounts"]): account.number, (row, remarks): account.remark}
    return Addition(sheet.name, cells, is_new), len(offered)


def _header(sheet: Sheet, needed: Sequence[str], others: Sequence[str]) -> tuple[int, dict[str | int, int]]:
    if (top := header_of(sheet, needed, (*needed, *others))) is None:
        raise Fault(sheet.cell(0, 0), no_header(needed))
    return top, dict(columns_of(sheet, top, (*needed, *others)))


def _empty_rows(sheet: Sheet, top: int, columns: Iterable[int]) -> Iterator[int]:
    own = list(columns)
    return (
        row
        for row in count(top + 1)
        if all(is_blank(sheet.value(row, c)) and (row, c) not in sheet.formulas for c in own)
    )
