"""Every call that the macros make into xlwings."""

from pathlib import Path
from typing import Any

import xlwings

from excel_bridge.excel.new_sheet import NewSheet

ADDIN = "wacc.xlam"


class Desktop:
    """The workbook from which a macro was started. Dialogs are Excel's own, through our VBA, on both systems."""

    def __init__(self, from_addin: bool) -> None:
        self._book = xlwings.Book.caller()
        self._from_addin = from_addin

    def _vba(self, name: str, *arguments: str) -> Any:
        macro = self._book.app.macro(f"'{ADDIN}'!{name}") if self._from_addin else self._book.macro(name)
        return macro(*arguments)

    @property
    def name(self) -> str:
        return str(self._book.name)

    @property
    def location(self) -> Path | None:
        """None for a workbook that was never saved, or whose OneDrive address has no local copy."""
        try:
            path = Path(self._book.fullname)
        except Exception:
            return None
        return path if path.is_absolute() and path.is_file() else None

    @property
    def sheet_names(self) -> list[str]:
        return list(self._book.sheet_names)

    def save_copy(self) -> Path:
        """What is on screen now, in a temporary file."""
        return Path(self._vba("WaccSaveCopy"))

    def ask_text(self, prompt: str, default: str) -> str | None:
        answer = self._vba("WaccAskText", prompt, default)
        return answer[1:].strip() if answer else None  # VBA puts a mark first, to tell an empty answer from Cancel

    def ask_file(self, title: str) -> Path | None:
        return Path(answer) if (answer := self._vba("WaccAskFile", title)) else None

    def ask_new_file(self, title: str, suggestion: str) -> Path | None:
        return Path(answer) if (answer := self._vba("WaccAskNewFile", title, suggestion)) else None

    def confirm(self, question: str) -> bool:
        return bool(self._vba("WaccConfirm", question))

    def tell(self, message: str) -> None:
        self._vba("WaccTell", message)

    def open(self, path: Path) -> None:
        self._book.app.books.open(str(path))

    def add_sheet(self, new: NewSheet) -> None:
        sheet = self._book.sheets.add(name=new.title, after=self._book.sheets[len(self._book.sheets) - 1])
        sheet.range((1, 1), (len(new.rows), len(new.widths))).formula = new.entries()
        sheet.range((1, 1), (1, len(new.widths))).font.bold = True
        for column, width in enumerate(new.widths, 1):
            sheet.range((1, column)).column_width = width
        for at, shown in new.number_formats.items():
            sheet.range(at).number_format = shown
        for at, colour in new.colours.items():
            sheet.range(at).color = "#" + colour
        sheet.activate()
