"""A column that keeps each distinct value once, so that what follows from a value is worked out once too."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Generic, TypeVar

from excel_bridge.submissions.ledgers.vectors import Ints, having, replaced, take

T = TypeVar("T", bound=Hashable)
U = TypeVar("U", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Coded(Generic[T]):
    distinct: Sequence[T]
    codes: Ints  # for each line, the position of its value in `distinct`

    def __getitem__(self, line: int) -> T:
        return self.distinct[self.codes[line]]

    def __iter__(self) -> Iterator[T]:
        return map(self.distinct.__getitem__, self.codes)

    def __len__(self) -> int:
        return len(self.codes)

    def each(self, fact: Callable[[T], int]) -> Ints:
        """A small number for each line."""
        return take(array("i", map(fact, self.distinct)), self.codes)

    def where(self, lines: Ints, test: Callable[[T], object]) -> Ints:
        flags = array("b", map(bool, map(test, self.distinct)))
        return having(lines, take(flags, self.codes)) if any(flags) else []

    def map(self, change: Callable[[T], U]) -> "Coded[U]":
        return coded(map(change, self.distinct)).take(self.codes)

    def take(self, lines: Ints) -> "Coded[T]":
        return Coded(self.distinct, take(self.codes, lines))

    def with_(self, changes: Mapping[int, T]) -> "Coded[T]":
        """With other values on some lines."""
        if not changes:
            return self
        both = coded([*self.distinct, *changes.values()])
        return Coded(both.distinct, replaced(self.codes, list(changes), both.codes[len(self.distinct) :]))


def coded(values: Iterable[T]) -> Coded[T]:
    numbers: dict[T, int] = defaultdict(count().__next__)
    codes = array("i", map(numbers.__getitem__, values))
    return Coded(list(numbers), codes)
