"""Interval arithmetic: every value that printed, rounded inputs leave possible."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from excel_bridge.engine.arithmetic import COMMON_OPERATIONS, EXACT, Arithmetic


@dataclass(frozen=True)
class Interval:
    low: Decimal
    high: Decimal

    @classmethod
    def of(cls, value: "Interval | Decimal | int") -> "Interval":
        return value if isinstance(value, Interval) else cls(Decimal(value), Decimal(value))

    @classmethod
    def printed(cls, value: Decimal) -> "Interval":
        """All that rounds to a value, by the digits that it is written with."""
        half = Decimal(5).scaleb(int(value.as_tuple().exponent) - 1)
        return cls(value - half, value + half)

    def overlaps(self, other: "Interval") -> bool:
        return self.low < other.high and other.low < self.high

    def _corners(self, other: "Interval | int", operation: Callable[[Decimal, Decimal], Decimal]) -> "Interval":
        right = Interval.of(other)
        values = [operation(a, b) for a in (self.low, self.high) for b in (right.low, right.high)]
        return Interval(min(values), max(values))

    def __add__(self, other: "Interval | int") -> "Interval":
        return self._corners(other, operator.add)

    __radd__ = __add__

    def __sub__(self, other: "Interval") -> "Interval":
        return self._corners(other, operator.sub)

    def __mul__(self, other: "Interval") -> "Interval":
        return self._corners(other, operator.mul)

    def __truediv__(self, other: "Interval | int") -> "Interval":
        divisor = Interval.of(other)
        if divisor.low <= 0 <= divisor.high:
            raise ZeroDivisionError
        return self._corners(divisor, operator.truediv)

    def __pow__(self, other: "Interval") -> "Interval":
        ends = self._corners(other, operator.pow)
        if not self.low < 0 < self.high:
            return ends
        if other.low <= 0:
            raise ZeroDivisionError
        return Interval(min(ends.low, Decimal(0)), ends.high)


def _rising(name: str) -> Callable[..., Interval]:
    """An operation that never falls when an argument rises has its extremes at the ends."""
    exact = EXACT.operations[name]
    return lambda *values: Interval(exact(*(v.low for v in values)), exact(*(v.high for v in values)))


def _if_positive(test: Interval, then: Interval, otherwise: Interval) -> Interval:
    if test.low > 0 or test.high <= 0:
        return then if test.low > 0 else otherwise
    return Interval(min(then.low, otherwise.low), max(then.high, otherwise.high))


INTERVALS: Arithmetic[Interval] = Arithmetic(
    Interval.of,
    COMMON_OPERATIONS
    | {name: _rising(name) for name in ("MIN", "MAX", "MEDIAN", "ROUND", "CEILING")}
    | {"IF_POSITIVE": _if_positive},
)
