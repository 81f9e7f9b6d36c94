"""The sheets Accounts, Mapping and Settings, as the lines of a mapping file and of a settings file."""

import re
from collections.abc import Mapping
from typing import Any

from excel_bridge.decisions.labels import code_labels
from excel_bridge.dossier.entries import Entry
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.sheet_keys import KeyPath, Line, listed, scalar
from excel_bridge.dossier.tables import Row, rows_of
from excel_bridge.dossier.words import key_path, meaning, said
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import Cell, Sheet
from excel_bridge.submissions.findings import rules
from excel_bridge.submissions.ledgers.account_map import Targets, target_of
from excel_bridge.submissions.readers.names import activity_of, code_of

ACCOUNT_HEADINGS = ("accounts", "code")
_STATED = ("operator", "enterprise_number", "decision", "unit", "activity")
_COLUMN_PAIRS = ("closing", "opening", "movements")
_SHEET_KEYS = ("header_row", "label_column", "negate")


def account_lines(sheet: Sheet | None, faults: Faults) -> list[Line]:
    """A row counts once it has both its accounts and its code. 'none' says that the operator has no such item."""
    targets: dict[str, tuple[Targets, Cell]] = {}
    lines = []
    for row in rows_of(sheet, ACCOUNT_HEADINGS, (), faults):
        accounts, codes = list[str](), list[str]()
        if not (row["accounts"] and row["code"]):
            continue
        with faults.noting(row["accounts"].cell):
            accounts = _accounts(row["accounts"])
        with faults.noting(row["code"].cell):
            codes = _codes(row["code"])
        for account in accounts if codes else ():
            if meaning("targets", account) == "none":
                lines += [Line(("accounts", code), [], row["code"].cell) for code in codes]
            else:
                known = targets.setdefault(account, (Targets(), row["accounts"].cell))[0]
                known += [code for code in codes if code not in known]
    return lines + [Line(("accounts", account), own, cell) for account, (own, cell) in targets.items()]


def _accounts(entry: Entry) -> list[str]:
    if isinstance(entry.value, float) and not entry.value.is_integer():
        raise WaccError(
            tr("Excel has turned this into a number with decimals. Type it again, with an apostrophe in front.")
        )
    for account in listed(entry):
        if not account[0].isdigit() and meaning("targets", account) != "none":
            raise WaccError(said("help", "accounts"))
    return listed(entry)


def _codes(entry: Entry) -> list[str]:
    codes = [whole] if (whole := code_of(entry.value)) else [meaning("targets", own) or own for own in listed(entry)]
    for code in (code for code in codes if not target_of(code)):
        labels = {f"{own} ({label.now()})": own for own, label in code_labels().items()}
        raise unknown(tr("code"), code, code_labels() if "_" in code or code[0].isdigit() else labels)
    return codes


def by_table(lines: list[Line]) -> list[list[Line]]:
    """Each as a mapping of its own, so that a fault in one hides none in another."""
    tables: dict[KeyPath, list[Line]] = {}
    for line in lines:
        if line.path[0] in ("sheets", "ledger") and len(line.path) > 1:
            tables.setdefault(line.path[:2], []).append(line._replace(path=(line.path[0], 0, *line.path[2:])))
        elif line.path[0] not in _STATED:
            tables.setdefault(line.path[:1], []).append(line)
    return list(tables.values())


def mapping_rows(sheet: Sheet | None, faults: Faults) -> list[Row]:
    return rows_of(sheet, ("key", "value"), ("sheet", "activity", "ledger"), faults)


def mapping_lines(sheet: Sheet | None, base: Mapping[str, Any], faults: Faults) -> list[Line]:
    """A row is about a ledger, about a sheet of a reporting model, or else about the whole mapping."""
    tables = _Tables(base)
    for row in mapping_rows(sheet, faults):
        with faults.noting(row["value"].cell):
            if row["value"] and not row["key"]:
                raise WaccError(tr("This row has a value but no key. Write the key, or empty the row."))
            if row["value"]:
                tables.add(row)
    return tables.lines


class _Tables:
    def __init__(self, base: Mapping[str, Any]) -> None:
        self.lines: list[Line] = []
        self._counts = {name: len(base.get(name, [])) for name in ("sheets", "ledger")}
        self._paths: dict[tuple[str, ...], KeyPath] = {}

    def add(self, row: Row) -> None:
        key, entry = row["key"].text, row["value"]
        plain = meaning("terms", key) or meaning("keys", key) or re.sub(r"\s+", "_", key.lower())
        if row["ledger"]:
            value = listed(entry) if plain in _COLUMN_PAIRS else scalar(entry)
            self._put((*self._table("ledger", row, file="ledger", sheet="sheet"), plain), value, entry)
        elif plain in _STATED and row["sheet"]:
            self._put((plain, "sheet"), row["sheet"].text, row["sheet"])
            self._put((plain, "cell"), entry.text, entry)
        elif row["sheet"]:
            path, value = _about_a_sheet(key, plain, entry)
            self._put((*self._table("sheets", row, name="sheet"), *path), value, entry)
        else:
            self._put((plain,), activity_of(entry.text) or entry.text if plain == "activity" else entry.text, entry)

    def _put(self, path: KeyPath, value: object, entry: Entry) -> None:
        self.lines.append(Line(path, value, entry.cell))

    def _table(self, kind: str, row: Row, **columns: str) -> KeyPath:
        """Rows with the same sheet, ledger and activity form one table."""
        entries = {key: row[heading] for key, heading in (columns | {"activity": "activity"}).items() if row[heading]}
        values = {
            key: activity_of(own.text) or own.text if key == "activity" else own.text for key, own in entries.items()
        }
        identity = (kind, *values, *values.values())
        if identity not in self._paths:
            self._paths[identity] = path = (kind, self._counts[kind])
            self._counts[kind] += 1
            self.lines += [Line((*path, key), values[key], entries[key].cell, is_heading=True) for key in entries]
        return self._paths[identity]


def _about_a_sheet(key: str, plain: str, entry: Entry) -> tuple[KeyPath, object]:
    """A year has a column, a code has a row or a label, and a code with a year has a cell."""
    if plain in _SHEET_KEYS:
        return (plain,), listed(entry) if plain == "negate" else scalar(entry)
    if re.fullmatch("(19|20)[0-9]{2}", key):
        return ("years", key), entry.text
    if found := re.fullmatch(r"(\S+)\s+((?:19|20)[0-9]{2})", key):
        return ("cells", found[1], found[2]), entry.text
    return ("rows", key), scalar(entry)


def settings_lines(sheet: Sheet | None, faults: Faults) -> list[Line]:
    """A key is as in a settings file. A rule's id alone stands for its severity."""
    lines = []
    for row in (row for row in rows_of(sheet, ("key", "value"), (), faults) if row["value"]):
        with faults.noting(row["value"].cell):
            key = row["key"].text.lower()
            path = ("severities", key) if key in rules() else key_path(key)
            if path[0] not in ("tolerances", "severities") or len(path) != 2:
                raise unknown(tr("key"), key, [*(f"tolerances.{own}" for own in ("sum", "claim", "jump")), *rules()])
            value = meaning("severities", row["value"].value) or scalar(row["value"])
            lines.append(Line(path, value, row["value"].cell))
    return lines
