"""A column of cells as account numbers, with the names that share their cells."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from excel_bridge.file_formats.grid import sample_of
from excel_bridge.submissions.ledgers.account_numbers import Numbers
from excel_bridge.submissions.ledgers.bulk import is_packed, shapes_of
from excel_bridge.submissions.ledgers.cells import Account, account_in
from excel_bridge.submissions.ledgers.vectors import Ints, compact, each, replaced, take, where

if TYPE_CHECKING:
    from excel_bridge.file_formats.packed import PackedCells

_JOINT = "[-./_]"
_SEGMENTED = re.compile(rf"\s*([0-9]+(?:{_JOINT}[0-9]+)+)(.*)")
_SAMPLE, _MOST_SEGMENTS = 2500, 8
# The shapes, up to a name's initial, that say which digits are the number, whatever those digits are.
_INITIAL = rb"(?:[A-Za-z]|\xc3.)"
_PLAIN = re.compile(rb"[ '\[]*(?:9+(?:\.9{3,})*|9{4,}-9{1,3})\]? *(?:(?:[-:|] +)?%b)?|" % _INITIAL)
_PLAIN_SEGMENTS = re.compile(rb" *9+(?:[-./_]9+)+[-:| ]*%b?" % _INITIAL)

_Reader = Callable[[object], Account | None]


@dataclass(frozen=True, eq=False)
class Names(Sequence[str]):
    """Read as they are asked for, which few are."""

    cells: Sequence[object]
    read: _Reader
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, line: Any) -> Any:
        return found.name if (found := self.read(self.cells[self.rows[line]])) else ""

    def take(self, lines: Ints) -> "Names":
        return Names(self.cells, self.read, take(self.rows, lines))


@dataclass(frozen=True)
class AccountColumn:
    numbers: Numbers  # empty for a cell that holds no account
    names: Names

    def lacking(self, rows: range) -> Ints:
        return where(rows, lambda length: length == 0, self.numbers.lengths)


def accounts_in(cells: Sequence[object]) -> AccountColumn:
    """In `01-000-230000-0000` the account is the segment that runs over the classes."""
    segment = _account_segment(cells)
    read = account_in if segment is None else partial(_segment_in, segment)
    numbers = _by_shape(cells, read, segment) if is_packed(cells) else _one_by_one(cells, read)
    return AccountColumn(numbers, Names(cells, read, range(len(cells))))


def _one_by_one(cells: Iterable[object], read: _Reader) -> Numbers:
    numbers = [found.number if found else "" for found in map(read, cells)]
    return Numbers(compact([int(number or 0) for number in numbers]), compact(list(map(len, numbers))))


def _by_shape(cells: "PackedCells", read: _Reader, segment: int | None) -> Numbers:
    shapes, values = shapes_of(cells.up_to_words())
    places = [_digits_of(shape, segment) for shape in shapes.distinct]
    lengths = take([len(own) if own is not None else -1 for own in places], shapes.codes)
    if segment is not None:
        below, above = [10**own.start if own else 1 for own in places], [10**own.stop if own else 1 for own in places]
        values = each(lambda own, a, b: own % a // b, values, take(above, shapes.codes), take(below, shapes.codes))
    odd = where(range(len(cells)), lambda length: length < 0, lengths)
    examples, codes = cells.pick(odd).kinds()
    others = _one_by_one(examples, read).take(codes)
    return Numbers(replaced(values, odd, others.values), replaced(lengths, odd, others.lengths))


def _digits_of(shape: bytes, segment: int | None) -> range | None:
    """Which digits, counted from the last, are the account. None if the shape does not tell."""
    if segment is None:
        return range(shape.count(b"9")) if _PLAIN.fullmatch(shape) else None
    sizes = list(map(len, re.findall(b"9+", shape)))
    is_plain = _PLAIN_SEGMENTS.fullmatch(shape) and len(sizes) > segment
    return range(sum(sizes[segment + 1 :]), sum(sizes[segment:])) if is_plain else None


def _segment_in(position: int, value: object) -> Account | None:
    found = _SEGMENTED.match(value) if isinstance(value, str) else None
    parts = re.split(_JOINT, found[1]) if found else []
    if found and len(parts) > position and account_in(parts[position]):
        return Account(parts[position], found[2].strip("-–:| "))
    return account_in(value)


def _account_segment(cells: Sequence[object]) -> int | None:
    texts = [value for line in sample_of(range(len(cells)), _SAMPLE) if isinstance(value := cells[line], str)]
    keys = [re.split(_JOINT, found[1]) for found in map(_SEGMENTED.match, texts) if found]
    variety = [len({key[n][0] for key in keys if len(key) > n and len(key[n]) > 2}) for n in range(_MOST_SEGMENTS)]
    if 2 * len(keys) < len(texts) or variety[0] > 2 or max(variety) < 3:
        return None
    return next(n for n, classes in enumerate(variety) if classes > 2)
