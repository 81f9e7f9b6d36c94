"""What worksheet functions are written against, in a regulator's `functions.py` too: the kinds of arguments."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

from excel_bridge.decisions.result import rate as work_out
from excel_bridge.engine import cells
from excel_bridge.engine.expression import Expr, lift
from excel_bridge.engine.text import language_code
from excel_bridge.engine.units import LIKELY_RATE, Unit, parse_value

REQUIRED: Any = inspect.Parameter.empty


@dataclass(frozen=True)
class Argument:
    """Goes in an `Annotated` hint. It has a `unit` (numbers), `whole` bounds, or its own way to `read` cells."""

    help: str
    example: object
    unit: Unit | None = None
    whole: tuple[int, int] | None = None
    read: Callable[[object, str], object] | None = None
    is_range: bool = False
    likely: Decimal = LIKELY_RATE
    name: str = ""
    default: object = REQUIRED

    @property
    def optional(self) -> bool:
        return self.default is not REQUIRED

    @property
    def names_decision(self) -> bool:
        return self.name.endswith("decision")

    def value(self, raw: object) -> object:
        """One cell, or for a table the whole range."""
        if raw is None and self.optional:
            return self.default
        if self.read:
            return self.read(raw, self.name)
        if self.whole:
            return cells.whole_number(raw, self.name, *self.whole)
        return self.number(raw)

    def number(self, raw: object) -> Decimal:
        assert self.unit
        return parse_value(raw, self.unit, self.name, self.likely)


def rate(help: str, example: object, many: bool = False) -> Argument:
    return Argument(help, example, Unit.RATE, is_range=many)


def share(help: str, example: float) -> Argument:
    return Argument(help, example, Unit.SHARE)


def amount(help: str, example: object, many: bool = False) -> Argument:
    return Argument(help, example, Unit.AMOUNT, is_range=many)


def day(help: str, example: str) -> Argument:
    return Argument(help, example, Unit.DATE)


def whole(help: str, example: int, least: int, most: int) -> Argument:
    return Argument(help, example, whole=(least, most))


def default(value: str | Decimal) -> Expr:
    """For an optional argument of a closed-form function."""
    return lift(Decimal(value))


def published(decision: str) -> Callable[[str], Expr]:
    """A bundled decision's inputs, so that a function does not repeat them."""
    result = work_out(decision)
    return lambda name: lift(result[name])


def _language(raw: object, name: str) -> str:
    return language_code(cells.text(raw, name))


RiskFree = Annotated[Expr, rate("The risk-free rate.", 0.0295)]
MarketPremium = Annotated[Expr, rate("The market risk premium.", 0.052)]
EquityBeta = Annotated[Expr, Argument("The equity (levered) beta.", 0.85, Unit.BETA)]
AssetBeta = Annotated[Expr, Argument("The asset (unlevered) beta.", 0.4, Unit.BETA)]
Gearing = Annotated[Expr, Argument("Debt over debt plus equity, such as 60%.", 0.6, Unit.PROPER_SHARE)]
TaxRate = Annotated[Expr, Argument("The corporate tax rate, such as 25%.", 0.25, Unit.PROPER_SHARE)]
CostOfEquity = Annotated[Expr, rate("The cost of equity after tax.", 0.0737)]
CostOfDebt = Annotated[Expr, rate("The cost of debt before tax.", 0.0217)]
Inflation = Annotated[Expr, rate("The yearly inflation.", 0.0077)]
Wacc = Annotated[Expr, rate("The WACC.", 0.052)]
TransactionCost = Annotated[
    Expr, Argument("The transaction cost, such as 0.15%.", 0.0015, Unit.RATE, likely=Decimal("0.04"))
]
Opening = Annotated[Expr, amount("The value at the start of the year.", 31_717_448.63)]
Closing = Annotated[Expr, amount("The value at the end of the year.", 24_395_742.51)]
CalendarYear = Annotated[Expr, whole("The year.", 2026, 1900, 2200)]

Language = Annotated[str, Argument("en, nl or fr.", "en", read=_language)]
