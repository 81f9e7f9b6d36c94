"""A file as sheets of plain values, whatever its format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

Position = tuple[int, int]  # row and column, from 0


class Broken(NamedTuple):
    """A cell that shows an error, or a formula whose result was never stored."""

    shown: str


NO_RESULT = Broken("=")


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1


def position(address: str) -> Position | None:
    found = re.fullmatch(r"\$?([A-Za-z]{1,3})\$?([1-9][0-9]*)", address.strip())
    return (int(found[2]) - 1, column_number(found[1])) if found else None


def sample_of(rows: Sequence[int], size: int = 400) -> list[int]:
    """The first rows, and as many spread over the rest."""
    rest = rows[size:]
    return [*rows[:size], *rest[:: len(rest) // size + 1]]


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def text_of(value: object) -> str:
    """A cell as a person would read it out."""
    if isinstance(value, Broken):
        return value.shown
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


class Cell(NamedTuple):
    file: str
    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"

    def place(self, within: str | None = None) -> str:
        """'book.xlsx, Gas!B2' in any language, without the file if that is `within`. A csv file has no sheets."""
        stem, _, suffix = self.file.rpartition(".")
        local = self.address if stem == self.sheet and suffix.lower() in ("csv", "tsv") else str(self)
        return local if self.file in ("", within) else f"{self.file}, {local}"


def cell_at(sheet: str, row: int, column: int, file: str = "") -> Cell:
    """By Excel's numbers, which start at 1."""
    return Cell(file, sheet, row - 1, column - 1)


@dataclass
class Sheet:
    file: str
    name: str
    rows: list[list[object]] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    formulas: dict[Position, str] = field(default_factory=dict)
    percentages: set[Position] = field(default_factory=set)  # cells formatted as such, where the reader can tell
    merged: list[tuple[Position, Position]] = field(default_factory=list)

    def value(self, row: int, column: int) -> object:
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return None

    def column(self, column: int, rows: Sequence[int]) -> Sequence[object]:
        """Its cells in some rising rows."""
        return [cells[column] if column < len(cells) else None for cells in map(self.rows.__getitem__, rows)]

    def texts(self, column: int, rows: Sequence[int]) -> Sequence[str]:
        return [value.strip() if type(value) is str else text_of(value) for value in self.column(column, rows)]

    def heading(self, row: int, column: int) -> object:
        """The value that a cell shows, which for a merged cell is that of its first corner."""
        for (top, left), (bottom, right) in self.merged:
            if top <= row <= bottom and left <= column <= right:
                return self.value(top, left)
        return self.value(row, column)

    def put(self, row: int, column: int, value: object) -> None:
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row].extend([None] * (column + 1 - len(self.rows[row])))
        self.rows[row][column] = value

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.file, self.name, row, column)

    def beside(self, row: int, column: int) -> Position:
        """Where a key's value stands: after its cell, or after the merged cells that hold it."""
        return row, next((end for start, (_, end) in self.merged if start == (row, column)), column) + 1

    def in_row(self, row: int) -> list[tuple[int, object]]:
        """The columns that are filled, with their values."""
        return [(column, value) for _, column, value in self.filled(range(row, row + 1))]

    def filled(self, rows: range) -> Iterator[tuple[int, int, object]]:
        for row in range(max(rows.start, 0), min(rows.stop, len(self.rows))):
            yield from ((row, column, value) for column, value in enumerate(self.rows[row]) if not is_blank(value))


class TurnedSheet(Sheet):
    """A sheet with rows and columns exchanged, whose cells keep their real addresses."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet.file, sheet.name, [list(cells) for cells in zip_longest(*sheet.rows)], sheet.hidden)
        self.percentages = {(column, row) for row, column in sheet.percentages}
        self.merged = [((left, top), (right, bottom)) for (top, left), (bottom, right) in sheet.merged]

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.file, self.name, column, row)


@dataclass
class Book:
    path: Path
    kind: str  # xlsx, xlsb, xls, ods, csv, list, html, xml or xbrl
    checksum: str
    sheets: list[Sheet]
    encoding: str | None = None
    separator: str | None = None
