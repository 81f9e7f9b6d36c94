"""A dossier workbook, part by part. Each part is read when it is asked for, and notes its faults."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.loading import is_workbook
from excel_bridge.dossier import decision_sheet, mapping_sheets, parameters
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.files import Listed, file_rows, list_files, role_of
from excel_bridge.dossier.head import Head
from excel_bridge.dossier.sheet_keys import checked, keys_of
from excel_bridge.dossier.sheets import sheets_of
from excel_bridge.dossier.tables import Row
from excel_bridge.dossier.words import OWN_RULES, meaning, said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import LANGUAGES, tr
from excel_bridge.file_formats.grid import Book, Cell, Sheet, text_of
from excel_bridge.file_formats.reading import read_book
from excel_bridge.submissions.readers.mapping import CellMap, load_mapping, mapping_from
from excel_bridge.submissions.settings import FORMAT as SETTINGS_FORMAT
from excel_bridge.submissions.settings import Settings, settings_from
from excel_bridge.texts import texts
from excel_bridge.toml_file import read_toml


def is_dossier(sheet_names: list[str]) -> bool:
    return {"dossier", "files"} <= {meaning("sheets", name) for name in sheet_names}


def language_of(book: Book) -> str | None:
    """Where its key is misspelt, the sheets' names tell."""
    sheet = next((own for own in book.sheets if meaning("sheets", own.name) == "dossier"), None)
    if not sheet or not (head := Head(sheet, Faults(book.path)))["language"]:
        return None
    files, names = texts("dossier", "sheets")["files"], {own.name for own in book.sheets}
    return head.language or next((language for language in LANGUAGES if files(language) in names), None)


class Dossier:
    def __init__(self, book: Book, folder: Path | None = None, chain: tuple[Path, ...] = ()) -> None:
        """`folder` is where it really is, if a copy is read. `chain` holds the decision files that led to it."""
        self.book, self.folder = book, folder or book.path.parent
        self.path = self.folder / book.path.name
        self._chain = (*chain, self.path.resolve())
        self.faults = Faults(self.path)
        self.sheets = sheets_of(book, self.faults)
        if not self.sheets:
            raise WaccError(tr("{file} is no dossier. Start from `wacc dossier`, or New dossier.", file=book.path.name))
        self.head = Head(self.sheets.get("dossier") or Sheet(book.path.name, book.sheets[0].name), self.faults)
        self.head.check_format()
        if not self.faults.report.valid and self.head["format"]:
            self.faults.refuse_if_any()  # of a newer format, nothing else can be judged

    def anchor(self, sheet: str) -> Cell:
        return self.sheets.get(sheet, self.book.sheets[0]).cell(0, 0)

    def require(self, *names: str) -> None:
        for name in (name for name in names if name not in self.sheets):
            self.faults.add(self.anchor(name), tr("The dossier needs a sheet '{name}'.", name=said("sheets", name)))

    @cached_property
    def file_rows(self) -> list[Row]:
        return file_rows(self.sheets.get("files"), self.faults)

    def files(self, *roles: str) -> list[Listed]:
        rows = [row for row in self.file_rows if role_of(row["role"].content) in roles]
        return list_files(rows, self.folder, self.faults)

    @cached_property
    def all_files(self) -> list[Listed]:
        return list_files(self.file_rows, self.folder, self.faults)

    @cached_property
    def parameter_rows(self) -> list[Row]:
        return parameters.parameter_rows(self.sheets.get("parameters"), self.faults)

    def parameter_cell(self, name: str, year: int | None) -> Cell:
        """Where to enter a figure, for one year or for all."""
        for row in self.parameter_rows:
            if text_of(row["name"].content).lower() == name:
                return row[year if year and year in row.columns else "all_years"].cell
        return self.anchor("parameters")

    @cached_property
    def named(self) -> tuple[Decision, Path | None] | None:
        """The decision before any update or parameter, with its file. None for the user's own rules."""
        entry = self.head["decision"]
        with self.faults.noting(entry.cell):
            if entry.text.lower() != OWN_RULES:
                return decision_sheet.named_decision(entry, self.folder, self._chain, self.faults)
        return None

    @cached_property
    def mapping(self) -> CellMap | None:
        """The sheets add to a file with the role mapping."""
        own, base = None, dict[str, Any]()
        for file in self.files("mapping"):
            with self.faults.noting(file.cell):
                own = dossier_mapping(file.path, self._chain) if is_workbook(file.path) else load_mapping(file.path)
                base = dict(own.keys.entries) | _as_list(own.keys.entries, "ledger")
        lines = mapping_sheets.account_lines(self.sheets.get("accounts"), self.faults)
        lines += mapping_sheets.mapping_lines(self.sheets.get("mapping"), base, self.faults)
        if not lines:
            return own
        is_for_a_model = "sheets" in base or any(line.path[0] == "sheets" for line in lines)
        base = base if is_for_a_model else {"accounts": {}} | base
        anchor = self.anchor("mapping")
        alone = [
            checked(mapping_from, part, anchor, self.faults, {"accounts": {}})
            for part in mapping_sheets.by_table(lines)
        ]
        if not all(alone):
            return None
        return checked(mapping_from, lines, anchor, self.faults, base)

    @cached_property
    def settings(self) -> Settings | None:
        base: dict[str, Any] = {}
        for file in self.files("settings"):
            with self.faults.noting(file.cell):
                keys = read_toml(file.path, SETTINGS_FORMAT)
                settings_from(keys)
                base = dict(keys.entries)
        lines = mapping_sheets.settings_lines(self.sheets.get("settings"), self.faults)
        return checked(settings_from, lines, self.anchor("settings"), self.faults, base)


def _as_list(entries: Mapping[str, Any], key: str) -> dict[str, Any]:
    return {key: [entries[key]]} if isinstance(entries.get(key), dict) else {}


def dossier_mapping(path: Path, chain: tuple[Path, ...] = ()) -> CellMap:
    """A workbook's sheets Accounts and Mapping in place of a mapping file."""
    if path.resolve() in chain:
        raise WaccError(tr("A dossier's own sheets count without this row. Empty it."))
    dossier = Dossier(read_book(path), chain=chain)
    mapping = dossier.mapping
    dossier.faults.refuse_if_any()
    return mapping or mapping_from(keys_of([], dossier.anchor("accounts"), {"accounts": {}}))


def dossier_settings(path: Path) -> Settings:
    dossier = Dossier(read_book(path))
    settings = dossier.settings
    dossier.faults.refuse_if_any()
    return settings or Settings()
