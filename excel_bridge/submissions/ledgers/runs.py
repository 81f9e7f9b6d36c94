"""Whether an amount is the sum of neighbouring lines, or of the accounts under a number."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from math import gcd

from excel_bridge.submissions.ledgers.table import STEPS_A_CENT, Table
from excel_bridge.submissions.ledgers.vectors import Ints, counts_by, each, order, rising, running, sums_by, take

HALF_CENT = STEPS_A_CENT // 2
UNLIKELY = 0.01  # a match that chance gives more often than this proves nothing


def same(one: int, other: int) -> bool:
    return abs(one - other) < HALF_CENT


def in_cents(steps: int) -> int:
    return (steps + HALF_CENT) // STEPS_A_CENT


def near(steps: int) -> Iterator[int]:
    """Keys by which to look up an amount, so that rounding below the cent does not hide it."""
    yield (cents := in_cents(steps))
    if steps % STEPS_A_CENT:
        yield from (cents - 1, cents + 1)


def grain_of(steps: int) -> int:
    """How round an amount is: 500 euros for 1,500.00, and at least a cent."""
    return gcd(in_cents(steps), 10**12) * STEPS_A_CENT


def stem_of(number: str) -> str:
    """What the accounts under a total's number start with: 21 for 21, 210000 or 219999."""
    return number.rstrip("0").rstrip("9") or number[:1]


class LeafSums:
    """Sums over the leaves: the lines that are accounts, not totals."""

    def __init__(self, table: Table, leaves: Ints, values: Ints) -> None:
        self._table, self._leaves, self._values = table, leaves, values

    @cached_property
    def _in_chart_order(self) -> tuple[Ints, Ints]:
        """The running count of lines, and the running sum, over the account numbers from the lowest up."""
        accounts, size = self._table.accounts, len(self._table.accounts.distinct)
        codes = take(accounts.codes, self._leaves)
        return running(counts_by(codes, size)), running(sums_by(codes, take(self._values, self._leaves), size))

    def under(self, stem: str) -> int | None:
        span, (counts, sums) = self._table.accounts.distinct.span(stem), self._in_chart_order
        return sums[span.stop] - sums[span.start] if counts[span.stop] > counts[span.start] else None

    @cached_property
    def _running(self) -> Ints:
        return running(take(self._values, self._leaves))

    @cached_property
    def _rising_cents(self) -> Ints:
        return rising(each(in_cents, self._running))

    @cached_property
    def _positions(self) -> Ints:
        """Of the rising cents. Where nothing is a total, they are never needed."""
        return order(each(in_cents, self._running))

    def _reaching(self, cents: int) -> Ints:
        """The positions at which the running sum has this amount."""
        start = bisect_left(self._rising_cents, cents)
        if start == len(self._rising_cents) or self._rising_cents[start] != cents:
            return ()
        return self._positions[start : bisect_right(self._rising_cents, cents, start)]

    def between(self, first: int, end: int) -> int:
        return self._running[bisect_left(self._leaves, end)] - self._running[bisect_left(self._leaves, first)]

    def chance(self, line: int, value: int) -> float:
        """How many runs beside the line are bound to have this value, going by those that come near it."""
        cents, here = self._rising_cents, in_cents(self._running[bisect_left(self._leaves, line)])
        reach = 2 * max(abs(in_cents(value)), 1)
        nearby = bisect_right(cents, here + reach) - bisect_left(cents, here - reach)
        return nearby * in_cents(grain_of(value)) / reach

    def runs(self, line: int, value: int) -> Iterator[list[int]]:
        """The first and last line of each run, just above or just below, that adds up to the value."""
        position = bisect_left(self._leaves, line)
        for cents in near(self._running[position] - value):
            if (found := self._reaching(cents)) and found[0] < position:
                is_single = same(self._values[self._leaves[position - 1]], value)
                yield self._ends(position - 1 if is_single else found[0], position)
        for cents in near(self._running[position] + value):
            if (found := self._reaching(cents)) and found[-1] > position:
                is_single = same(self._values[self._leaves[position]], value)
                yield self._ends(position, position + 1 if is_single else found[-1])

    def _ends(self, start: int, end: int) -> list[int]:
        return sorted({self._leaves[start], self._leaves[end - 1]})
