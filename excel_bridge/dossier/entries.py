"""What a cell of a dossier holds."""

from decimal import Decimal
from typing import NamedTuple

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.numbers import from_float, plain
from excel_bridge.file_formats.grid import NO_RESULT, Broken, Cell, Sheet, is_blank, text_of


class Entry(NamedTuple):
    """A cell with what it holds."""

    cell: Cell
    content: object = None
    is_percentage: bool = False

    def __bool__(self) -> bool:
        return not is_blank(self.content)

    @property
    def value(self) -> object:
        if self.content == NO_RESULT:
            raise WaccError(tr("This formula has no stored result. Open the dossier in Excel and save it."))
        if isinstance(self.content, Broken):
            raise WaccError(tr("This cell shows {error}. Correct it, or empty it.", error=self.content.shown))
        return self.content.strip() if isinstance(self.content, str) else self.content

    @property
    def text(self) -> str:
        return text_of(self.value)

    @property
    def as_shown(self) -> object:
        """A cell that shows 30% leaves no doubt, as a bare 0.3 can."""
        if self.is_percentage and isinstance(self.value, int | float) and not isinstance(self.value, bool):
            return f"{plain(from_float(float(self.value)) * Decimal(100))}%"
        return self.value


def entry_at(sheet: Sheet, row: int, column: int) -> Entry:
    return Entry(sheet.cell(row, column), sheet.heading(row, column), (row, column) in sheet.percentages)
