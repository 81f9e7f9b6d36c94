"""The rows of a long text file, kept as packed bytes and the place of each cell. A string a cell is too dear."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from excel_bridge.file_formats.packing import CELL_END, ROW_END

MARGIN = 64  # the bytes of a cell that are looked at in bulk. As many follow the text
LOWER_CASE = 0x20
_BATCH_BYTES = 2**17


class PackedRows(Sequence[list[str]]):
    def __init__(self, pieces: Iterable[bytes]) -> None:
        self.data = bytearray()
        # Where each cell starts in the data, and which cell is each row's first. Both go one past the end.
        self._starts, self._firsts = array("i", [0]), array("i", [0])
        for piece in pieces:
            packed = np.frombuffer(piece, np.uint8)
            ends = np.flatnonzero(packed <= ord(ROW_END))
            row_ends = np.flatnonzero(packed[ends] == ord(ROW_END))
            self._firsts.frombytes((row_ends + len(self._starts)).astype(np.intc).tobytes())
            self._starts.frombytes((ends + len(self.data) + 1).astype(np.intc).tobytes())
            self.data += piece
        self.data += bytes(MARGIN)
        self._found: dict[tuple[str, ...], tuple[Any, Any]] = {}

    def __len__(self) -> int:
        return len(self._firsts) - 1

    def __iter__(self) -> Iterator[list[str]]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return [self[own] for own in range(len(self))[row]]
        row += len(self) if row < 0 else 0
        line = self.data[self._starts[self._firsts[row]] : self._starts[self._firsts[row + 1]] - 1]
        return line.decode().split(CELL_END) if line else []

    def value(self, row: int, column: int) -> str | None:
        cells = self[row] if 0 <= row < len(self._firsts) - 1 else ()
        return cells[column] if 0 <= column < len(cells) else None

    def spans(self, column: int, rows: Sequence[int]) -> tuple[Any, Any]:
        """Where the column's cell starts in each row, and its size: -1 if the row is too short to have one."""
        wanted = slice(rows.start, rows.stop, rows.step) if isinstance(rows, range) else np.asarray(rows, np.intp)
        firsts, all_starts = np.asarray(self._firsts), np.asarray(self._starts)
        first, last = firsts[:-1][wanted], firsts[1:][wanted] - 1
        cells = np.minimum(first + column, last).astype(np.intp)
        starts = all_starts[cells]
        sizes = all_starts[1:][cells] - starts - 1
        sizes[(first + column > last) | ((first == last) & (sizes == 0))] = -1
        return starts, sizes

    def find(self, hints: tuple[str, ...]) -> tuple[Any, Any]:
        """The rows and columns of at least the cells that hold one of these ASCII texts, in either case."""
        if hints not in self._found:
            text, places = np.frombuffer(self.data, np.uint8), [np.zeros(0, np.intp)]
            for start in range(0, len(text) - MARGIN, _BATCH_BYTES):
                lower = text[start : start + _BATCH_BYTES + MARGIN] | LOWER_CASE
                places += [start + _places_of(hint, lower) for hint in hints]
            cells = np.searchsorted(self._starts, np.concatenate(places).astype(np.intc), "right") - 1
            rows = np.searchsorted(self._firsts, cells.astype(np.intc), "right") - 1
            self._found[hints] = rows, cells - np.asarray(self._firsts)[rows]
        return self._found[hints]


def _places_of(hint: str, lower: Any) -> Any:
    fits = np.ones(len(lower) - MARGIN, bool)
    for at, byte in enumerate(hint.encode()[:MARGIN]):
        fits &= lower[at : at + len(fits)] == byte | LOWER_CASE
        if not fits.any():
            return np.zeros(0, np.intp)
    return np.flatnonzero(fits)
