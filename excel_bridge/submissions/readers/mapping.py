"""A mapping file says where the amounts stand in someone else's reporting model, or how to read a ledger."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path

from excel_bridge.decisions.labels import code_labels
from excel_bridge.engine.errors import unknown
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Book, Position, Sheet, column_number, position, text_of
from excel_bridge.submissions.accounts import ACTIVITIES, Stated
from excel_bridge.submissions.ledgers.account_map import AccountMap, load_accounts
from excel_bridge.submissions.ledgers.overrule import Overrule, load_overrule
from excel_bridge.submissions.ledgers.wishes import Wishes
from excel_bridge.submissions.readers.collector import Collector
from excel_bridge.submissions.readers.names import code_of, year_of
from excel_bridge.toml_file import Keys, read_toml

FORMAT = 1
_STATED = ("operator", "enterprise_number", "decision", "unit", "activity")


@dataclass(frozen=True)
class SheetMap:
    keys: Keys
    activity: str
    rows: dict[str, int | str]  # a row from 0, or a label
    columns: dict[int, int]
    header_row: int | None
    label_column: int | None
    cells: dict[tuple[str, int], Position]
    negate: set[str]


@dataclass(frozen=True)
class CellMap:
    keys: Keys
    sheets: list[SheetMap]
    accounts: AccountMap = field(default_factory=AccountMap)
    ledgers: tuple[Overrule, ...] = ()
    only_for: frozenset[Path] | None = None  # where it is known which of the files are the reporting model

    def describes(self, book: Book) -> bool:
        """Whether a file is the reporting model. With lines for ledgers, the mapping serves other files too."""
        if self.only_for is not None:
            return book.path in self.only_for
        if not self.sheets or not {"accounts", "ledger"} & set(self.keys.entries):
            return bool(self.sheets)
        return any(
            folded(sheet.name) == folded(own.keys.get("name", str)) for sheet in book.sheets for own in self.sheets
        )

    def wishes_for(self, sheet: Sheet) -> Wishes | None:
        """None for a sheet beside the one that the mapping names. A later table adds to an earlier one."""
        for_file = [own for own in self.ledgers if replace(own, sheet="").applies_to(sheet)]
        fitting = [own for own in for_file if own.applies_to(sheet)]
        if for_file and not fitting:
            return None
        overrule = Overrule()
        for own in fitting:
            overrule = overrule.with_(own)
        return Wishes(self.accounts, overrule)

    def stated_as_text(self) -> dict[str, Stated]:
        keys = [key for key in _STATED if key != "unit" or self.only_for is None]  # the unit is then the model's
        return {key: Stated(value, None) for key in keys if isinstance(value := self.keys.entries.get(key), str)}

    def stated(self, book: Book) -> dict[str, Stated]:
        found = {}
        for key in _STATED:
            if isinstance(self.keys.entries.get(key), dict):
                place = self.keys.table(key)
                place.only("sheet", "cell")
                sheet, at = sheet_named(book, place, "sheet"), _position(place, "cell")
                found[key] = Stated(text_of(sheet.value(*at)), sheet.cell(*at))
            elif key in self.keys.entries:
                found[key] = Stated(self.keys.get(key, str), None)
        return found


def load_mapping(path: Path) -> CellMap:
    return mapping_from(read_toml(path, FORMAT))


def mapping_from(keys: Keys) -> CellMap:
    keys.only("format", "sheets", "accounts", "ledger", *_STATED)
    if not keys.tables("sheets") and not {"accounts", "ledger"} & set(keys.entries):
        raise keys.error(
            "sheets",
            tr("It is missing. Describe each sheet under a line [[sheets]], or a ledger under [accounts] or [ledger]."),
        )
    if "activity" in keys.entries:
        keys.choice("activity", ACTIVITIES)
    for key in _STATED if not keys.tables("sheets") else ():
        keys.get(key, str, "")
    ledgers = [keys.table("ledger")] if isinstance(keys.entries.get("ledger"), dict) else keys.tables("ledger")
    sheets = [_sheet_map(entry) for entry in keys.tables("sheets")]
    return CellMap(keys, sheets, load_accounts(keys.table("accounts")), tuple(map(load_overrule, ledgers)))


def _sheet_map(keys: Keys) -> SheetMap:
    keys.only("name", "activity", "header_row", "years", "label_column", "rows", "cells", "negate")
    rows, years, cells = keys.table("rows"), keys.table("years"), keys.table("cells")
    if rows.entries and not years.entries and "header_row" not in keys.entries:
        raise keys.error("years", tr('Give header_row, or a column for each year, as in years = { 2023 = "H" }.'))
    return SheetMap(
        keys,
        keys.choice("activity", ACTIVITIES),
        {_code(rows, key): v if isinstance(v, str) else rows.get(key, int) - 1 for key, v in rows.entries.items()},
        {_year(years, key): _column(years, key) for key in years.entries},
        keys.get("header_row", int) - 1 if "header_row" in keys.entries else None,
        _column(keys, "label_column") if "label_column" in keys.entries else None,
        {
            (_code(cells, key), _year(cells.table(key), year)): _position(cells.table(key), year)
            for key in cells.entries
            for year in cells.table(key).entries
        },
        {_code(keys, str(code)) for code in keys.get("negate", list, [])},
    )


def _code(keys: Keys, key: str) -> str:
    if code := code_of(key):
        return code
    raise keys.error(key, unknown(tr("code"), key, code_labels()))


def _year(keys: Keys, key: str) -> int:
    if found := year_of(key):
        return found.year
    raise keys.error(key, tr("It must be a year, such as 2023."))


def _column(keys: Keys, key: str) -> int:
    if re.fullmatch("[A-Za-z]{1,3}", keys.get(key, str)):
        return column_number(keys.get(key, str))
    raise keys.error(key, tr('It must be a column, such as "H".'))


def _position(keys: Keys, key: str) -> Position:
    if found := position(keys.get(key, str)):
        return found
    raise keys.error(key, tr('It must be a cell, such as "H12".'))


def sheet_named(book: Book, keys: Keys, key: str) -> Sheet:
    name = keys.get(key, str)
    for sheet in book.sheets:
        if folded(sheet.name) == folded(name) or book.kind == "csv":
            return sheet
    raise keys.error(
        key, unknown(tr("sheet in {file}:", file=book.path.name), name, [sheet.name for sheet in book.sheets])
    )


def read_mapped(sheet: Sheet, layout: SheetMap, scale: Decimal) -> Collector:
    """Release 1.0's name for `model.read_model`, which builds on this module."""
    from excel_bridge.submissions.readers.model import read_model

    return read_model(sheet, layout, scale)
