"""The expression language in which every rule is written once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

Operand: TypeAlias = "Expr | Decimal | int"


class Expr:
    """Arithmetic on an Expr builds a tree. Floats are refused, so no binary fraction enters a rule."""

    def __add__(self, other: Operand) -> "Expr":
        return call("+", self, other)

    def __radd__(self, other: Operand) -> "Expr":
        return call("+", other, self)

    def __sub__(self, other: Operand) -> "Expr":
        return call("-", self, other)

    def __rsub__(self, other: Operand) -> "Expr":
        return call("-", other, self)

    def __mul__(self, other: Operand) -> "Expr":
        return call("*", self, other)

    def __rmul__(self, other: Operand) -> "Expr":
        return call("*", other, self)

    def __truediv__(self, other: Operand) -> "Expr":
        return call("/", self, other)

    def __rtruediv__(self, other: Operand) -> "Expr":
        return call("/", other, self)

    def __pow__(self, other: Operand) -> "Expr":
        return call("^", self, other)


@dataclass(frozen=True, eq=False)
class Constant(Expr):
    value: Decimal


@dataclass(frozen=True, eq=False)
class Name(Expr):
    name: str


@dataclass(frozen=True, eq=False)
class Call(Expr):
    operation: str
    arguments: tuple[Expr, ...]


def lift(operand: Operand) -> Expr:
    if isinstance(operand, Expr):
        return operand
    if not isinstance(operand, Decimal | int):
        raise TypeError(f"A rule takes figures, integers and Decimals, not {operand!r}")
    return Constant(Decimal(operand))


def call(operation: str, *operands: Operand) -> Expr:
    return Call(operation, tuple(map(lift, operands)))


def names_in(expression: Expr) -> Iterator[str]:
    """The names that an expression uses directly, in reading order."""
    if isinstance(expression, Name):
        yield expression.name
    elif isinstance(expression, Call):
        for argument in expression.arguments:
            yield from names_in(argument)


def minimum(*operands: Operand) -> Expr:
    return call("MIN", *operands)


def maximum(*operands: Operand) -> Expr:
    return call("MAX", *operands)


def total(operands: Iterable[Operand]) -> Expr:
    return call("SUM", *operands)


def mean(operands: Iterable[Operand]) -> Expr:
    return call("AVERAGE", *operands)


def median(operands: Iterable[Operand]) -> Expr:
    return call("MEDIAN", *operands)


def sum_of_products(left: Sequence[Operand], right: Sequence[Operand]) -> Expr:
    if len(left) != len(right):
        raise ValueError("Both sides of a sum of products must be equally long")
    return call("SUMPRODUCT", *left, *right)


def rounded(operand: Operand, places: Operand) -> Expr:
    """Half away from zero, as Excel's ROUND."""
    return call("ROUND", operand, places)


def ceiling(operand: Operand) -> Expr:
    """The next whole number, towards plus infinity."""
    return call("CEILING", operand)


def if_positive(test: Operand, then: Operand, otherwise: Operand) -> Expr:
    return call("IF_POSITIVE", test, then, otherwise)


def if_given(optional: Name, then: Operand, otherwise: Operand) -> Expr:
    """`then` once an optional input has a value; `otherwise` while it has none."""
    return call("IF_GIVEN", optional, then, otherwise)
