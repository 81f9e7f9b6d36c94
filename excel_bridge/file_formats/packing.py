"""CSV text to packed bytes: UTF-8 without its quotes, and with one control byte after each cell."""

import csv
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

CELL_END, ROW_END = "\0", "\1"  # a file that holds either is not packed
_MOST_SPACES, _BATCH_ROWS = 200, 256

Flags = NDArray[np.bool_]


class Irregular(Exception):
    """Text that only the csv module splits rightly, such as a quote in the middle of a cell."""


def pack_rows(rows: Iterator[list[str]]) -> Iterator[bytes]:
    while lines := list(map(CELL_END.join, islice(rows, _BATCH_ROWS))):
        yield (ROW_END.join(lines) + ROW_END).encode()


def pack_lines(pieces: Iterable[str], separator: str) -> Iterator[bytes]:
    """What `pack_rows` makes of the csv module's rows, several times as fast. A piece holds whole rows."""
    for piece in pieces:
        if len(piece) > csv.field_size_limit() or separator not in "\t;|,":
            raise Irregular
        yield _pack(piece if piece.endswith(("\r", "\n")) else piece + "\n", separator)


def _after(flags: Flags) -> Flags:
    return np.concatenate(([False], flags[:-1]))


def _pack(piece: str, separator: str) -> bytes:
    text = np.frombuffer(piece.encode(), np.uint8)
    quotes = text == ord('"')
    # From an opening quote up to its closing one.
    quoted = np.logical_xor.accumulate(quotes) if '"' in piece else quotes
    returns, feeds = (text == ord("\r")) & ~quoted, (text == ord("\n")) & ~quoted
    ends = returns | feeds | ((text == ord(separator)) & ~quoted)
    starts = _after(ends)
    starts[0] = True
    dropped = feeds & _after(returns)
    if separator != "\t":
        padding = _padding(text == ord(" "), starts)
        dropped |= padding
        starts |= _after(padding)
    doubled = quotes & _after(quotes & ~quoted)
    if quoted[-1] or (quotes & quoted & ~starts & ~doubled).any():
        raise Irregular
    dropped |= quotes & ~doubled
    packed = text * ~ends + (returns | feeds)
    return bytes((packed[~dropped] if dropped.any() else packed).data)


def _padding(spaces: Flags, starts: Flags) -> Flags:
    """The spaces with which cells start."""
    found = latest = spaces & starts
    for _ in range(_MOST_SPACES):
        if not latest.any():
            return found
        latest = spaces & _after(latest)
        found = found | latest
    raise Irregular
