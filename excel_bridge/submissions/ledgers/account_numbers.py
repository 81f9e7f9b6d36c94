"""Account numbers by the column, kept as integers. A string for each is too dear in a long ledger."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import add, floordiv
from typing import Any

from excel_bridge.submissions.ledgers.coded import Coded
from excel_bridge.submissions.ledgers.vectors import Ints, each, highest, products, ranked, take, total


def _written(value: int, length: int) -> str:
    return str(value).zfill(length) if length else ""


@dataclass(frozen=True, eq=False)
class Numbers(Sequence[str]):
    values: Ints
    lengths: Ints  # with any zeros in front; 0 where there is no number

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, line: Any) -> Any:
        return _written(self.values[line], self.lengths[line])

    def __iter__(self) -> Iterator[str]:
        return map(_written, self.values, self.lengths)

    @property
    def columns(self) -> tuple[Ints, Ints]:
        return self.values, self.lengths

    def take(self, lines: Ints) -> "Numbers":
        return Numbers(take(self.values, lines), take(self.lengths, lines))

    @cached_property
    def longest(self) -> int:
        return highest(self.lengths)

    @cached_property
    def _scales(self) -> list[int]:
        return [10 ** (self.longest - length) * (self.longest + 1) for length in range(self.longest + 1)]

    @cached_property
    def _keys(self) -> Ints:
        """They rise as a chart of accounts does: 2, 21, 210, 22."""
        return each(add, products(self.values, take(self._scales, self.lengths)), self.lengths)

    def coded(self) -> "AccountNumbers":
        firsts, codes = ranked(self._keys)
        return AccountNumbers(self.take(firsts), codes)

    def cut(self, lengths: Ints) -> "Numbers":
        """The first digits of each, as many as given or as it has."""
        excess = each(lambda own, wanted: (own - wanted) * (own > wanted), self.lengths, lengths)
        values = each(floordiv, self.values, take([10**n for n in range(self.longest + 1)], excess))
        return Numbers(values, each(lambda own, less: own - less, self.lengths, excess))

    def span(self, stem: str) -> range:
        """Of numbers in the order of a chart, those that start with the stem."""
        if len(stem) > self.longest:
            return range(0)
        value, scale = int(stem), self._scales[len(stem)]
        return range(bisect_left(self._keys, value * scale + len(stem)), bisect_left(self._keys, (value + 1) * scale))


@dataclass(frozen=True, eq=False)
class AccountNumbers(Coded[str]):
    distinct: Numbers  # in the order of a chart of accounts

    def unpadded(self) -> tuple["AccountNumbers", int]:
        """SAP fills a number out with zeros in front. In other ledgers a zero in front means class 0.

        With the numbers comes the length to which they were filled out, or 0.
        """
        numbers, longest = self.distinct, self.distinct.longest
        if not (with_zero := numbers.span("0")):
            return self, 0
        is_full = each(lambda length: length == longest, numbers.lengths)
        full, long = total(is_full), total(each(lambda length: length > 3, numbers.lengths))
        if 2 * full < long or total(is_full, with_zero) < 0.8 * full:
            return self, 0
        powers = [10**n for n in range(1, len(str(highest(numbers.values))))]
        lengths = each(lambda value, old: sum((value >= own for own in powers), 1 * (old > 0)), *numbers.columns)
        bare = Numbers(numbers.values, lengths).coded()
        return AccountNumbers(bare.distinct, take(bare.codes, self.codes)), longest
