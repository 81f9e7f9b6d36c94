"""The sheet Dossier: keys with their values."""

import re
from collections import Counter

from excel_bridge.decisions.decision import Decision
from excel_bridge.dossier.entries import Entry, entry_at
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.words import FORMAT, all_said, meaning, said
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import Sheet, text_of

_LONGEST_VALUE = 40  # a longer text is a line of help


class Head:
    def __init__(self, sheet: Sheet, faults: Faults) -> None:
        self._sheet, self._faults = sheet, faults
        self._entries: dict[str, Entry] = {}
        self._strays: list[Entry] = []
        self._repeats: list[Entry] = []
        self._misplaced: list[Entry] = []
        filled = list(sheet.filled(range(len(sheet.rows))))
        columns = Counter(column for _, column, value in filled if meaning("keys", value))
        for row, column, value in (own for own in filled if columns and own[1] == columns.most_common(1)[0][0]):
            entry, key = entry_at(sheet, *sheet.beside(row, column)), meaning("keys", value)
            if not key:
                if entry and meaning("columns", entry.content) != "value":
                    self._strays.append(entry_at(sheet, row, column))
            elif entry and self._entries.get(key):
                self._repeats += [entry] * (entry.content != self._entries[key].content)
            elif not self._entries.get(key):
                self._entries[key] = entry
                beside = entry_at(sheet, row, entry.cell.column + 1)
                self._misplaced += [beside] * (not entry and 0 < len(text_of(beside.content)) <= _LONGEST_VALUE)

    def __getitem__(self, key: str) -> Entry:
        return self._entries.get(key, Entry(self._sheet.cell(0, 0)))

    def check(self) -> None:
        """Apart from reading, since the sheet itself says in which language faults are worded."""
        for stray in self._strays:
            self._faults.add(stray.cell, unknown(tr("key"), text_of(stray.content), all_said("keys")))
        for beside in self._misplaced:
            self._faults.warn(beside.cell, tr("This value is not used. Enter it right beside its key."))
        for repeat in self._repeats:
            self._faults.add(repeat.cell, tr("This key has another value further up. Keep one."))
        if self["language"] and not self.language:
            wrong = text_of(self["language"].content)
            self._faults.add(self["language"].cell, unknown(tr("language"), wrong, all_said("languages")))

    def check_format(self) -> None:
        with self._faults.noting(self["format"].cell):
            if self["format"].text not in ("", *map(str, range(1, FORMAT + 1))):
                raise WaccError(
                    tr("This release reads dossiers up to format {newest}. Install a newer one.", newest=FORMAT)
                )

    @property
    def language(self) -> str | None:
        return meaning("languages", self["language"].content)

    def text(self, key: str) -> str:
        with self._faults.noting(self[key].cell):
            return self[key].text
        return ""

    def switch(self, key: str) -> bool:
        text = self.text(key)
        if text and meaning("answers", text) is None:
            yes, no = all_said("answers")
            self._faults.add(self[key].cell, tr("Write {yes} or {no}, not '{text}'.", yes=yes, no=no, text=text))
        return meaning("answers", text) == "yes"

    def year(self, decision: Decision) -> int | None:
        """None for the whole period. A blank is the decision's own default, as it is in a command."""
        text = self.text("years")
        if meaning("years", text) or re.fullmatch(rf"{decision.years[0]} ?[-–] ?{decision.years[-1]}", text):
            return None
        with self._faults.noting(self["years"].cell):
            if text and not text.isdecimal():
                choices = ", ".join([said("years", "all"), *map(str, decision.years)])
                raise WaccError(tr("'{text}' is no tariff year. Choose from: {choices}.", text=text, choices=choices))
            return decision.year(int(text) if text else None)
        return None
