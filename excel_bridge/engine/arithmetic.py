"""Running an expression in a kind of number. Exact decimals are the kind that counts."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal, DecimalException, localcontext
from typing import Any, Generic, TypeVar

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Call, Constant, Expr, Name
from excel_bridge.engine.messages import tr

N = TypeVar("N")

CONTEXT = Context(prec=60)
# A third times three must still be a tie, so the last digits of a quotient are dropped before rounding.
_GUARD = Decimal("1e-36")
_ONE = Decimal(1)


def _median(*values: Decimal) -> Decimal:
    from statistics import median  # slow to load, and few rules need it

    return median(values)


def round_half_away(value: Decimal, places: Decimal | int) -> Decimal:
    return value.quantize(_GUARD, context=CONTEXT).quantize(_ONE.scaleb(-places), ROUND_HALF_UP, CONTEXT)


def _sum_of_products(*values: Any) -> Any:
    half = len(values) // 2
    return sum(map(operator.mul, values[:half], values[half:]))


# What any kind of number gets from its own operators.
COMMON_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "SUM": lambda *values: sum(values),
    "AVERAGE": lambda *values: sum(values) / len(values),
    "SUMPRODUCT": _sum_of_products,
}


@dataclass(frozen=True, eq=False)
class Arithmetic(Generic[N]):
    number: Callable[[Decimal], N]
    operations: Mapping[str, Callable[..., N]]

    def compile(self, expression: Expr) -> Callable[[Mapping[str, N]], N]:
        """A function of the values by name. It raises KeyError for a value that is missing."""
        if isinstance(expression, Name):
            return operator.itemgetter(expression.name)
        if isinstance(expression, Constant):
            constant = self.number(expression.value)
            return lambda values: constant
        assert isinstance(expression, Call)
        parts = [self.compile(argument) for argument in expression.arguments]
        if expression.operation == "IF_GIVEN":
            optional = expression.arguments[0]
            assert isinstance(optional, Name)
            return lambda values: parts[1 if optional.name in values else 2](values)
        operation = self.operations[expression.operation]
        if len(parts) == 2:
            left, right = parts
            return lambda values: operation(left(values), right(values))
        return lambda values: operation(*[part(values) for part in parts])


EXACT: Arithmetic[Decimal] = Arithmetic(
    Decimal,
    {
        **COMMON_OPERATIONS,
        "MIN": lambda *values: min(values),
        "MAX": lambda *values: max(values),
        "MEDIAN": _median,
        "ROUND": round_half_away,
        "CEILING": lambda value: value.quantize(_GUARD).to_integral_value(ROUND_CEILING),
        "IF_POSITIVE": lambda test, then, otherwise: then if test > 0 else otherwise,
    },
)


def exactly(expression: Expr) -> Decimal:
    """The value of an expression over constants."""
    try:
        with localcontext(CONTEXT):
            return EXACT.compile(expression)({})
    except (DecimalException, ZeroDivisionError):
        raise WaccError(tr("These values lead to a division by zero or an impossible power. Check them.")) from None
