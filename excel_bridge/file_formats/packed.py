"""A sheet over packed rows. Its columns tell much of all their cells without making a string of each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple, Self, cast

import numpy as np

from excel_bridge.file_formats.grid import Sheet
from excel_bridge.file_formats.packed_rows import LOWER_CASE, MARGIN, PackedRows

_BATCH = 2**14  # cells, so that the work stays in the processor's cache
_SLOT_BITS = 16
_HASHERS = np.array([pow(0x9E3779B97F4A7C15, n + 1, 2**64) for n in range(MARGIN // 8)], np.uint64)


class PackedSheet(Sheet):
    """It reads like any sheet, and cannot be changed."""

    def __init__(self, file: str, name: str, pieces: Iterable[bytes]) -> None:
        self._packed = PackedRows(pieces)
        super().__init__(file, name, cast(list[list[object]], self._packed))

    def value(self, row: int, column: int) -> object:
        return self._packed.value(row, column)

    def column(self, column: int, rows: Sequence[int]) -> Sequence[object]:
        return PackedCells(self._packed, column, rows)

    def texts(self, column: int, rows: Sequence[int]) -> Sequence[str]:
        return PackedCells(self._packed, column, rows, as_texts=True)


class Kinds(NamedTuple):
    """Cells that are alike. One kind may have several examples."""

    examples: "PackedCells"
    codes: Sequence[int]  # for each cell, the position of its example


@dataclass(frozen=True, eq=False)
class PackedCells(Sequence[Any]):
    packed: PackedRows
    column: int
    rows: Sequence[int]  # rising
    as_texts: bool = False  # as `text_of` gives them
    stops_at_words: bool = False  # see `up_to_words`

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, line: Any) -> Any:
        if isinstance(line, slice):
            return replace(self, rows=self.rows[line])
        value = self.packed.value(self.rows[line], self.column)
        return (value or "").strip() if self.as_texts else value

    def __iter__(self) -> Iterator[Any]:
        cells = chain.from_iterable(batch.unpacked() for _, batch in self._batches())
        return (own.strip() if own else "" for own in cells) if self.as_texts else cells

    def _batches(self) -> Iterator[tuple[slice, "_Batch"]]:
        for lines in (slice(start, start + _BATCH) for start in range(0, len(self), _BATCH)):
            batch = _Batch(self.packed.data, *self.packed.spans(self.column, self.rows[lines]))
            yield lines, batch.up_to_words() if self.stops_at_words else batch

    def _row_array(self) -> Any:
        rows = self.rows
        return np.arange(rows.start, rows.stop, rows.step) if isinstance(rows, range) else np.asarray(rows, np.intp)

    def pick(self, lines: Sequence[int]) -> Self:
        return replace(self, rows=self._row_array()[np.asarray(lines, np.intp)].data if len(lines) else ())

    def up_to_words(self) -> Self:
        """In `kinds` and `shapes`, a cell then ends with the first of any three Latin letters in a row."""
        return replace(self, stops_at_words=True)

    def has_any(self) -> bool:
        return any(batch.sizes.max() > 0 for _, batch in self._batches())

    def containing(self, hints: tuple[str, ...]) -> Sequence[int]:
        """At least the lines that hold one of these ASCII texts, in either case."""
        rows, columns = self.packed.find(hints)
        flags = np.zeros(len(self.packed), bool)
        flags[rows[columns == self.column]] = True
        return np.flatnonzero(flags[self._row_array()]).data if flags.any() else ()

    def kinds(self) -> Kinds:
        """Cells with the same text."""
        return self._kinds((lines, batch.firsts(batch.grid())) for lines, batch in self._batches())

    def shapes(self) -> tuple[Kinds, Sequence[int]]:
        """Cells that differ only in which digits they have, and each cell's digits as one number.

        That number means nothing for a cell of more than `MARGIN` bytes or 18 digits.
        """
        numbers = np.zeros(len(self), np.int64)

        def read(lines: slice, batch: _Batch) -> tuple[slice, Any]:
            digits = (grid := batch.grid()) - np.uint8(ord("0"))
            is_digit = (digits < 10).view(np.uint8)
            digits *= is_digit
            number, shifts = numbers[lines], is_digit * np.uint8(9) + np.uint8(1)
            pairs = digits[:, ::2] * shifts[:, 1::2] + digits[:, 1::2]  # two digits still fit in a byte
            for shift, pair in zip((shifts[:, ::2] * shifts[:, 1::2]).T, pairs.T, strict=True):
                number *= shift
                number += pair
            return lines, batch.firsts(grid - digits)

        return self._kinds(read(*own) for own in self._batches()), numbers.data

    def _kinds(self, firsts_by_batch: Iterable[tuple[slice, Any]]) -> Kinds:
        examples, codes, count = [np.zeros(0, np.intp)], np.empty(len(self), np.int32), 0
        for lines, firsts in firsts_by_batch:
            own, numbers = np.flatnonzero(firsts == np.arange(len(firsts))), np.empty(len(firsts), np.int32)
            numbers[own] = np.arange(count, count := count + len(own))
            codes[lines] = numbers[firsts]
            examples.append(lines.start + own)
        return Kinds(self.pick(np.concatenate(examples).data), codes.data)


class _Batch(NamedTuple):
    data: bytearray
    starts: Any
    sizes: Any  # -1 for a cell that its row lacks

    def unpacked(self) -> list[Any]:
        spans = zip(self.starts.tolist(), self.sizes.tolist(), strict=True)
        return [None if size < 0 else self.data[start : start + size].decode() for start, size in spans]

    def grid(self) -> Any:
        """A row of bytes for each cell, filled out with zeros to whole words of eight."""
        sizes = self.sizes.clip(0, MARGIN)
        width = max(-(-int(sizes.max()) // 8) * 8, 8)
        windows: Any = np.ndarray(len(self.data) - width + 1, f"V{width}", self.data, strides=(1,))
        masks = np.tri(width + 1, width, -1, np.uint8) * np.uint8(255)
        return windows[self.starts].view(np.uint8).reshape(-1, width) & masks.take(sizes, axis=0)

    def up_to_words(self) -> Self:
        """In UTF-8 a letter with an accent is 0xC3 and a byte from 0x80 up to 0xC0. It counts for two."""
        flat = np.append(grid := self.grid(), np.zeros(2, np.uint8))
        starts = ((flat | LOWER_CASE) - np.uint8(ord("a")) < 26) | (flat == 0xC3)
        letters = starts | (flat - np.uint8(0x80) < 0x40)
        words = (starts[:-2] & letters[1:-1] & letters[2:]).reshape(grid.shape)
        words[:, -2:] = False
        if not words.any():
            return self
        first = words.argmax(axis=1)
        at = np.arange(0, grid.size, grid.shape[1]) + first
        return self._replace(sizes=np.where(words.ravel()[at], first + 1 + (flat[at] == 0xC3), self.sizes))

    def firsts(self, grid: Any) -> Any:
        """For each row of the grid an equal one: nearly always the first, and else itself."""
        words, lines = grid.view(np.uint64).T, np.arange(len(grid))
        hashes: Any = sum((own ^ own >> np.uint64(29)) * hasher for own, hasher in zip(words, _HASHERS, strict=False))
        slots = (hashes >> np.uint64(64 - _SLOT_BITS)).astype(np.intp)
        table = np.empty(2**_SLOT_BITS, np.intp)
        table[slots[::-1]] = lines[::-1]
        firsts = table[slots]
        is_equal = (self.sizes == self.sizes[firsts]) & (self.sizes <= MARGIN)
        for word in words:
            is_equal &= word == word[firsts]
        return np.where(is_equal, firsts, lines)
